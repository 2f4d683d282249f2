import { type AsyncStorage, asyncHooks } from '../support/host.js'
import { onAwait } from '../support/on-await.js'

// A handler that awaits its own batcher waits for a slot that it holds itself. To prevent that, a call into a batcher
// must be traced to the callback that makes it. That is free until the callback's first `await`. Beyond it, the
// callback has to be *followed* with `AsyncLocalStorage`, which before Node 24 slows every promise in the process for
// as long as it is in use. So only those callbacks are followed that could close a deadlock.

/** The callback that is running synchronously. */
let running: Turn | undefined
let storage: AsyncStorage<Turn> | undefined
let followed = 0

/** One run of a handler or of `onFailure`, during which its batch holds a slot. */
export class Turn {
  /** The batchers that it has called. */
  called: Set<Reentry> | undefined
  readonly owner: Reentry
  /** Gives up its slot. */
  readonly stepAside: () => void
  readonly isFollowed: boolean
  isOver = false

  constructor(owner: Reentry, isFollowed: boolean, stepAside: () => void) {
    this.owner = owner
    this.isFollowed = isFollowed
    this.stepAside = stepAside
  }

  run<R>(callback: () => R): R {
    const outer = running
    running = this
    try {
      if (!this.isFollowed) return callback()
      const Storage = asyncHooks()?.AsyncLocalStorage
      storage ??= Storage && new Storage()
      followed++
      return storage ? storage.run(this, callback) : callback()
    } finally {
      running = outer
    }
  }

  end(): void {
    this.isOver = true
    if (this.isFollowed && --followed === 0) storage?.disable()
    if (this.called) this.owner.forget(this)
  }
}

/** The turn that makes the present call, where that can be known. */
function callingTurn(): Turn | undefined {
  const turn = running ?? (followed ? storage?.getStore() : undefined)
  return turn?.isOver ? undefined : turn
}

/** Finds the turns of one batcher that wait for that same batcher, directly or through others. */
export class Reentry {
  /** Whether a turn of its own has been seen to call it. Its others are likely to as well. */
  isRecursive = false
  /** How many followed turns have called it. The circle may close through its own handlers. */
  followedCallers = 0

  /** Its own turns that have called a batcher, each with the batchers that it is known to await. */
  readonly #awaited = new Map<Turn, Set<Reentry>>()

  get isCalledFromWithin(): boolean {
    return callingTurn()?.owner === this
  }

  /** Call for every item that is offered. */
  noteCaller(): void {
    if (this.isCalledFromWithin) this.isRecursive = true
  }

  /** Wraps a promise of this batcher that may need a free slot. If a turn awaits it in a circle, that steps aside. */
  watchCaller<R>(promise: Promise<R>): Promise<R> {
    const turn = callingTurn()
    if (!turn) return promise
    turn.called ??= new Set()
    if (turn.isFollowed && !turn.called.has(this)) this.followedCallers++
    turn.called.add(this)
    return onAwait(promise, () => turn.isOver || turn.owner.#noteWait(turn, this))
  }

  /**
   * A flush waits for every running turn, so one of those gets an error if it awaits the flush. It then hears nothing
   * of how the flush ends, and `onUnheard` is told if that is with an error.
   */
  refuseOwnTurn(flushed: Promise<void>, onUnheard: () => void): Promise<void> {
    const turn = callingTurn()
    if (turn?.owner !== this) return flushed
    this.isRecursive = true
    let refuse: () => void
    let isRefused = false
    const answer = new Promise<void>((resolve, reject) => {
      refuse = () => {
        isRefused = true
        reject(
          new Error(
            'A handler or onFailure awaits the flush or close of its own batcher, which waits for it',
          ),
        )
      }
      flushed.then(resolve, error => (isRefused ? onUnheard() : reject(error)))
    })
    return onAwait(answer, () => turn.isOver || refuse())
  }

  forget(turn: Turn): void {
    this.#awaited.delete(turn)
    if (turn.isFollowed) for (const callee of turn.called ?? []) callee.followedCallers--
  }

  #noteWait(turn: Turn, callee: Reentry): void {
    const awaited = this.#awaited.get(turn) ?? new Set()
    if (awaited.has(callee)) return
    this.#awaited.set(turn, awaited.add(callee))
    // Any batcher in a circle may be the one that is full.
    const circle = callee.#reach()
    if (circle.has(this)) for (const batcher of circle) batcher.#freeSlots()
  }

  /** This batcher, and all those that it waits for, however indirectly. */
  #reach(): Set<Reentry> {
    const reached = new Set<Reentry>([this])
    for (const batcher of reached) {
      for (const callees of batcher.#awaited.values()) for (const callee of callees) reached.add(callee)
    }
    return reached
  }

  #freeSlots(): void {
    const callees = new Set([...this.#awaited.values()].flatMap(awaited => [...awaited]))
    const circular = [...callees].filter(callee => callee.#reach().has(this))
    for (const [turn, awaited] of [...this.#awaited]) {
      if (!circular.some(callee => awaited.has(callee))) continue
      this.isRecursive = true
      turn.stepAside()
    }
  }
}

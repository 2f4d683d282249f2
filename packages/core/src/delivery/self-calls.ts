import { type AsyncStorage, asyncHooks, nodeProcess, soon } from '../support/host.js'

// A handler that awaits its own batcher waits for a slot that it holds itself. To prevent that, a call into a batcher
// must be traced to the callback that makes it. That is free until the callback's first `await`. Beyond it, the
// callback has to be *tracked* with `AsyncLocalStorage`, which before Node 24 slows every promise in the process for
// as long as it is in use. So there, only those callbacks are tracked that are likely to close a deadlock.

const IS_TRACKING_CHEAP = Number.parseInt(nodeProcess()?.versions?.node ?? '', 10) >= 24

/** The callback that is running synchronously. */
let running: CallbackRun | undefined
let storage: AsyncStorage<CallbackRun> | undefined
let tracked = 0

/** One run of a handler, of `onDelivered` or of `onFailure`, during which its batch holds a slot. */
export class CallbackRun {
  /** The batchers that it has called. */
  called: Set<SelfCalls> | undefined
  readonly owner: SelfCalls
  /** Gives up its slot. */
  readonly releaseSlot: () => void
  readonly isTracked: boolean
  isOver = false

  constructor(owner: SelfCalls, isTracked: boolean, releaseSlot: () => void = () => {}) {
    this.owner = owner
    this.isTracked = isTracked
    this.releaseSlot = releaseSlot
  }

  run<R>(callback: () => R): R {
    const outer = running
    running = this
    try {
      if (!this.isTracked) return callback()
      const Storage = asyncHooks()?.AsyncLocalStorage
      storage ??= Storage && new Storage()
      tracked++
      return storage ? storage.run(this, callback) : callback()
    } finally {
      running = outer
    }
  }

  end(): void {
    this.isOver = true
    if (this.isTracked && --tracked === 0) storage?.disable()
    if (this.called) this.owner.forget(this)
  }
}

/** The callback that makes the present call, where that can be known. */
function callingRun(): CallbackRun | undefined {
  const caller = running ?? (tracked ? storage?.getStore() : undefined)
  return caller?.isOver ? undefined : caller
}

const STALLED =
  'A handler or onFailure never ended, and nothing is left that could end it. Does it await its own batcher?'

interface Setup {
  expectsSelfCalls?: boolean | undefined
  /** Such a handler is our own, and calls no batcher. */
  awaitsAbortedHandler?: boolean | undefined
}

/** Finds the callbacks of one batcher that wait for that same batcher, directly or through others. */
export class SelfCalls {
  /** Whether a callback of its own has been seen to call it. Its others are likely to as well. */
  #isRecursive = false
  /** How many tracked callbacks have called it. The circle may close through its own handlers. */
  #trackedCallers = 0

  /** Its own callbacks that have called a batcher, each with the batchers that it is known to await. */
  readonly #awaited = new Map<CallbackRun, Set<SelfCalls>>()

  readonly #setup: Setup
  readonly #onChange: () => void
  readonly #stallWatch: StallWatch
  #lastSlot: 'spare' | 'wanted' | 'needed' = 'spare'

  /** `onChange` is told when a spared slot may be used, and `giveUp` when a callback can never end. */
  constructor(setup: Setup, onChange: () => void, giveUp: (reason: Error) => void) {
    this.#setup = setup
    this.#onChange = onChange
    this.#stallWatch = new StallWatch(() => giveUp(new Error(STALLED)))
  }

  /** Whether the handler of this batch could close a deadlock, as far as can be known. */
  mustTrackHandler(index: number, slots: { mayBlockOthers(): boolean }): boolean {
    if (this.#isRecursive || this.#trackedCallers) return true
    if (this.#setup.expectsSelfCalls) return slots.mayBlockOthers()
    // Where not all can be tracked, the first batch shows whether a handler is of the kind that calls back.
    return (IS_TRACKING_CHEAP || index === 0) && !this.#setup.awaitsAbortedHandler
  }

  /**
   * A handler in a loader's last slot has to be tracked: if it awaited the loader unseen, nothing else could start. So
   * the slot stays empty for one turn, in case another comes free. Without this a busy loader takes 1.7 times the CPU.
   */
  sparesLastSlot(): boolean {
    if (!this.#setup.expectsSelfCalls || this.#lastSlot === 'needed') return false
    if (this.#lastSlot === 'spare') soon(() => this.#useLastSlot())
    this.#lastSlot = 'wanted'
    return true
  }

  /** Call whenever the work has moved on. */
  watchForStall(isBusy: boolean): void {
    this.#stallWatch.update(isBusy)
  }

  get isCalledFromWithin(): boolean {
    return callingRun()?.owner === this
  }

  /** Call for every item that is offered. */
  noteCaller(): void {
    if (this.isCalledFromWithin) this.#isRecursive = true
  }

  /** Wraps a promise of this batcher that may need a free slot. If a callback awaits it in a circle, it gives up its slot. */
  watchCaller<R>(promise: Promise<R>): Promise<R> {
    const caller = callingRun()
    if (!caller) return promise
    caller.called ??= new Set()
    if (caller.isTracked && !caller.called.has(this)) this.#trackedCallers++
    caller.called.add(this)
    return onAwait(promise, () => caller.isOver || caller.owner.#noteWait(caller, this))
  }

  /**
   * A flush waits for every running callback, so one of those gets an error if it awaits the flush. It then hears nothing
   * of how the flush ends, and `onUnheard` is told if that is with an error.
   */
  refuseOwnCallback(flushed: Promise<void>, onUnheard: () => void): Promise<void> {
    const caller = callingRun()
    if (caller?.owner !== this) return flushed
    this.#isRecursive = true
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
    return onAwait(answer, () => caller.isOver || refuse())
  }

  forget(caller: CallbackRun): void {
    this.#awaited.delete(caller)
    if (caller.isTracked) for (const callee of caller.called ?? []) callee.#trackedCallers--
  }

  #useLastSlot(): void {
    this.#lastSlot = 'needed'
    this.#onChange()
    this.#lastSlot = 'spare'
  }

  #noteWait(caller: CallbackRun, callee: SelfCalls): void {
    const awaited = this.#awaited.get(caller) ?? new Set()
    if (awaited.has(callee)) return
    this.#awaited.set(caller, awaited.add(callee))
    // Any batcher in a circle may be the one that is full.
    const circle = callee.#reach()
    if (circle.has(this)) for (const batcher of circle) batcher.#freeSlots()
  }

  /** This batcher, and all those that it waits for, however indirectly. */
  #reach(): Set<SelfCalls> {
    const reached = new Set<SelfCalls>([this])
    for (const batcher of reached) {
      for (const callees of batcher.#awaited.values()) for (const callee of callees) reached.add(callee)
    }
    return reached
  }

  #freeSlots(): void {
    const callees = new Set([...this.#awaited.values()].flatMap(awaited => [...awaited]))
    const circular = [...callees].filter(callee => callee.#reach().has(this))
    for (const [caller, awaited] of [...this.#awaited]) {
      if (!circular.some(callee => awaited.has(callee))) continue
      this.#isRecursive = true
      caller.releaseSlot()
    }
  }
}

/** A bound function is native too, but has a name. */
const isResolver = (value: unknown): boolean =>
  typeof value === 'function' && !value.name && `${value}`.includes('[native code]')

/** `await` takes the short way with a plain promise only. With any other it calls `then`, which can tell. */
class Watched<T> extends Promise<T> {
  readonly #promise: Promise<T>
  readonly #notice: () => void

  constructor(promise: Promise<T>, notice: () => void) {
    super(() => {})
    this.#promise = promise
    this.#notice = notice
  }

  // biome-ignore lint/suspicious/noThenProperty: It is a promise.
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    // The engine passes another promise's own `resolve` and `reject`.
    if (isResolver(onValue) && isResolver(onError)) this.#notice()
    return new Watched(this.#promise.then(onValue, onError), this.#notice)
  }

  override finally(onSettled?: (() => void) | null): Promise<T> {
    return new Watched(this.#promise.finally(onSettled), this.#notice)
  }
}

/**
 * The same promise, which calls `notice` when another comes to depend on it or on one chained to it: by `await`, as
 * an async function's result, or in `Promise.all`. A caller that only adds callbacks is not waiting.
 */
function onAwait<T>(promise: Promise<T>, notice: () => void): Promise<T> {
  return new Watched(promise, notice)
}

/** All share one listener, which is there just while one of them is listed. */
const listed = new Set<StallWatch>()

function onBeforeExit(): void {
  for (const watch of [...listed]) watch.suspect()
}

/**
 * Notices that Node is about to exit while a handler has not ended. Nothing is left then that could end it, and its
 * items would be lost without a word.
 */
class StallWatch {
  readonly #onStall: () => void
  #state: 'unlisted' | 'busy' | 'suspected' | 'idle' = 'unlisted'
  #willUnlist = false

  constructor(onStall: () => void) {
    this.#onStall = onStall
  }

  /** Call whenever the work has moved on. */
  update(isBusy: boolean): void {
    if (this.#state === 'unlisted') {
      // Only a process tells when nothing is left to run. Elsewhere the watch would just leave a timer behind.
      if (!isBusy || !nodeProcess()?.on) return
      if (!listed.size) nodeProcess()?.on?.('beforeExit', onBeforeExit)
      listed.add(this)
    }
    this.#state = isBusy ? 'busy' : 'idle'
    // Later, since the next batch often follows at once.
    if (!isBusy && !this.#willUnlist) soon(this.#unlist)
    this.#willUnlist ||= !isBusy
  }

  /** Another listener may yet end the handler, so the first time only asks for one more round. */
  suspect(): void {
    if (this.#state === 'suspected') this.#onStall()
    else if (this.#state === 'busy') {
      this.#state = 'suspected'
      setTimeout(() => {})
    }
  }

  readonly #unlist = (): void => {
    this.#willUnlist = false
    if (this.#state !== 'idle') return
    this.#state = 'unlisted'
    listed.delete(this)
    if (!listed.size) nodeProcess()?.off?.('beforeExit', onBeforeExit)
  }
}

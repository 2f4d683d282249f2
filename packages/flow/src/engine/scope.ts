import { isPromise } from '@batch/core/internal'
import type { Budget } from './budget.js'

/** What all the scopes of one run share. */
export interface Run {
  /** Absent in a `seq`, where nothing may wait. */
  readonly eventLoop: EventLoopYield | undefined
  /** Clean-ups that are under way. None rejects. */
  readonly closing: Set<unknown>
  /** The first error, of the run itself or of a clean-up. */
  failure?: [error: unknown]
}

/** A part of a run that can be closed as one: a step that ends early closes the scope of those before it. */
export class Scope {
  readonly run: Run
  budget: Budget | undefined
  closed = false
  /** Tells whoever pulls from this scope to ask again. */
  onWake: () => void = () => {}
  readonly wake = (): void => this.onWake()

  readonly #cleanUps = new Set<() => unknown>()
  /** Items until `mustPause` takes a closer look. */
  #countdown = 0
  #leaveParent: (() => void) | undefined

  constructor(run: Run) {
    this.run = run
  }

  child(): Scope {
    const child = new Scope(this.run)
    child.budget = this.budget
    child.onWake = this.wake
    child.#leaveParent = this.defer(() => child.close())
    return child
  }

  /** Sources ask this before each item, and give `WAIT` if so. */
  mustPause(): boolean {
    return --this.#countdown < 0 && this.#checkClock()
  }

  #checkClock(): boolean {
    const { eventLoop } = this.run
    const stride = this.closed ? 0 : (eventLoop?.grant(this.wake) ?? LONGEST_STRIDE)
    this.#countdown = stride - 1
    return !stride
  }

  /** Runs `cleanUp` on closing, or now if that is past. Returns the function that calls it off. */
  defer(cleanUp: () => unknown): () => void {
    this.#cleanUps.add(cleanUp)
    if (this.closed) this.close()
    return () => this.#cleanUps.delete(cleanUp)
  }

  close(): void {
    const { run } = this
    const fail = (error: unknown): void => {
      run.failure ??= [error]
    }
    this.closed = true
    this.#countdown = 0
    this.#leaveParent?.()
    for (const cleanUp of this.#cleanUps) {
      this.#cleanUps.delete(cleanUp)
      try {
        const result = cleanUp()
        if (!isPromise(result)) continue
        const closing: unknown = result.then(undefined, fail).then(() => run.closing.delete(closing))
        run.closing.add(closing)
      } catch (error) {
        fail(error)
      }
    }
  }
}

/** Milliseconds for which a run may keep the event loop to itself. */
const TIME_SLICE = 10
/** Most items between two looks at the clock. */
const LONGEST_STRIDE = 1024

interface Host {
  setImmediate?(task: () => void): unknown
  clearImmediate?(handle: unknown): void
}

/** Returns the function that calls the wait off. */
function afterEventLoop(wake: () => void): () => void {
  const { setImmediate, clearImmediate } = globalThis as Host
  if (setImmediate) {
    const handle = setImmediate(wake)
    return () => clearImmediate?.(handle)
  }
  // Browsers slow timers down, to one a second in a hidden tab.
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    wake()
  }
  port2.postMessage(0)
  return () => port1.close()
}

/** Makes sources that never wait pause now and then, or no timer, abort or I/O would get a turn. */
export class EventLoopYield {
  #stride = 1
  #checkedAt = 0
  #sliceBegan = 0
  #cancel: (() => void) | undefined
  readonly #paused = new Set<() => void>()

  /** How many items a source may give before it asks again. At 0 it must pause until `wake` is called. */
  grant(wake: () => void): number {
    const now = performance.now()
    if (!this.#cancel) {
      this.#sliceBegan = now
      this.#cancel = afterEventLoop(() => this.#resume())
    } else if (now - this.#sliceBegan >= TIME_SLICE) {
      this.#paused.add(wake)
      return 0
    }
    this.#stride = now - this.#checkedAt < 1 ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1
    this.#checkedAt = now
    return this.#stride
  }

  stop(): void {
    this.#cancel?.()
  }

  #resume(): void {
    const paused = [...this.#paused]
    this.#cancel = undefined
    this.#paused.clear()
    for (const wake of paused) wake()
  }
}

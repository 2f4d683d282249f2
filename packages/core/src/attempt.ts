import type { BatchContext, Failure, Handler } from './delivery.js'
import type { BatchInfo, Reason } from './limits.js'
import { invalid } from './options.js'

/** A class, as V8 may put a literal straight into the old generation, where a dead one keeps its batch alive. */
class Context implements BatchContext {
  readonly index: number
  readonly key: unknown
  readonly reason: Reason
  readonly bytes: number
  readonly attempt: number
  readonly fail: BatchContext['fail']
  declare readonly signal: AbortSignal
  readonly #signal: () => AbortSignal

  /** An own property, so that spreading a context keeps it. */
  static readonly #SIGNAL: PropertyDescriptor = {
    enumerable: true,
    get(this: Context) {
      return this.#signal()
    },
  }

  constructor(
    batch: BatchInfo,
    bytes: number,
    attempt: number,
    fail: BatchContext['fail'],
    signal: () => AbortSignal,
  ) {
    this.index = batch.index
    this.key = batch.key
    this.reason = batch.reason
    this.bytes = bytes
    this.attempt = attempt
    this.fail = fail
    this.#signal = signal
    Object.defineProperty(this, 'signal', Context.#SIGNAL)
  }
}

/** One call of the handler. */
export class Attempt<T> {
  /** Resolves when the attempt is over and the fields below are final. Never rejects. */
  readonly ended: Promise<void>
  /** In the order of the batch. */
  readonly failures: Failure<T>[] = []
  /** The errors given to `fail`, by position. */
  marked: Map<number, unknown> | undefined
  /** Whether the batch failed as a whole, rather than by `fail`. */
  threw = false
  /** What the handler returned or threw. */
  value: unknown

  #controller: AbortController | undefined
  #end!: (threw: boolean, value: unknown) => void

  constructor(handler: Handler<T>, items: T[], batch: BatchInfo, bytes: number, attempt: number) {
    let over = false
    this.ended = new Promise(resolve => {
      // Named first: V8 makes a function that is assigned to a property in the old generation, items and all.
      const end = (threw: boolean, value: unknown): void => {
        if (over) return
        over = true
        this.threw = threw
        this.value = value
        for (let i = 0; (threw || this.marked) && i < items.length; i++) {
          const own = this.marked?.has(i)
          if (own || threw)
            this.failures.push({ item: items[i] as T, error: own ? this.marked?.get(i) : value })
        }
        resolve()
      }
      this.#end = end
    })
    const fail = (position: number, error: unknown): void => {
      if (over && !this.#controller?.signal.aborted)
        throw new Error('fail was called after the handler ended')
      if (typeof position !== 'number' || !(position in items)) {
        invalid('The position given to fail', `0 to ${items.length - 1}`, position)
      }
      this.marked ??= new Map()
      this.marked.set(position, error)
    }

    const context = new Context(batch, bytes, attempt, fail, () => this.#control().signal)
    try {
      // A copy, so that a handler which empties or sorts its array cannot lose the items of a retry.
      Promise.resolve(handler(items.slice(), context)).then(
        value => this.#end(false, value),
        error => this.#end(true, error),
      )
    } catch (error) {
      this.#end(true, error)
    }
  }

  /** Ends the attempt at once, unless it is `patient` with the handler. */
  abort(reason: unknown, patient?: boolean): void {
    // One turn later: a handler that has just returned has delivered, one that returns for the signal has not.
    if (!patient) Promise.resolve().then(() => this.#end(true, reason))
    this.#control().abort(reason)
  }

  /** Returns the timer, for the caller to clear. */
  expireAfter(ms: number, patient?: boolean): ReturnType<typeof setTimeout> | undefined {
    const expire = (): void =>
      this.abort(new DOMException(`Timed out after ${ms} ms`, 'TimeoutError'), patient)
    return ms < Infinity ? setTimeout(expire, ms) : undefined
  }

  // Made on demand: it costs more than all the rest of an attempt, and most handlers never ask.
  #control(): AbortController {
    this.#controller ??= new AbortController()
    return this.#controller
  }
}

import type { BatchInfo } from '../batching/batch.js'
import { type Bundles, countItems } from '../batching/bundles.js'
import { invalid } from '../support/checks.js'
import { after, microtask } from '../support/timing.js'
import type { BatchContext, Handler } from './handler.js'
import { Positions } from './positions.js'

/** How an attempt has ended. */
export interface AttemptResult {
  /** Whether the batch failed as a whole, rather than by `fail`. */
  threw: boolean
  /** What the handler returned or threw. */
  value: unknown
  /** The errors given to `fail`, by the items' own positions. An array that the handler returned has those too. */
  marked: ReadonlyMap<number, unknown>
}

export interface AttemptSetup<T> {
  timeout: number
  /** Whether an aborted attempt still waits for its handler, for a handler that can be trusted to end. */
  patient: boolean | undefined
  bundles?: Bundles<T> | undefined
}

const NONE_MARKED: AttemptResult['marked'] = new Map()

/** A context's `fail`, which also leads to its attempt. */
type Fail = BatchContext['fail'] & { attempt: { readonly signal: AbortSignal } }

/**
 * A signal costs more than all the rest of an attempt, and most handlers never ask for it. It is an own property, so
 * that spreading a context keeps it. All share this getter: V8 is slow to add a new one, and slow to collect it.
 */
const SIGNAL_ON_DEMAND: PropertyDescriptor = {
  enumerable: true,
  get(this: { fail: Fail }) {
    return this.fail.attempt.signal
  },
}

/**
 * One call of the handler. V8 may make its context in the old generation, where a dead one keeps this object alive.
 * So once it has ended, it holds neither the items nor the result.
 */
export class Attempt<T> {
  readonly #setup: AttemptSetup<T>
  #marked: Map<number, unknown> | undefined
  #size = 0
  #controller: AbortController | undefined
  #cancelTimeout: (() => void) | undefined
  /** These two are set just while the attempt runs. */
  #positions: Positions<T> | undefined
  #settle: ((result: AttemptResult) => void) | undefined

  constructor(setup: AttemptSetup<T>) {
    this.#setup = setup
  }

  get signal(): AbortSignal {
    return this.#control().signal
  }

  /** Calls the handler at once. Never rejects. */
  run(handler: Handler<T>, items: readonly T[], info: BatchInfo, number: number): Promise<AttemptResult> {
    const ended = new Promise<AttemptResult>(resolve => (this.#settle = resolve))
    this.#positions = new Positions(items)
    this.#size = countItems(items, this.#setup.bundles)
    this.#startTimeout()
    try {
      Promise.resolve(handler(this.#positions.given, this.#context(info, number))).then(
        value => this.#end(false, this.#positions?.restore(value)),
        error => this.#end(true, error),
      )
    } catch (error) {
      this.#end(true, error)
    }
    return ended
  }

  /** Signals the handler, and ends the attempt without it unless the attempt is patient. */
  abort(reason: unknown): void {
    // One turn later: a handler that has just returned has delivered, one that returns for the signal has not.
    if (!this.#setup.patient) microtask(() => this.#end(true, reason))
    this.#control().abort(reason)
  }

  #control(): AbortController {
    this.#controller ??= new AbortController()
    return this.#controller
  }

  #startTimeout(): void {
    const { timeout } = this.#setup
    if (timeout === Infinity) return
    const timeOut = (): void => this.abort(new DOMException(`Timed out after ${timeout} ms`, 'TimeoutError'))
    this.#cancelTimeout = after(timeout)(timeOut)
  }

  #context({ index, key, bytes, reason }: BatchInfo, attempt: number): BatchContext {
    const fail: Fail = (position, error) => this.#mark(position, error)
    fail.attempt = this
    const context = { index, key, bytes, reason, attempt, fail }
    return Object.defineProperty(context, 'signal', SIGNAL_ON_DEMAND) as typeof context & BatchContext
  }

  #mark(position: number, error: unknown): void {
    if (!this.#settle && !this.signal.aborted) throw new Error('fail was called after the handler ended')
    if (!Number.isInteger(position) || position < 0 || position >= this.#size) {
      invalid('fail(position)', `0 to ${this.#size - 1}`, position)
    }
    this.#marked ??= new Map()
    if (this.#positions) this.#marked.set(this.#positions.original(position), error)
  }

  #end(threw: boolean, value: unknown): void {
    this.#cancelTimeout?.()
    this.#settle?.({ threw, value, marked: this.#marked ?? NONE_MARKED })
    this.#settle = undefined
    this.#positions = undefined
  }
}

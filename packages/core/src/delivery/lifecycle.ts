import { microtask, soon } from '../support/timing.js'
import { BatchError } from './batch-error.js'

interface Listener<T> {
  /** Nothing more may start. */
  onStopping(): void
  /** The running attempts must end too. */
  onAbort(reason: unknown): void
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop: ((error: BatchError<T>) => void) | undefined
}

/** Whether the work goes on. It is `stopping` from the first cause until the running handlers have settled. */
export class Lifecycle<T> {
  state: 'running' | 'stopping' | 'stopped' = 'running'
  /** Whether the signal is listened to, which it is just while there is something to abort. */
  isListening = false

  readonly #signal: AbortSignal | undefined
  readonly #listener: Listener<T>
  #isAborted = false
  #cause: unknown
  /** How many callers have been given the error. */
  #hearers = 0
  #error: BatchError<T> | undefined

  constructor(signal: AbortSignal | undefined, listener: Listener<T>) {
    this.#signal = signal
    this.#listener = listener
  }

  get isAborted(): boolean {
    return this.#isAborted || !!this.#signal?.aborted
  }

  /** Lets the running handlers finish. Only the first cause counts. */
  stop(cause: unknown): void {
    if (this.state !== 'running') return
    this.state = 'stopping'
    this.#cause = cause
    this.#listener.onStopping()
  }

  /** Stops, and signals the running handlers rather than wait for them. */
  abort(reason: unknown): void {
    if (this.#isAborted || this.state === 'stopped') return
    this.#isAborted = true
    this.stop(reason)
    this.#listener.onAbort(reason)
  }

  /** Calls one of the user's callbacks. What it throws stops the work. */
  guard<A, R>(callback: (argument: A) => R, argument: A): R | undefined {
    try {
      return callback(argument)
    } catch (error) {
      this.stop(error)
      return undefined
    }
  }

  /** Call when the work is stopping and the last handler has settled. */
  finish(failed: T[], unsent: T[]): void {
    const error = new BatchError(this.#cause, failed, unsent)
    this.#error = error
    this.state = 'stopped'
    if (this.#listener.onStop) this.#listener.onStop(error)
    else microtask(() => this.#logIfUnheard(error))
  }

  /** Those who were waiting have heard by now. In a browser, `soon` would leave a timer behind them. */
  #logIfUnheard(error: BatchError<T>): void {
    if (!this.#hearers) soon(() => this.#hearers || console.error(error))
  }

  throwIfStopped(): void {
    if (!this.#error) return
    this.#hearers++
    throw this.#error
  }

  /** A caller that was given the error turns out not to be listening. */
  unhear(): void {
    this.#hearers--
    if (!this.#listener.onStop) this.#logIfUnheard(this.#error as BatchError<T>)
  }

  readonly heedSignal = (): void => {
    if (this.#signal?.aborted) this.abort(this.#signal.reason)
  }

  listen(hasWork: boolean): void {
    const isNeeded = hasWork && this.state !== 'stopped'
    if (isNeeded === this.isListening) return
    this.isListening = isNeeded
    if (isNeeded) this.#signal?.addEventListener('abort', this.heedSignal)
    else this.#signal?.removeEventListener('abort', this.heedSignal)
  }
}

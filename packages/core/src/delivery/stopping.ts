import type { Bundles, Entry } from '../batching/batch.js'
import { BatchError } from '../errors.js'
import type { Failure, Stats } from '../handler.js'
import { isPromise, microtask, soon } from '../support/host.js'
import type { FixedSettings } from './settings.js'

export interface FailedEntry<T> extends Entry<T>, Failure<T> {}

/** The items as users know them: one by one, and with the equal ones that went as one. */
export function listItems<T>(entries: readonly Entry<T>[], bundles: Bundles<T> | undefined): T[] {
  return entries.flatMap(
    ({ item, ticket }) => (ticket?.items as T[] | undefined) ?? bundles?.open(item) ?? [item],
  )
}

interface Listener<T> {
  /** Nothing more may start. */
  onStopping(): void
  /** The running attempts must end too. */
  onAbort(reason: unknown): void
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop: ((error: BatchError<T>) => void) | undefined
}

/** Whether the work goes on. It is `stopping` from the first cause until the running handlers have ended. */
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

  /** Calls one of the user's callbacks. What it throws, or rejects with, stops the work. */
  guard<A, R>(callback: (argument: A) => R, argument: A): R | undefined {
    try {
      const result = callback(argument)
      if (isPromise(result)) result.then(undefined, error => this.stop(error))
      return result
    } catch (error) {
      this.stop(error)
      return undefined
    }
  }

  /** Call when the work is stopping and the last handler has ended. */
  finish(failed: Entry<T>[], unsent: Entry<T>[], bundles: Bundles<T> | undefined): void {
    const error = new BatchError(this.#cause, listItems(failed, bundles), listItems(unsent, bundles))
    this.#error = error
    this.state = 'stopped'
    for (const { ticket } of failed.concat(unsent))
      ticket?.abandon?.(this.#signal?.aborted ? this.#cause : error)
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

/** Counts what becomes of the items, and has the last word on those that have finally failed. */
export class Outcomes<T> {
  received = 0
  delivered = 0
  failed = 0
  batches = 0
  retries = 0
  /** The failed items that `onFailure` did not take. They end up in the `BatchError`. */
  readonly unhandled: Entry<T>[] = []

  readonly #settings: FixedSettings<T>
  readonly #lifecycle: Lifecycle<T>
  /** For each running call of `onDelivered` or `onFailure`, what ends the wait for it. */
  readonly #reports = new Set<(reason: unknown) => void>()
  #abandoned: { reason: unknown } | undefined

  constructor(settings: FixedSettings<T>, lifecycle: Lifecycle<T>) {
    this.#settings = settings
    this.#lifecycle = lifecycle
  }

  get pending(): number {
    return this.received - this.delivered - this.failed
  }

  get stats(): Stats {
    const { received, delivered, failed, pending, batches, retries } = this
    return { received, delivered, failed, pending, batches, retries }
  }

  /** Gives items that the sink has taken to `onDelivered`, even while the work stops. A throw stops it. */
  async reportDelivered(items: T[]): Promise<void> {
    try {
      await this.#unlessAbandoned(this.#settings.onDelivered?.(items))
    } catch (error) {
      this.#lifecycle.stop(error)
    }
  }

  /** Gives items that have finally failed to `onFailure`. If it may not take them, or throws, they stop the work. */
  async report(failures: readonly FailedEntry<T>[]): Promise<void> {
    const { onFailure, maxFailures } = this.#settings
    let cause = failures[0]?.error
    this.failed += failures.length
    if (onFailure && this.failed <= maxFailures && !this.#lifecycle.isAborted) {
      try {
        for (const { ticket, error } of failures) ticket?.reject(error)
        await this.#unlessAbandoned(onFailure(failures.flatMap(this.#listFailures)))
        for (const { ticket } of failures) ticket?.setAside?.()
        return
      } catch (error) {
        cause = error
      }
    }
    for (const failure of failures) this.unhandled.push(failure)
    this.#lifecycle.stop(cause)
  }

  /** Waits for no call of `onDelivered` or `onFailure` from now on. The items of `onFailure` count as not taken. */
  abandonReports(reason: unknown): void {
    this.#abandoned = { reason }
    for (const abandon of this.#reports) abandon(reason)
  }

  /** Whoever acknowledges with `onDelivered` must hear of every item, so of each of the equal ones that went as one. */
  readonly #listFailures = ({ item, error, ticket }: FailedEntry<T>): Failure<T>[] => {
    const items = (this.#settings.onDelivered && (ticket?.items as T[] | undefined)) ?? [item]
    return items.map(item => ({ item, error }))
  }

  #unlessAbandoned(reported: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#abandoned) reject(this.#abandoned.reason)
      this.#reports.add(reject)
      Promise.resolve(reported)
        .finally(() => this.#reports.delete(reject))
        .then(resolve, reject)
    })
  }
}

import { checkOptions, count, optional } from '../support/checks.js'
import { warnOfAliases, warnOfTypos } from '../support/misnamed.js'
import { Knob } from './auto/knob.js'
import { Observer, type Work } from './auto/observer.js'
import { type RateLimiter, type Rates, toLimiters } from './rate.js'

/** What may change while the work runs. A setting that is left out stays as it is. */
export interface Adjustment<T> {
  /** A batch that is bigger already goes in parts. `'auto'` searches from the present size. */
  size?: number | 'auto'
  /** Running handlers finish, and no attempt starts while there are this many. */
  concurrency?: number | 'auto'
  /** What the old rate has spent counts toward the new one. `[]` lifts the limit. */
  rate?: Rates<T>
}

/** How a running batcher is steered. */
export interface Controls<T> {
  /** No attempt starts until `resume`. Items still come in up to the bound, and `flush` waits. */
  pause(): void
  resume(): void
  adjust(settings: Adjustment<T>): void
  /** The size and the concurrency as they are now. */
  readonly tuning: { size: number; concurrency: number }
}

interface Settings<T> extends Adjustment<T> {
  maxSize?: number
  maxConcurrency?: number
}

/** The settings that may change while the work runs. Each part reads them from here whenever it needs them. */
export class Tuning<T> {
  /** See the hook of this name. */
  dueSize: number | undefined
  /** All of them hold. */
  rates: readonly RateLimiter<T>[] = []
  /** There is one once a setting has been `'auto'`. */
  observer: Observer | undefined

  readonly #size: Knob
  readonly #concurrency: Knob
  readonly #work: Work

  constructor({ maxSize, maxConcurrency, ...settings }: Settings<T>, work: Work) {
    this.#size = new Knob(100, optional('maxSize', maxSize, count) ?? 10_000)
    this.#concurrency = new Knob(1, optional('maxConcurrency', maxConcurrency, count) ?? 32)
    this.#work = work
    this.adjust(settings)
  }

  /** The most items that join a batch. */
  get size(): number {
    return this.#size.value
  }

  /** The most items of one attempt. A batch that has more goes in parts. */
  get mostToSend(): number {
    return this.#size.isAuto && this.observer ? this.observer.mostToSend : this.size
  }

  get isSizeAuto(): boolean {
    return this.#size.isAuto
  }

  get concurrency(): number {
    return this.#concurrency.value
  }

  /** If a setting is bad, none changes. */
  adjust(settings: Adjustment<T>): void {
    checkOptions(settings)
    warnOfAliases(settings, { size: ['batchSize'], rate: ['rateLimit'] })
    warnOfTypos(settings, ['concurrency'])
    const size = optional('size', settings.size, countOrAuto)
    const concurrency = optional('concurrency', settings.concurrency, countOrAuto)
    if (settings.rate !== undefined) this.rates = toLimiters(settings.rate, this.rates)
    if (size) {
      this.#size.choose(size)
      // Whatever size is found, a trickle leaves as promptly as it did at the start.
      this.dueSize = size === 'auto' ? this.#size.start : undefined
    }
    if (concurrency) this.#concurrency.choose(concurrency)
    if (size === 'auto' || concurrency === 'auto')
      this.observer ??= new Observer({ size: this.#size, concurrency: this.#concurrency }, this.#work)
    this.observer?.restart()
  }
}

function countOrAuto(name: string, value: number | 'auto'): number | 'auto' {
  return value === 'auto' ? value : count(name, value)
}

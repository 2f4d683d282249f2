import { checkOptions, count, optional } from '../support/checks.js'
import { warnOfAliases, warnOfTypos } from '../support/misnamed.js'
import { type RateLimiter, type Rates, toLimiters } from './rate.js'

/** What may change while the work runs. A setting that is left out stays as it is. */
export interface Adjustment<T> {
  /** A batch that is bigger already goes in parts. */
  size?: number
  /** Running handlers finish, and no attempt starts while there are this many. */
  concurrency?: number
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

/** The settings that may change while the work runs. Each part reads them from here whenever it needs them. */
export class Tuning<T> {
  size = 1
  /** See the hook of this name. */
  dueSize: number | undefined
  concurrency = 1
  /** All of them hold. */
  rates: readonly RateLimiter<T>[] = []

  constructor(settings: Adjustment<T>) {
    this.adjust(settings)
  }

  /** If a setting is bad, none changes. */
  adjust(settings: Adjustment<T>): void {
    checkOptions(settings)
    warnOfAliases(settings, { size: ['batchSize'], rate: ['rateLimit'] })
    warnOfTypos(settings, ['concurrency'])
    const size = optional('size', settings.size, count) ?? this.size
    const concurrency = optional('concurrency', settings.concurrency, count) ?? this.concurrency
    if (settings.rate !== undefined) this.rates = toLimiters(settings.rate, this.rates)
    if (settings.size !== undefined) this.dueSize = undefined
    this.size = size
    this.concurrency = concurrency
  }
}

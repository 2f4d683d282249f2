/** Why the sink did not take all of an attempt's items, where the settings may be to blame. */
export type Trouble = 'overloaded' | 'tooLarge' | 'timeout' | 'error'

/** What the tuner learns of one attempt. Times are in milliseconds. */
export interface Sample {
  items: number
  delivered: number
  trouble: Trouble | undefined
  /** How many attempts were running as it started, itself included. */
  atOnce: number
  duration: number
  endedAt: number
  /** How long the sink asked everyone to wait. */
  pause: number
  /** Whether it was the first attempt at its batch. */
  isFirst: boolean
  /** Its place among the attempts of this measurement, from 0; or -1 if its batch was formed under an earlier size. */
  place: number
  /** Whether no other attempt was running as it ended. */
  isLast: boolean
  /** Whether full batches were waiting as it ended. */
  hasBacklog: boolean
}

/** A few equal durations prove little, so the spread is reckoned as if one of them had been a third off. */
const DOUBT = 0.1

/** Milliseconds. In less time, timers and the garbage collector have more say than the sink. */
const SHORTEST = 10

/** With work waiting for this share of the time, the sink is the bottleneck, and not the source. */
const SATURATED = 0.75

/**
 * Measures the items a second of one pair of settings. It counts in rounds of one attempt for each slot, so that slots
 * which move in step cannot skew it, and leaves out the first round, in which the sink's queue fills or empties
 * and new connections are made.
 */
export class Meter {
  readonly #size: number
  readonly #concurrency: number
  #warmUp: number
  #attempts = 0
  #startedAt = 0
  #last: Sample | undefined
  #delivered = 0
  #saturatedFor = 0
  #durations = 0
  #squaredDurations = 0

  constructor(size: number, concurrency: number) {
    this.#size = size
    this.#concurrency = concurrency
    this.#warmUp = concurrency
  }

  /** Returns whether a round has ended, and the figures may be read. */
  add(sample: Sample): boolean {
    const last = this.#last
    this.#last = sample
    if (!last || this.#warmUp) {
      if (sample.place >= 0 && sample.place < this.#concurrency) this.#warmUp--
      this.#startedAt = sample.endedAt
      return false
    }
    const { items, delivered, duration, endedAt } = sample
    this.#attempts++
    this.#delivered += delivered
    this.#durations += duration
    this.#squaredDurations += duration ** 2
    // A handler that blocks the thread lets no backlog form, but keeps its slot busy with full batches.
    if (last.hasBacklog) this.#saturatedFor += endedAt - last.endedAt
    else if (items >= this.#size) this.#saturatedFor += duration / this.#concurrency
    return this.#attempts % this.#concurrency === 0 && this.#elapsed >= SHORTEST
  }

  get rounds(): number {
    return this.#attempts / this.#concurrency
  }

  /** Items a millisecond. */
  get rate(): number {
    return this.#delivered / this.#elapsed
  }

  /** The standard error of `rate`, as a share of it. */
  get error(): number {
    const spread = this.#deviation / this.#meanDuration || 0
    return Math.sqrt(this.#attempts * spread ** 2 + DOUBT) / this.#attempts
  }

  /** Whether the error is down to this, or would take too long to get there. */
  isWithin(error: number): boolean {
    return this.error <= error || (this.#attempts >= 32 && this.rounds >= 3)
  }

  /** How long a slow attempt takes. */
  get slowDuration(): number {
    return this.#meanDuration + 2 * this.#deviation
  }

  get isSaturated(): boolean {
    return this.#saturatedFor >= SATURATED * this.#elapsed
  }

  get #elapsed(): number {
    return (this.#last?.endedAt ?? 0) - this.#startedAt
  }

  get #meanDuration(): number {
    return this.#durations / this.#attempts
  }

  get #deviation(): number {
    return Math.sqrt(Math.max(0, this.#squaredDurations / this.#attempts - this.#meanDuration ** 2))
  }
}

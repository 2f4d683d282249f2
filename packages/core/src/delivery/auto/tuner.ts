import { diagnose } from './diagnosis.js'
import type { Knob } from './knob.js'
import type { Outcome } from './outcome.js'
import { GAIN, type Knobs, Search, TIME_ROOM } from './search.js'

/** For how long a quota that has shown itself is taken to be the cause of refusals. */
const QUOTA_MEMORY = 30_000

/**
 * Outcomes in, settings out, with no timer. While the sink takes what it is sent, the search has its way. When the
 * sink objects, the remedies here act at once, since a trial would only provoke more of the same.
 */
export class Tuner {
  readonly #size: Knob
  readonly #concurrency: Knob
  readonly #search: Search
  readonly #timeout: number
  /** The size that would fit the timeout, if the last attempt to succeed were scaled up. */
  #mostInTime: number
  #quotaUntil = 0
  /** The outcomes that have not been diagnosed yet, and the epoch that they belong to. */
  #round = { epoch: 0, outcomes: [] as Outcome[] }

  constructor(knobs: Knobs, timeout: number) {
    this.#size = knobs.size
    this.#concurrency = knobs.concurrency
    this.#timeout = timeout
    this.#mostInTime = timeout === Infinity ? Infinity : 0
    this.#search = new Search(knobs, timeout)
  }

  /** Changes whenever the attempts that are running have become useless as evidence. */
  get epoch(): number {
    return this.#search.epoch
  }

  /** The settings without the change that is on trial. */
  get found(): { size: number; concurrency: number } {
    const { trial } = this.#search
    const proven = (knob: Knob): number => (knob === trial?.knob ? trial.from : knob.value)
    return { size: proven(this.#size), concurrency: proven(this.#concurrency) }
  }

  /** Takes in an attempt that started in this epoch. */
  observe(outcome: Outcome): void {
    const { epoch } = this
    if (outcome.delivered) this.#mostInTime = (outcome.items * TIME_ROOM * this.#timeout) / outcome.duration
    if (outcome.trouble === 'tooLarge') this.#heedTooLarge(outcome)
    else this.#addToRound(outcome)
    if (epoch !== this.epoch) return
    this.#search.observe(outcome)
    if (this.#search.isShortOfTime) this.#saveTime(outcome.endedAt)
  }

  /** Forgets what has been measured. */
  restart(): void {
    this.#search.settle()
  }

  /** Requests are scarce, so each should hold more. Returns whether the size could grow. */
  growSize(now: number): boolean {
    const size = this.#size.nearest(Math.min(this.#size.value * 10, this.#mostInTime), now)
    if (size <= this.#size.value) return false
    this.#search.takeBack()
    this.#size.value = size
    this.restart()
    return true
  }

  /** Undoes some of the growth of a setting, and keeps it down for a while. `cost` is what finding that out took. */
  halve(name: keyof Knobs, now: number, cost: number): void {
    const knob = name === 'size' ? this.#size : this.#concurrency
    if (!knob.isRaised) return
    knob.lowerTo(Math.max(knob.value / 2, knob.start), now, cost)
    this.restart()
  }

  #addToRound(outcome: Outcome): void {
    if (this.#round.epoch !== this.epoch) this.#round = { epoch: this.epoch, outcomes: [] }
    const round = this.#round.outcomes
    round.push(outcome)
    // While the sink holds everyone back, no more attempts end.
    const isCutShort = outcome.isLast && round.some(({ trouble }) => trouble)
    if (round.length < this.#concurrency.value && !isCutShort) return
    this.#round.outcomes = []

    const diagnosis = diagnose(round)
    if (!diagnosis) return
    const now = outcome.endedAt
    const cost = round.reduce((most, { duration, pause }) => Math.max(most, duration + pause), 0)
    if (diagnosis.cause === 'quota') this.#quotaUntil = now + QUOTA_MEMORY
    if (diagnosis.cause === 'slowness') this.#heedTimeouts(now, cost)
    // A quota that runs out in the middle of a round looks like crowding.
    else if (diagnosis.cause === 'quota' || now < this.#quotaUntil) this.#heedQuota(round, now)
    else this.#heedCrowding(diagnosis.accepted, now, cost)
  }

  #heedQuota(round: readonly Outcome[], now: number): void {
    this.#concurrency.liftCeiling()
    this.#size.holdUp(this.#quotaUntil)
    // Batches that were formed before the last growth cannot show whether it was enough.
    if (round.some(({ place }) => place >= 0)) this.growSize(now)
  }

  #heedCrowding(accepted: number, now: number, cost: number): void {
    if (!this.#concurrency.isAuto) return
    this.#concurrency.lowerTo(accepted, now, cost)
    this.#goOnLower(this.#concurrency)
  }

  #heedTooLarge({ items, isFirst, duration, endedAt }: Outcome): void {
    const size = this.#size
    // Later attempts may be halves on their way to one huge item, which says nothing about the size.
    if (!size.isAuto || !isFirst || items < 2 || items > size.value) return
    const refused = Math.max(items, size.value / 2)
    const { size: proven } = this.found
    size.value = Math.ceil(proven < refused ? Math.max(refused / 2, proven) : refused / 2)
    size.setCeiling(Math.sqrt(size.value * refused), endedAt, Math.max(duration, this.#search.slowDuration))
    this.#goOnLower(size)
  }

  #heedTimeouts(now: number, cost: number): void {
    if (this.#search.retreat(now, cost) || this.#saveTime(now)) return
    // Even the size at the start is too much for this sink.
    this.#size.lowerTo(this.#size.value / 2, now, cost)
    this.restart()
  }

  /** After a refusal has lowered a setting: what is left of its rise may still win its trial. */
  #goOnLower(knob: Knob): void {
    const { trial } = this.#search
    if (trial?.knob !== knob) this.#search.takeBack()
    else if (knob.value > trial.from * GAIN) this.#search.measureAnew()
    else this.restart()
  }

  /** Makes attempts quicker by undoing some growth. Returns whether there was any. */
  #saveTime(now: number): boolean {
    if (!this.#size.isRaised && !this.#concurrency.isRaised) return false
    this.#search.slowDuration /= 2
    this.halve(this.#size.isRaised ? 'size' : 'concurrency', now, 0)
    return true
  }
}

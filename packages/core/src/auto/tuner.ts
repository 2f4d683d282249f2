import type { Sample } from './meter.js'
import { GAIN, Search, TIME_ROOM, type TunedSetting, type TunedSettings } from './search.js'

/** For how long a quota that has shown itself is taken to be the cause of refusals. */
const QUOTA_MEMORY = 30_000

/** A setback costs several times the attempt that shows it, since others fail with it and all must go again. */
const SETBACK = 4

/**
 * Samples in, settings out, with no timer. While the sink takes what it is sent, the search has its way. When the
 * sink objects, the remedies here act at once, since a trial would only provoke more of the same.
 */
export class Tuner {
  readonly #size: TunedSetting
  readonly #concurrency: TunedSetting
  readonly #search: Search
  readonly #timeout: number
  /** Milliseconds for each item of the last attempt that succeeded under a proven concurrency. */
  #itemTime: number | undefined
  #quotaUntil = 0
  /** The samples that have not been diagnosed yet, and the epoch that they belong to. */
  #round = { epoch: 0, samples: [] as Sample[] }

  constructor(settings: TunedSettings, timeout: number) {
    this.#size = settings.size
    this.#concurrency = settings.concurrency
    this.#timeout = timeout
    this.#search = new Search(settings, timeout)
  }

  /** Changes whenever the attempts that are running have become useless as evidence. */
  get epoch(): number {
    return this.#search.epoch
  }

  /** The settings without the change that is on trial. */
  get found(): { size: number; concurrency: number } {
    const { trial } = this.#search
    const proven = (setting: TunedSetting): number =>
      setting === trial?.setting ? trial.from : setting.value
    return { size: proven(this.#size), concurrency: proven(this.#concurrency) }
  }

  /** Takes in an attempt that started in this epoch. */
  observe(sample: Sample): void {
    const { epoch } = this
    if (sample.delivered && this.#search.trial?.setting !== this.#concurrency)
      this.#itemTime = sample.duration / sample.items
    if (sample.trouble === 'tooLarge') this.#heedTooLarge(sample)
    else this.#addToRound(sample)
    if (epoch !== this.epoch) return
    this.#search.observe(sample)
    if (this.#search.isShortOfTime) this.#saveTime(sample.endedAt, 0)
  }

  /** Forgets what has been measured. */
  restart(): void {
    this.#search.endTrial()
  }

  /** Requests are scarce, so each should hold more. */
  growSize(now: number): void {
    const itemTime = this.#itemTime
    if (itemTime === undefined || this.#search.trial?.itemTime !== undefined) return
    const size = this.#size.nearest(
      Math.min(this.#size.value * 10, (TIME_ROOM * this.#timeout) / itemTime),
      now,
    )
    if (size > this.#size.value * GAIN) this.#search.tryGrowth(size, itemTime)
  }

  /** The sink does not take so many items. Undoes the rise of the size that is on trial, or else half of the size. */
  shrinkBelow(items: number, now: number, cost: number): void {
    const { size: proven } = this.found
    if (proven < this.#size.value) {
      this.#size.lowerTo(proven, now, SETBACK * cost)
      this.restart()
    }
    // Once for each size that is refused so, not for each batch of it.
    else if (this.#size.value >= items) this.halve('size', now, cost)
  }

  /** Undoes some of the growth of a setting, and keeps it down for a while. `cost` is what finding that out took. */
  halve(name: keyof TunedSettings, now: number, cost: number): void {
    const setting = name === 'size' ? this.#size : this.#concurrency
    if (!setting.isRaised) return
    setting.lowerTo(Math.max(setting.value / 2, setting.start), now, cost)
    this.restart()
  }

  #addToRound(sample: Sample): void {
    if (this.#round.epoch !== this.epoch) this.#round = { epoch: this.epoch, samples: [] }
    const round = this.#round.samples
    round.push(sample)
    // While the sink holds everyone back, no more attempts end.
    const isCutShort = sample.isLast && round.some(({ trouble }) => trouble)
    if (round.length < this.#concurrency.value && !isCutShort) return
    this.#round.samples = []

    const diagnosis = diagnose(round, this.#search.slowDuration)
    if (!diagnosis) return
    const now = sample.endedAt
    const cost = round.reduce((most, { duration, pause }) => Math.max(most, duration + pause), 0)
    if (diagnosis.cause === 'quota') this.#quotaUntil = now + QUOTA_MEMORY
    if (diagnosis.cause === 'failure') this.#heedFailures(round, now, cost)
    // A quota that runs out in the middle of a round looks like crowding.
    else if (diagnosis.cause === 'quota' || now < this.#quotaUntil) this.#heedQuota(round, now)
    else this.#heedCrowding(diagnosis.accepted, now, cost)
  }

  #heedQuota(round: readonly Sample[], now: number): void {
    this.#concurrency.liftCeiling()
    // Batches that were formed before the last growth cannot show whether it was enough.
    if (round.some(({ place }) => place >= 0)) this.growSize(now)
  }

  #heedCrowding(accepted: number, now: number, cost: number): void {
    if (!this.#concurrency.isAuto) return
    this.#concurrency.lowerTo(accepted, now, cost)
    this.#goOnLower(this.#concurrency)
  }

  #heedTooLarge({ items, isFirst, duration, endedAt }: Sample): void {
    const size = this.#size
    // Later attempts may be halves on their way to one huge item, which says nothing about the size.
    if (!size.isAuto || !isFirst || items < 2 || items > size.value) return
    const refused = Math.max(items, size.value / 2)
    const { size: proven } = this.found
    size.value = Math.ceil(proven < refused ? Math.max(refused / 2, proven) : refused / 2)
    size.setCeiling(Math.sqrt(size.value * refused), endedAt, Math.max(duration, this.#search.slowDuration))
    this.#goOnLower(size)
  }

  #heedFailures(round: readonly Sample[], now: number, cost: number): void {
    const hasTimedOut = round.some(({ trouble }) => trouble === 'timeout')
    // Were every rise undone for an error and no fall, a sink that fails now and then would end at a size of 1.
    if (!hasTimedOut && !this.#size.isRaised && !this.#concurrency.isRaised) return
    if (this.#search.retreat(now, SETBACK * cost) || this.#saveTime(now, cost)) return
    // Even the size at the start is too much for this sink.
    this.#size.lowerTo(this.#size.value / 2, now, cost)
    this.restart()
  }

  /** After a refusal has lowered a setting: what is left of its rise may still win its trial. */
  #goOnLower(setting: TunedSetting): void {
    const { trial } = this.#search
    if (trial?.setting !== setting) this.#search.takeBack()
    else if (setting.value > trial.from * GAIN) this.#search.measureAnew()
    else this.restart()
  }

  /** Makes attempts quicker by undoing some growth. Returns whether there was any. */
  #saveTime(now: number, cost: number): boolean {
    if (!this.#size.isRaised && !this.#concurrency.isRaised) return false
    this.#search.slowDuration /= 2
    this.halve(this.#size.isRaised ? 'size' : 'concurrency', now, cost)
    return true
  }
}

type Diagnosis =
  /** The sink takes only so many attempts at once. */
  | { cause: 'crowding'; accepted: number }
  /** It takes only so many in a stretch of time. */
  | { cause: 'quota' }
  /** It fails them, or cannot finish them in time. */
  | { cause: 'failure' }

/**
 * Reads the trouble in one round of attempts. A refusal does not say what the sink wants less of, but the round does:
 * if the refused attempts had more company than any that was taken, there were too many at once. Scattered trouble
 * gives no diagnosis, since some sinks shed a few requests whatever is done.
 */
function diagnose(round: readonly Sample[], slowDuration: number): Diagnosis | undefined {
  const failed = round.filter(({ trouble }) => trouble === 'timeout' || trouble === 'error')
  if (failed.length >= round.length / 4) return { cause: 'failure' }

  const refused = round.filter(({ trouble }) => trouble === 'overloaded')
  if (!refused.length) return undefined
  // Refusals are quick, so a round may hold nothing else. What was taken is then still running.
  const accepted =
    round.reduce((most, { trouble, atOnce }) => (trouble ? most : Math.max(most, atOnce)), 0) ||
    refused.reduce((least, { atOnce }) => Math.min(least, atOnce), Infinity) - 1
  const refusedAtOnce = refused.reduce((sum, { atOnce }) => sum + atOnce, 0) / refused.length
  if (accepted && refusedAtOnce > accepted) return { cause: 'crowding', accepted }
  const isWidespread = refused.length >= round.length / 2 && (refused.length > 1 || !refused[0]?.isFirst)
  return isWidespread || refused.some(({ pause }) => pause > slowDuration) ? { cause: 'quota' } : undefined
}

import { Meter, type Sample } from './meter.js'

export type TunedSettings = Record<Move['setting'], TunedSetting>

/** A raised setting must multiply the items a second by this. A lowered one need only do about as well. */
export const GAIN = 1.1
const GAIN_OF_LESS = 0.97

/** A trial that leaves less than this of the items a second has found a cliff, and is not to be repeated soon. */
const CLIFF = 0.7

/** The share of `timeout` that a slow attempt may take. */
export const TIME_ROOM = 0.6

/** A change on trial, and the measurement that it must beat. */
interface Trial {
  move: Move
  setting: TunedSetting
  from: number
  rival: Meter
  /** Where requests are scarce, the rate comes in bursts and proves nothing. The milliseconds for each item decide. */
  itemTime?: number
}

/**
 * Measures the present settings, changes one of them, measures again, and keeps the change or takes it back. Two
 * searches at once would fight, since a bigger batch looks like congestion.
 */
export class Search {
  /** Counts the measurements. An attempt that started before the present one says nothing about it. */
  epoch = 0
  trial: Trial | undefined
  /** How long a slow attempt took under the last settings that were measured and kept. */
  slowDuration = 0

  readonly #settings: TunedSettings
  readonly #timeout: number
  readonly #moves = new MoveQueue()
  #meter: Meter
  /** What the present settings delivered when they were last measured. */
  #knownRate = 0

  constructor(settings: TunedSettings, timeout: number) {
    this.#settings = settings
    this.#timeout = timeout
    this.#meter = new Meter(settings.size.value, settings.concurrency.value)
  }

  /** Whether attempts have come too near the timeout, with no change on trial that could be taken back. */
  get isShortOfTime(): boolean {
    return !this.trial && this.#room(TIME_ROOM) < 0.8
  }

  observe(sample: Sample): void {
    const { trial } = this
    if (trial?.itemTime !== undefined) this.#judgeGrowth(trial.from, trial.itemTime, sample)
    else if (trial && this.#isHopeless(trial, sample)) this.retreat(sample.endedAt, sample.duration)
    else if (!this.#meter.add(sample)) return
    else if (trial) this.#judge(trial, sample.endedAt)
    else this.#review(sample.endedAt)
  }

  /** Tries a bigger size out of turn, in place of any other trial. It must not take longer than `itemTime` for each item. */
  tryGrowth(size: number, itemTime: number): void {
    this.takeBack()
    const setting = this.#settings.size
    const move: Move = { setting: 'size', factor: size / setting.value }
    this.trial = { move, setting, from: setting.value, rival: this.#meter, itemTime }
    setting.value = size
  }

  /** Undoes the change on trial, if there is one. */
  takeBack(): void {
    if (this.trial) this.trial.setting.value = this.trial.from
    this.endTrial()
  }

  /** Takes back a rise that is on trial, and keeps the next ones to half its step. Returns whether there was one. */
  retreat(now: number, cost: number): boolean {
    const { trial } = this
    if (!trial || trial.setting.value < trial.from) return false
    trial.setting.setCeiling(Math.sqrt(trial.from * trial.setting.value), now, cost)
    this.takeBack()
    return true
  }

  /** Goes on from the settings as they are. */
  endTrial(): void {
    this.trial = undefined
    this.measureAnew()
  }

  measureAnew(): void {
    this.epoch++
    this.#meter = new Meter(this.#settings.size.value, this.#settings.concurrency.value)
  }

  /** By what factor a setting may rise, if attempts slow down in proportion and may take this share of the timeout. */
  #room(share: number): number {
    return (share * this.#timeout) / this.slowDuration
  }

  /** With no change on trial: tries the next one, once the present settings are measured and have had their rest. */
  #review(now: number): void {
    const meter = this.#meter
    const moves = this.#moves
    this.slowDuration = meter.slowDuration
    if (this.isShortOfTime && this.#canLower) return
    const sinkHasChanged = Math.abs(Math.log(meter.rate / this.#knownRate)) > 0.3 + 2 * meter.error
    if (moves.rest && sinkHasChanged) moves.startOver()
    if (meter.rounds < moves.rest || !meter.isWithin(moves.rest ? 0.1 : 0.4)) return
    this.#knownRate = meter.rate
    if (meter.isSaturated) this.#startTrial(now)
    this.measureAnew()
  }

  get #canLower(): boolean {
    return Object.values(this.#settings).some(setting => setting.isRaised)
  }

  #startTrial(now: number): void {
    const target = (move: Move): number => this.#settings[move.setting].nearest(this.#aim(move), now)
    // A step of under a tenth cannot gain a tenth.
    const isWorthIt = (move: Move): boolean =>
      Math.abs(Math.log(target(move) / this.#settings[move.setting].value)) > Math.log(GAIN)
    const move = this.#moves.next(isWorthIt)
    if (!move) return
    const setting = this.#settings[move.setting]
    this.trial = { move, setting, from: setting.value, rival: this.#meter }
    setting.value = target(move)
  }

  /** The value that a move would give its setting, within the time that the timeout leaves. */
  #aim({ setting, factor }: Move): number {
    const { value } = this.#settings[setting]
    if (factor < 1) return value * factor
    if (setting === 'size') return value * Math.min(factor, Math.max(1, this.#room(TIME_ROOM)))
    // At worst the new attempts wait in the sink's queue, and for whole turns: even one more may take twice as long.
    const turns = this.#room(0.95) < 2 ? 1 : Math.max(2, Math.floor(this.#room(0.75)))
    return Math.ceil(value * Math.min(factor, turns))
  }

  /** Whether a bigger batch took far longer for each item. Every further one would be a big loss. */
  #isHopeless({ move, from, rival }: Trial, { place, items, duration }: Sample): boolean {
    if (move.setting !== 'size' || place < 0 || items <= from || rival.error > 0.2) return false
    return duration / items > (2 * rival.slowDuration) / from
  }

  /** The first bigger batch that is delivered decides. */
  #judgeGrowth(from: number, itemTime: number, { items, delivered, duration, endedAt }: Sample): void {
    if (!delivered || items <= from) return
    if (duration / items > GAIN * itemTime) this.retreat(endedAt, 2 * duration)
    else this.endTrial()
  }

  /** Decides about a change as soon as the difference is beyond chance, or more attempts would tell no more. */
  #judge(trial: Trial, now: number): void {
    const { move, rival } = trial
    const meter = this.#meter
    const gain = meter.rate / rival.rate
    const lead = Math.log(gain / (move.factor > 1 ? GAIN : GAIN_OF_LESS))
    const isTooSlow = meter.slowDuration > Math.max(TIME_ROOM * this.#timeout, rival.slowDuration) * GAIN
    const isClear = Math.abs(lead) > 1.5 * Math.hypot(meter.error, rival.error)
    if (!isTooSlow && !isClear && !meter.isWithin(0.05)) return

    if (lead > 0 && !isTooSlow) this.#keep(trial, gain, now)
    else if (move.factor > 1 && gain < CLIFF && meter.isSaturated) this.retreat(now, meter.slowDuration)
    else this.takeBack()
  }

  #keep({ move, setting, from }: Trial, gain: number, now: number): void {
    const { concurrency } = this.#settings
    this.trial = undefined
    this.#knownRate = this.#meter.rate
    // The gain shows how many of the new slots the sink can use. The others would only wait in its queue.
    const useful = Math.ceil(from * gain * (GAIN + this.#meter.error))
    if (setting === concurrency && useful < 0.8 * setting.value) {
      setting.value = useful
      this.measureAnew()
      return
    }
    // Under a timeout, concurrency has its way first, or size would leave it no room.
    const isUrgent = setting === concurrency && this.#timeout !== Infinity
    // Gains shrink from step to step, so after a small one the next would not pay.
    if (gain > (setting.value / from) ** 0.25) this.#moves.repeat(move, isUrgent)
    // Smaller batches may get in where fewer big ones did.
    if (setting !== concurrency && move.factor < 1) concurrency.liftCeiling()
    this.#review(now)
  }
}

interface Move {
  setting: 'size' | 'concurrency'
  factor: number
}

/** Big steps first, since a run may be short. Concurrency leads, since its trials are quick while batches are small. */
const MOVES: readonly Move[] = [
  { setting: 'concurrency', factor: 4 },
  { setting: 'size', factor: 4 },
  { setting: 'concurrency', factor: 2 },
  { setting: 'size', factor: 2 },
  { setting: 'concurrency', factor: 0.6 },
  { setting: 'size', factor: 0.5 },
  { setting: 'concurrency', factor: 1.4 },
]

/** Which move is tried next. They go round for ever, since sinks change, but ever more slowly while none pays. */
class MoveQueue {
  #waiting: Move[] = [...MOVES]
  #fruitlessPasses = 0

  /** For how many rounds the settings are left alone before the next trial. */
  get rest(): number {
    return this.#fruitlessPasses && Math.min(2 ** this.#fruitlessPasses, 16)
  }

  /** Takes the next move that can be made, if any can. */
  next(isPossible: (move: Move) => boolean): Move | undefined {
    for (let left = this.#waiting.length + MOVES.length; left > 0; left--) {
      if (!this.#waiting.length) {
        this.#waiting = [...MOVES]
        this.#fruitlessPasses++
      }
      const move = this.#waiting.shift() as Move
      if (isPossible(move)) return move
    }
    return undefined
  }

  /** A move that has paid comes again: at once, or after the other setting has had the same step. */
  repeat(move: Move, isUrgent: boolean): void {
    const takesTurns = !isUrgent && this.#waiting[0]?.factor === move.factor
    this.#waiting.splice(takesTurns ? 1 : 0, 0, move)
    this.#fruitlessPasses = 0
  }

  startOver(): void {
    this.#waiting = [...MOVES]
    this.#fruitlessPasses = 0
  }
}

/** Sinks recover, so a ceiling lasts only this many times what it cost to find, and at most ten minutes. */
const CEILING_LIFE = 20
const LONGEST_CEILING = 600_000

/** One of the two settings, and how far it may be turned. */
export class TunedSetting {
  value: number
  /** Where `'auto'` begins. Nothing up to here is the tuner's doing. */
  readonly start: number
  /** The most that `'auto'` may choose. */
  readonly max: number
  /** While this is off, the value is the user's, and the tuner cannot change it. */
  isAuto = false
  /** How far it may rise before the batches take too much memory. */
  room: number = Infinity

  #ceiling = Infinity
  #ceilingEndsAt = 0

  constructor(start: number, max: number) {
    this.start = Math.min(start, max)
    this.value = this.start
    this.max = max
  }

  /** The user's choice. */
  choose(value: number | 'auto'): void {
    this.isAuto = value === 'auto'
    this.value = value === 'auto' ? Math.min(this.value, this.max) : value
  }

  /** The nearest value to `wanted` that is allowed now. */
  nearest(wanted: number, now: number): number {
    if (!this.isAuto) return this.value
    const ceiling = Math.min(now < this.#ceilingEndsAt ? this.#ceiling : Infinity, this.room)
    return Math.max(1, Math.min(Math.round(wanted), Math.max(ceiling, this.value), this.max))
  }

  /** Keeps the value from rising past this for a while. `cost` is how long it took to learn that. */
  setCeiling(ceiling: number, now: number, cost: number): void {
    this.#ceiling = Math.floor(ceiling)
    this.#ceilingEndsAt = now + Math.min(CEILING_LIFE * cost, LONGEST_CEILING)
  }

  liftCeiling(): void {
    this.#ceilingEndsAt = 0
  }

  /** Lowers the value, and makes that its ceiling. */
  lowerTo(wanted: number, now: number, cost: number): void {
    this.value = this.nearest(Math.min(wanted, this.value), now)
    this.setCeiling(this.value, now, cost)
  }

  /** Whether the tuner has taken the value above its start. */
  get isRaised(): boolean {
    return this.isAboveStart(this.value)
  }

  /** Whether an attempt with so much of this is the tuner's doing. */
  isAboveStart(amount: number): boolean {
    return this.isAuto && amount > this.start
  }
}

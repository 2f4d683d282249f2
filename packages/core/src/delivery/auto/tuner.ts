import { type Diagnosis, diagnose } from './diagnosis.js'
import type { Knob } from './knob.js'
import { Meter } from './meter.js'
import type { Outcome } from './outcome.js'

interface Move {
  knob: 'size' | 'concurrency'
  factor: number
}

/**
 * What is tried, in turn and over again; a move that pays is repeated. Concurrency comes first: its trials are short
 * while batches are small, and size would leave it no room under the timeout.
 */
const MOVES: readonly Move[] = [
  { knob: 'concurrency', factor: 4 },
  { knob: 'size', factor: 4 },
  { knob: 'concurrency', factor: 2 },
  { knob: 'size', factor: 2 },
  { knob: 'concurrency', factor: 0.6 },
  { knob: 'size', factor: 0.5 },
  { knob: 'concurrency', factor: 1.4 },
]

/** A change must multiply the items a second by this. Fewer slots need only do as well, since they spare the sink. */
const GAIN = 1.1
const GAIN_OF_FEWER_SLOTS = 0.97

/** The share of `timeout` that a slow attempt may take. */
const TIME_ROOM = 0.6

/** A ceiling lasts this many times what it cost to find. */
const CEILING_LIFE = 20

/** A change on trial, and what it must beat. */
interface Trial {
  knob: Knob
  from: number
  rival: Meter
}

/**
 * Looks for the size and the concurrency that deliver the most items a second: outcomes in, settings out. It measures
 * the present settings, changes one of them, measures again, and keeps the change or takes it back. Two searches at
 * once would fight, since a bigger batch looks like congestion.
 */
export class Tuner {
  /** Counts the changes of course. An attempt that started before the last one says nothing about the present. */
  epoch = 0

  readonly #knobs: Record<Move['knob'], Knob>
  readonly #timeout: number
  #meter: Meter
  #round: Outcome[] = []
  #trial: Trial | undefined
  /** The place in `MOVES`. It counts on past their end, and the longer nothing has paid, the rarer the trials. */
  #move = 0
  /** The rate that the present settings had when last measured. */
  #knownRate = 0
  #now = 0

  constructor(size: Knob, concurrency: Knob, timeout: number) {
    this.#knobs = { size, concurrency }
    this.#timeout = timeout
    this.#meter = new Meter(size.value, concurrency.value)
  }

  /** The settings without the change that is on trial. */
  get found(): Record<Move['knob'], number> {
    const proven = (knob: Knob): number => (knob === this.#trial?.knob ? this.#trial.from : knob.value)
    return { size: proven(this.#knobs.size), concurrency: proven(this.#knobs.concurrency) }
  }

  /** Takes in an attempt that started in this epoch. */
  observe(outcome: Outcome): void {
    const { epoch } = this
    this.#now = outcome.endedAt
    if (outcome.trouble === 'tooLarge') this.#heedTooLarge(outcome)
    else this.#addToRound(outcome)
    if (epoch !== this.epoch || !this.#meter.add(outcome)) return
    if (this.#trial) this.#judge(this.#trial)
    else this.#review()
  }

  /** Requests are scarce, so each should hold more. That needs no trial, which would only spend more of them. */
  growForQuota(): void {
    const { size } = this.#knobs
    this.#endTrial(this.#trial?.knob === size)
    size.turnTo(size.value * Math.min(4, Math.max(1, this.#room(TIME_ROOM))), this.#now)
    this.restart()
  }

  /** Halves a size that the tuner has raised, and keeps it there for a while. */
  shrink(cost: number): void {
    const { size } = this.#knobs
    this.#endTrial(this.#trial?.knob === size)
    this.#lower(size, Math.max(size.value / 2, Math.min(size.start, size.value)), cost)
    this.restart()
  }

  /** Forgets what has been measured, and keeps what was on trial. */
  restart(): void {
    this.#trial = undefined
    this.#measureAnew()
  }

  #measureAnew(): void {
    this.epoch++
    this.#round = []
    this.#meter = new Meter(this.#knobs.size.value, this.#knobs.concurrency.value)
  }

  /** How slow attempts were when last measured. */
  #slowDuration = 0

  /** By what factor a setting may rise, if attempts slow down in proportion and may take this share of the timeout. */
  #room(share: number): number {
    return (share * this.#timeout) / this.#slowDuration
  }

  /** With no change on trial: once the present settings are measured, tries the next move. */
  #review(): void {
    const meter = this.#meter
    const passes = Math.floor(this.#move / MOVES.length)
    this.#slowDuration = meter.slowDuration
    if (this.#room(TIME_ROOM) < 0.8 && this.#relieve(meter.slowDuration)) return
    if (!isPrecise(meter, this.#move < 2 ? 0.4 : 0.1)) return
    // A sink that has changed is worth a new search.
    const hasChanged = Math.abs(Math.log(meter.rate / this.#knownRate)) > 0.3 + 2 * meter.error
    if (hasChanged && passes) this.#move = 0
    else if (passes && meter.rounds < Math.min(2 ** passes, 16)) return
    this.#knownRate = meter.rate
    if (meter.isSaturated) this.#tryNextMove()
    else this.#measureAnew()
  }

  #tryNextMove(): void {
    const rival = this.#meter
    this.#slowDuration = rival.slowDuration
    for (const last = this.#move + MOVES.length; this.#move < last; this.#move++) {
      const move = MOVES[this.#move % MOVES.length] as Move
      const knob = this.#knobs[move.knob]
      const from = knob.value
      const to = knob.nearest(this.#aim(move), this.#now)
      // A step of under a tenth cannot gain a tenth.
      if (Math.max(to / from, from / to) <= GAIN) continue
      knob.value = to
      this.#trial = { knob, from, rival }
      break
    }
    this.#measureAnew()
  }

  #aim({ knob, factor }: Move): number {
    const { value } = this.#knobs[knob]
    if (factor < 1) return value * factor
    if (knob === 'size') return value * Math.min(factor, Math.max(1, this.#room(TIME_ROOM)))
    // More slots seldom slow an attempt in proportion, so their trial may take a little more risk.
    return Math.max(value + 1, value * Math.min(factor, this.#room(0.75)))
  }

  /** Decides about a change as soon as the difference is beyond chance, or more attempts would tell no more. */
  #judge({ knob, from, rival }: Trial): void {
    const meter = this.#meter
    const isFewerSlots = knob === this.#knobs.concurrency && knob.value < from
    const lead = Math.log(meter.rate / rival.rate / (isFewerSlots ? GAIN_OF_FEWER_SLOTS : GAIN))
    const isTooSlow = meter.slowDuration > Math.max(TIME_ROOM * this.#timeout, rival.slowDuration) * GAIN
    const isClear = Math.abs(lead) > 1.5 * Math.hypot(meter.error, rival.error)
    if (!isTooSlow && !isClear && !isPrecise(meter, 0.05)) return

    const isKept = lead > 0 && !isTooSlow
    this.#endTrial(isKept)
    if (!isKept) return this.#measureAnew()
    this.#move %= MOVES.length
    this.#knownRate = meter.rate
    this.#review()
  }

  #endTrial(isKept: boolean): void {
    if (this.#trial && !isKept) {
      this.#trial.knob.value = this.#trial.from
      this.#move++
    }
    this.#trial = undefined
  }

  #addToRound(outcome: Outcome): void {
    const round = this.#round
    round.push(outcome)
    // While the sink holds everyone back, no more attempts end.
    if (round.length < this.#knobs.concurrency.value && !(outcome.isLast && round.some(each => each.trouble)))
      return
    this.#round = []
    const diagnosis = diagnose(round)
    if (diagnosis) this.#treat(diagnosis, round)
  }

  #treat(diagnosis: Diagnosis, round: readonly Outcome[]): void {
    const { size, concurrency } = this.#knobs
    const cost = round.reduce((most, { duration, pause }) => Math.max(most, duration + pause), 0)
    const trial = this.#trial
    if (diagnosis.cause === 'crowding' && concurrency.isAuto) {
      this.#lower(concurrency, diagnosis.accepted, cost)
      // What the sink did accept may still beat what was there before.
      if (trial?.knob === concurrency && concurrency.value > trial.from) this.#measureAnew()
      else this.restart()
    } else if (diagnosis.cause === 'quota') {
      if (!round.some(outcome => outcome.isFresh)) return
      if (size.nearest(Infinity, this.#now) > size.value) return this.growForQuota()
      if (trial?.knob === concurrency && concurrency.value > trial.from) this.#takeBack(trial, cost)
    } else if (diagnosis.cause === 'slowness') {
      if (trial && trial.knob.value > trial.from) this.#takeBack(trial, cost)
      else if (!this.#relieve(cost)) {
        this.#lower(size, size.value / 2, cost)
        this.restart()
      }
    }
  }

  /** Ends a trial that went too far, and keeps the next ones at half its step. */
  #takeBack({ knob, from }: Trial, cost: number): void {
    knob.setCeiling(Math.sqrt(from * knob.value), this.#now + CEILING_LIFE * cost)
    this.#endTrial(false)
    this.#measureAnew()
  }

  /** Makes attempts quicker by undoing some growth, and says whether there was any. */
  #relieve(cost: number): boolean {
    const knob = Object.values(this.#knobs).find(each => each.hasRaised(each.value))
    if (!knob) return false
    knob.turnTo(Math.max(knob.value / 2, knob.start), this.#now)
    this.#slowDuration = cost / 2
    this.#move = 0
    this.restart()
    return true
  }

  #heedTooLarge({ items, isFirst, duration }: Outcome): void {
    const { size } = this.#knobs
    // Later attempts may be halves on their way to one huge item, which says nothing about the size.
    if (!size.isAuto || !isFirst || items < 2 || items > size.value) return
    const trial = this.#trial
    const refused = Math.max(items, size.value / 2)
    const isOnTrial = trial?.knob === size && trial.from < refused
    const next = isOnTrial ? Math.max(refused / 2, trial.from) : refused / 2
    size.turnTo(next, this.#now)
    size.setCeiling(
      Math.sqrt(next * refused),
      this.#now + CEILING_LIFE * Math.max(duration, this.#slowDuration),
    )
    if (isOnTrial && size.value > trial.from * GAIN) return this.#measureAnew()
    this.#endTrial(trial?.knob === size && !isOnTrial)
    this.#measureAnew()
  }

  #lower(knob: Knob, value: number, cost: number): void {
    knob.turnTo(Math.min(value, knob.value), this.#now)
    knob.setCeiling(knob.value, this.#now + CEILING_LIFE * cost)
  }
}

/** Whether the rate is known to within this share, or would take too long to be. */
function isPrecise(meter: Meter, error: number): boolean {
  return meter.error <= error || (meter.attempts >= 32 && meter.rounds >= 3)
}

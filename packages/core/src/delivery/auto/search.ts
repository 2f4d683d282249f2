import { Agenda, type Move } from './agenda.js'
import type { Knob } from './knob.js'
import { Meter } from './meter.js'
import type { Outcome } from './outcome.js'

export type Knobs = Record<Move['knob'], Knob>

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
  knob: Knob
  from: number
  rival: Meter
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

  readonly #knobs: Knobs
  readonly #timeout: number
  readonly #agenda = new Agenda()
  #meter: Meter
  /** What the present settings delivered when they were last measured. */
  #knownRate = 0

  constructor(knobs: Knobs, timeout: number) {
    this.#knobs = knobs
    this.#timeout = timeout
    this.#meter = new Meter(knobs.size.value, knobs.concurrency.value)
  }

  /** Whether attempts have come too near the timeout, with no change on trial that could be taken back. */
  get isShortOfTime(): boolean {
    return !this.trial && this.#room(TIME_ROOM) < 0.8
  }

  observe(outcome: Outcome): void {
    const { trial } = this
    if (trial && this.#isHopeless(trial, outcome)) this.retreat(outcome.endedAt, outcome.duration)
    else if (!this.#meter.add(outcome)) return
    else if (trial) this.#judge(trial, outcome.endedAt)
    else this.#review(outcome.endedAt)
  }

  /** Undoes the change on trial, if there is one. */
  takeBack(): void {
    if (this.trial) this.trial.knob.value = this.trial.from
    this.settle()
  }

  /** Takes back a rise that is on trial, and keeps the next ones to half its step. Returns whether there was one. */
  retreat(now: number, cost: number): boolean {
    const { trial } = this
    if (!trial || trial.knob.value < trial.from) return false
    trial.knob.setCeiling(Math.sqrt(trial.from * trial.knob.value), now, cost)
    this.takeBack()
    return true
  }

  /** Goes on from the settings as they are. */
  settle(): void {
    this.trial = undefined
    this.measureAnew()
  }

  measureAnew(): void {
    this.epoch++
    this.#meter = new Meter(this.#knobs.size.value, this.#knobs.concurrency.value)
  }

  /** By what factor a setting may rise, if attempts slow down in proportion and may take this share of the timeout. */
  #room(share: number): number {
    return (share * this.#timeout) / this.slowDuration
  }

  /** With no change on trial: tries the next one, once the present settings are measured and have had their rest. */
  #review(now: number): void {
    const meter = this.#meter
    const agenda = this.#agenda
    this.slowDuration = meter.slowDuration
    if (this.isShortOfTime && this.#canLower) return
    const sinkHasChanged = Math.abs(Math.log(meter.rate / this.#knownRate)) > 0.3 + 2 * meter.error
    if (agenda.rest && sinkHasChanged) agenda.startOver()
    if (meter.rounds < agenda.rest || !meter.isWithin(agenda.rest ? 0.1 : 0.4)) return
    this.#knownRate = meter.rate
    if (meter.isSaturated) this.#startTrial(now)
    this.measureAnew()
  }

  get #canLower(): boolean {
    return Object.values(this.#knobs).some(knob => knob.isRaised)
  }

  #startTrial(now: number): void {
    const target = (move: Move): number => this.#knobs[move.knob].nearest(this.#aim(move), now)
    // A step of under a tenth cannot gain a tenth.
    const isWorthIt = (move: Move): boolean =>
      Math.abs(Math.log(target(move) / this.#knobs[move.knob].value)) > Math.log(GAIN)
    const move = this.#agenda.next(isWorthIt)
    if (!move) return
    const knob = this.#knobs[move.knob]
    this.trial = { move, knob, from: knob.value, rival: this.#meter }
    knob.value = target(move)
  }

  /** The value that a move would give its setting, within the time that the timeout leaves. */
  #aim({ knob, factor }: Move): number {
    const { value } = this.#knobs[knob]
    if (factor < 1) return value * factor
    if (knob === 'size') return value * Math.min(factor, Math.max(1, this.#room(TIME_ROOM)))
    // At worst the new attempts wait in the sink's queue, and for whole turns: even one more may take twice as long.
    const turns = this.#room(0.95) < 2 ? 1 : Math.max(2, Math.floor(this.#room(0.75)))
    return Math.ceil(value * Math.min(factor, turns))
  }

  /** Whether a bigger batch took far longer for each item. Every further one would be a big loss. */
  #isHopeless({ move, from, rival }: Trial, { place, items, duration }: Outcome): boolean {
    if (move.knob !== 'size' || place < 0 || items <= from || rival.error > 0.2) return false
    return duration / items > (2 * rival.slowDuration) / from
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

  #keep({ move, knob, from }: Trial, gain: number, now: number): void {
    const { concurrency } = this.#knobs
    this.trial = undefined
    this.#knownRate = this.#meter.rate
    // The gain shows how many of the new slots the sink can use. The others would only wait in its queue.
    const useful = Math.ceil(from * gain * (GAIN + this.#meter.error))
    if (knob === concurrency && useful < 0.8 * knob.value) {
      knob.value = useful
      this.measureAnew()
      return
    }
    // Under a timeout, concurrency has its way first, or size would leave it no room.
    const isUrgent = knob === concurrency && this.#timeout !== Infinity
    // Gains shrink from step to step, so after a small one the next would not pay.
    if (gain > (knob.value / from) ** 0.25) this.#agenda.repeat(move, isUrgent)
    // Smaller batches may get in where fewer big ones did.
    if (knob !== concurrency && move.factor < 1) concurrency.liftCeiling()
    this.#review(now)
  }
}

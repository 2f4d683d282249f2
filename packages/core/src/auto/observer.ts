import { type AttemptResult, longestPause } from '../delivery/attempt.js'
import { debugLog } from '../support/host.js'
import type { MemoryBound } from './memory.js'
import type { Trouble } from './meter.js'
import type { TunedSettings } from './search.js'
import { Tuner } from './tuner.js'

/** What the observer needs of the dispatcher. */
export interface Work<T> {
  timeout: number
  /** There is none where the user has set `maxPending`. */
  memory: MemoryBound<T> | undefined
  /** See `DispatcherSetup`. */
  keepsWhole: boolean | undefined
  /** The index of the next batch to become ready. */
  nextIndex(): number
  /** Whether full batches are waiting. */
  hasBacklog(): boolean
  /** Told that the settings have changed. */
  onChange(): void
}

/** An attempt as it starts. */
interface Start {
  items: number
  index: number
  isFirst: boolean
  /** How often in a row these items have been sent again for free. */
  freeRetries: number
}

export interface Observation extends Start {
  atOnce: number
  epoch: number
  /** How many fresh batches had started in its epoch before it. */
  place: number
  startedAt: number
}

/** After so many refusals of the same items, waiting is plainly not enough. */
const STUBBORN = 5

/** A quota comes back within a minute, unless the sink names a longer wait. One that refuses for longer is down. */
const LONGEST_QUOTA = 65_000

/** Stands between the attempts and the tuner: tells it their samples, and knows which failures are its doing. */
export class Observer<T> {
  /** Batches that were formed earlier are cut to this. Only trouble lowers it; a mere change of mind cuts none. */
  mostToSend: number = Infinity
  readonly tuner: Tuner

  readonly #settings: TunedSettings
  readonly #work: Work<T>
  readonly #log = debugLog()
  #running = 0
  #started = { epoch: 0, count: 0 }
  /** The first batch that was formed under the present size. */
  #firstFresh = 0
  #sizeChangedAt = 0
  #hasRaised = false
  /** The items of the last attempt that the sink took. */
  #lastDelivered = 0
  /** If it has taken none since a refusal: the end of the wait that this asked for. */
  #refusingSince = Infinity
  #lastLogged = ''

  constructor(settings: TunedSettings, work: Work<T>) {
    this.#settings = settings
    this.#work = work
    this.tuner = new Tuner(settings, work.timeout)
  }

  /** The user has changed something, so what was measured is void. */
  restart(): void {
    this.mostToSend = Infinity
    this.tuner.restart()
  }

  /** The `rate` holds back an attempt that would cost so much of its limit. */
  heldBack(index: number, { cost, limit }: { cost: number; limit: number }): void {
    if (index < this.#firstFresh || !this.#work.hasBacklog()) return
    const now = performance.now()
    if (cost <= 1) this.#steer(() => this.tuner.growSize(now))
    // Where the items are what costs, big batches leave part of the rate unspent.
    else if (cost > limit / 8) this.#steer(() => this.tuner.halve('size', now, 1000))
  }

  begin(items: readonly T[], start: Start): Observation {
    this.#work.memory?.sample(items, start.items)
    this.#steer(() => this.#fitMemory())
    const { epoch } = this.tuner
    if (this.#started.epoch !== epoch) this.#started = { epoch, count: 0 }
    const place = start.index >= this.#firstFresh ? this.#started.count++ : -1
    return { ...start, atOnce: ++this.#running, epoch, place, startedAt: performance.now() }
  }

  /** Returns the trouble of this attempt, if the tuner has provoked it. */
  end(attempt: Observation, result: AttemptResult): Trouble | undefined {
    const { size } = this.#settings
    const { items, atOnce, isFirst, place } = attempt
    const endedAt = performance.now()
    const duration = endedAt - attempt.startedAt
    const errors = result.threw ? [result.value] : [...result.itemErrors.values()]
    let trouble = troubleOf(result, errors, duration >= this.#work.timeout)
    // The halves on their way to a bad item say nothing about the settings.
    const isFragment = !isFirst && items < Math.min(size.start, size.value)
    if (trouble === 'error' && (isFragment || this.#work.keepsWhole)) trouble = undefined
    const pause = longestPause(errors)
    const delivered = result.threw ? 0 : items - result.itemErrors.size
    const sizeBefore = size.value
    const isLast = !--this.#running
    if (!result.threw) this.#lastDelivered = items
    if (delivered) this.#refusingSince = Infinity
    const hasWaitedInVain = pause > 0 && isLast && attempt.startedAt >= this.#refusingSince
    if (trouble === 'overloaded') this.#refusingSince = Math.min(this.#refusingSince, endedAt + pause)
    const hasFailed = trouble === 'timeout' || trouble === 'error'
    // The size has already fallen below this batch's, so its failure is no news.
    const isOutdated =
      (hasFailed || (trouble && items > this.#lastDelivered)) && size.isAuto && !isFirst && items > size.value
    const isStubborn = trouble === 'overloaded' && (attempt.freeRetries >= STUBBORN || hasWaitedInVain)

    this.#steer(() => {
      if (isStubborn) this.#makeWay(attempt, endedAt, duration + pause)
      else if (hasFailed && attempt.freeRetries > 1 && atOnce > 1)
        this.tuner.halve('concurrency', endedAt, duration)
      else if (attempt.epoch === this.tuner.epoch && !isOutdated) {
        const moment = { endedAt, isLast, hasBacklog: this.#work.hasBacklog() }
        this.tuner.observe({ items, delivered, trouble, atOnce, duration, pause, isFirst, place, ...moment })
      }
    })
    const mustCut = isStubborn || (trouble && size.value < sizeBefore)
    if (isOutdated || (mustCut && !this.#work.keepsWhole)) this.mostToSend = size.value
    return trouble && this.#hasProvoked(trouble, attempt) ? trouble : undefined
  }

  /** Items that go on failing get the size of the start, so that none is lost to a bigger one. */
  mostToResend(trouble: Trouble, freeRetries: number): number {
    const { size } = this.#settings
    return size.isAuto && freeRetries >= (trouble === 'overloaded' ? STUBBORN + 3 : 2) ? size.start : Infinity
  }

  /** Items may grow after the settings have. The margin keeps the chance of sampling from moving them. */
  #fitMemory(): void {
    for (const setting of [this.#settings.size, this.#settings.concurrency]) {
      this.#work.memory?.apply(this.#settings)
      if (!setting.isAuto || setting.value <= Math.max(1, 1.25 * setting.room)) continue
      setting.value = Math.max(1, setting.room)
      this.tuner.restart()
    }
  }

  /** A quota that we spent earlier refuses even a modest attempt. A failure may have written, so it needs more cause. */
  #hasProvoked(trouble: Trouble, { items, atOnce, startedAt }: Observation): boolean {
    const { size, concurrency } = this.#settings
    if (trouble !== 'overloaded') return size.isAboveStart(items) || concurrency.isAboveStart(atOnce)
    return this.#hasRaised && this.#lastDelivered > 0 && startedAt < this.#refusingSince + LONGEST_QUOTA
  }

  /** For items that are refused again and again: others may crowd them out, or they may be too many ever to get in. */
  #makeWay({ items, epoch }: Observation, now: number, cost: number): void {
    if (items > this.#lastDelivered)
      this.tuner.shrinkBelow(items, now, Math.max(cost, now - this.#sizeChangedAt))
    else if (epoch === this.tuner.epoch) this.tuner.halve('concurrency', now, cost)
  }

  /** Lets the tuner act, and follows up what it changes. */
  #steer(act: () => void): void {
    const { size, concurrency } = this.#settings
    const before = { size: size.value, concurrency: concurrency.value, epoch: this.tuner.epoch }
    act()
    if (before.epoch === this.tuner.epoch) return
    this.#report()
    this.#work.memory?.apply(this.#settings)
    if (before.size !== size.value) {
      this.#firstFresh = this.#work.nextIndex()
      this.#sizeChangedAt = performance.now()
    }
    this.mostToSend = Math.max(this.mostToSend, size.value)
    this.#hasRaised ||= size.value > before.size || concurrency.value > before.concurrency
    this.#work.onChange()
  }

  #report(): void {
    const { found } = this.tuner
    let line = `auto: size ${found.size}, concurrency ${found.concurrency}`
    for (const name of ['size', 'concurrency'] as const) {
      const { value } = this.#settings[name]
      if (value !== found[name]) line += `; trying ${name} ${value}`
    }
    if (line !== this.#lastLogged) this.#log?.(line)
    this.#lastLogged = line
  }
}

function troubleOf({ threw, value }: AttemptResult, errors: unknown[], isLate: boolean): Trouble | undefined {
  if (threw && Object(value).tooLarge === true) return 'tooLarge'
  if (errors.some(error => Object(error).overloaded === true)) return 'overloaded'
  if (!threw) return undefined
  if (isLate || Object(value).name === 'TimeoutError') return 'timeout'
  return Object(value).retryable === false ? undefined : 'error'
}

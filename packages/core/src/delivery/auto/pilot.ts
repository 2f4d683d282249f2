import { debugLog } from '../../support/host.js'
import type { AttemptResult } from '../attempt.js'
import type { Knob } from './knob.js'
import type { Trouble } from './outcome.js'
import { Tuner } from './tuner.js'

/** What the pilot needs of the dispatcher. */
export interface Cockpit {
  timeout: number
  /** The index of the next batch to become ready. */
  nextIndex(): number
  /** Whether full batches are waiting. */
  hasBacklog(): boolean
  /** Told that the settings have changed. */
  onChange(): void
}

/** An attempt as it starts. */
export interface Start {
  items: number
  index: number
  isFirst: boolean
  /** How often in a row these items have been sent again for free. */
  excused: number
}

export interface Flight extends Start {
  crowd: number
  epoch: number
  startedAt: number
}

/** After so many refusals of the same items, waiting is plainly not enough, and their number may be to blame. */
const STUBBORN = 5

/** Stands between the attempts and the tuner: tells it their outcomes, and knows which failures are its doing. */
export class Pilot {
  /** The size to which batches that were formed earlier are cut. A mere change of mind cuts none. */
  mostToSend: number = Infinity

  readonly #size: Knob
  readonly #concurrency: Knob
  readonly #cockpit: Cockpit
  readonly #tuner: Tuner
  readonly #log = debugLog()
  #running = 0
  /** The first batch that was formed under the present size. */
  #firstFresh = 0
  #hasRaised = false

  constructor(size: Knob, concurrency: Knob, cockpit: Cockpit) {
    this.#size = size
    this.#concurrency = concurrency
    this.#cockpit = cockpit
    this.#tuner = new Tuner(size, concurrency, cockpit.timeout)
  }

  /** The user has changed something, so what was measured is void. */
  restart(): void {
    this.mostToSend = Infinity
    this.#tuner.restart()
  }

  /** The `rate` holds an attempt back that would cost so much of its limit. */
  heldBack(index: number, { cost, limit }: { cost: number; limit: number }): void {
    if (index < this.#firstFresh || !this.#cockpit.hasBacklog()) return
    if (cost <= 1) this.#steer(() => this.#tuner.growForQuota())
    // Where items cost, big batches leave part of each stretch unspent.
    else if (cost > limit / 8 && this.#size.hasRaised(this.#size.value))
      this.#steer(() => this.#tuner.shrink(1000))
  }

  takeOff(start: Start): Flight {
    return { ...start, crowd: ++this.#running, epoch: this.#tuner.epoch, startedAt: performance.now() }
  }

  /** Returns the trouble of this attempt, if the tuner has provoked it. */
  land(flight: Flight, result: AttemptResult): Trouble | undefined {
    const { items, crowd, isFirst } = flight
    const endedAt = performance.now()
    const duration = endedAt - flight.startedAt
    const errors = result.threw ? [result.value] : [...result.marked.values()]
    const trouble = this.#troubleOf(result, errors, duration)
    this.#running--

    const sizeBefore = this.#size.value
    this.#steer(() => {
      if (trouble === 'overloaded' && flight.excused >= STUBBORN && this.#size.hasRaised(items)) {
        if (items / 2 < this.#size.value) this.#tuner.shrink(duration)
      } else if (flight.epoch === this.#tuner.epoch) {
        this.#tuner.observe({
          items,
          delivered: result.threw ? 0 : items - result.marked.size,
          trouble,
          crowd,
          duration,
          endedAt,
          pause: errors.reduce(
            (most: number, error) => Math.max(most, Number(Object(error).retryAfter) || 0),
            0,
          ),
          isFirst,
          isFresh: flight.index >= this.#firstFresh,
          isLast: !this.#running,
          hasBacklog: this.#cockpit.hasBacklog(),
        })
      }
    })
    if (trouble && this.#size.value < sizeBefore) this.mostToSend = this.#size.value

    // A quota that was spent earlier refuses even a modest attempt. A timeout may have written, so it needs more cause.
    if (trouble === 'overloaded') return this.#hasRaised ? trouble : undefined
    return this.#size.hasRaised(items) || this.#concurrency.hasRaised(crowd) ? trouble : undefined
  }

  #troubleOf({ threw, value }: AttemptResult, errors: unknown[], duration: number): Trouble | undefined {
    if (threw && Object(value).tooLarge === true) return 'tooLarge'
    if (errors.some(error => Object(error).overloaded === true)) return 'overloaded'
    if (threw && (Object(value).name === 'TimeoutError' || duration >= this.#cockpit.timeout))
      return 'timeout'
    return undefined
  }

  /** Lets the tuner act, and follows up what it changes. */
  #steer(act: () => void): void {
    const size = this.#size.value
    const concurrency = this.#concurrency.value
    act()
    if (size === this.#size.value && concurrency === this.#concurrency.value) return
    if (size !== this.#size.value) this.#firstFresh = this.#cockpit.nextIndex()
    this.mostToSend = Math.max(this.mostToSend, this.#size.value)
    this.#hasRaised ||= this.#size.value > size || this.#concurrency.value > concurrency
    this.#log?.(`auto: size ${this.#size.value}, concurrency ${this.#concurrency.value}`)
    this.#cockpit.onChange()
  }
}

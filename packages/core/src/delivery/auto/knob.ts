/** Sinks recover, so a ceiling lasts only this many times what it cost to find, and at most ten minutes. */
const CEILING_LIFE = 20
const LONGEST_CEILING = 600_000

/** One of the two settings, and how far it may be turned. */
export class Knob {
  value: number
  /** Where `'auto'` begins. Nothing up to here is the tuner's doing. */
  readonly start: number
  /** While this is off, the value is the user's, and the tuner cannot change it. */
  isAuto = false

  readonly #max: number
  #ceiling = Infinity
  #ceilingEndsAt = 0
  #floorEndsAt = 0

  constructor(start: number, max: number) {
    this.start = Math.min(start, max)
    this.value = this.start
    this.#max = max
  }

  /** The user's choice. */
  choose(value: number | 'auto'): void {
    this.isAuto = value === 'auto'
    this.value = value === 'auto' ? Math.min(this.value, this.#max) : value
  }

  /** The nearest value to `wanted` that is allowed now. */
  nearest(wanted: number, now: number): number {
    if (!this.isAuto) return this.value
    const ceiling = now < this.#ceilingEndsAt ? Math.max(this.#ceiling, this.value) : Infinity
    return Math.max(
      now < this.#floorEndsAt ? this.value : 1,
      Math.min(Math.round(wanted), ceiling, this.#max),
    )
  }

  /** Keeps the value from rising past this for a while. `cost` is how long it took to learn that. */
  setCeiling(ceiling: number, now: number, cost: number): void {
    this.#ceiling = Math.floor(ceiling)
    this.#ceilingEndsAt = now + Math.min(CEILING_LIFE * cost, LONGEST_CEILING)
  }

  /** Keeps trials from lowering the value until then. */
  holdUp(endsAt: number): void {
    this.#floorEndsAt = endsAt
  }

  liftCeiling(): void {
    this.#ceilingEndsAt = 0
  }

  /** Lowers the value, and makes that its ceiling. */
  lowerTo(wanted: number, now: number, cost: number): void {
    this.#floorEndsAt = 0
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

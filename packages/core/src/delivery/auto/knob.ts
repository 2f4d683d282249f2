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
    return Math.max(1, Math.min(Math.round(wanted), ceiling, this.#max))
  }

  turnTo(wanted: number, now: number): void {
    this.value = this.nearest(wanted, now)
  }

  /** Keeps the value from rising past this for a while. Sinks recover, so no ceiling is for good. */
  setCeiling(ceiling: number, endsAt: number): void {
    this.#ceiling = Math.floor(ceiling)
    this.#ceilingEndsAt = endsAt
  }

  /** Whether the tuner is to blame for an attempt with so much of this. */
  hasRaised(amount: number): boolean {
    return this.isAuto && amount > this.start
  }
}

/** The array that a handler gets. Where the handler has only reordered it, its positions follow the items. */
export class Positions<T> {
  /** A copy, so that a handler which empties or sorts it cannot lose the items of a retry. */
  readonly given: T[]

  readonly #items: readonly T[]
  /** For each position in the handler's array, the item's own. Unknown until it is first needed. */
  #order: number[] | 'same' | 'changed' | undefined

  constructor(items: readonly T[]) {
    this.#items = items
    this.given = items.slice()
  }

  /** The item's own position, for one in the handler's array as it is now. */
  original(position: number): number {
    const isStale =
      this.#order !== 'changed' && !Object.is(this.given[position], this.#items[this.#map(position)])
    if (!this.#order || isStale) this.#order = this.#compare()
    return this.#map(position)
  }

  /** Puts a result for each position in the order of the items. Anything else stays as it is. */
  restore(results: unknown): unknown {
    if (!Array.isArray(results) || results.length !== this.#items.length) return results
    const order = this.#compare()
    if (!Array.isArray(order)) return results
    const restored = results.slice()
    for (const [position, original] of order.entries()) restored[original] = results[position]
    return restored
  }

  #map(position: number): number {
    return Array.isArray(this.#order) ? (this.#order[position] as number) : position
  }

  #compare(): number[] | 'same' | 'changed' {
    const items = this.#items
    if (this.given.length !== items.length) return 'changed'
    if (isSame(items, this.given)) return 'same'
    // Equal items take their places in turn.
    const places = new Map<T, number[]>()
    for (let at = items.length - 1; at >= 0; at--) {
      const known = places.get(items[at] as T)
      if (known) known.push(at)
      else places.set(items[at] as T, [at])
    }
    const order = Array.from(this.given, item => places.get(item)?.pop() ?? -1)
    return order.includes(-1) ? 'changed' : order
  }
}

function isSame(items: readonly unknown[], others: readonly unknown[]): boolean {
  for (let at = 0; at < items.length; at++) if (!Object.is(items[at], others[at])) return false
  return true
}

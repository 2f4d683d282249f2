/**
 * Lets one item stand for many, where an object for each would take most of the time. The size, the stats and the
 * positions of `fail` all count the many. A bundle is opened only when its batch fails or must be cut.
 */
export interface Bundles<T> {
  /** How many this item stands for. */
  count(item: T): number
  /** The single items that it stands for, in order. */
  open(item: T): T[]
}

export function countItems<T>(items: readonly T[], bundles: Bundles<T> | undefined): number {
  return bundles ? items.reduce((sum, item) => sum + bundles.count(item), 0) : items.length
}

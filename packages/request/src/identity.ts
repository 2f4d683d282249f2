/** Gives two items the same value, as a `Map` compares, just when one's result serves for the other. */
export type Identify<T> = (item: T) => unknown

/** Items of different keys are never equal: the key may be a tenant. */
export function identifier<T>({
  dedupe,
  key,
}: {
  dedupe?: boolean | Identify<T>
  key?: Identify<T>
}): Identify<T> {
  const idOf: Identify<T> = typeof dedupe === 'function' ? dedupe : item => item
  if (!key) return idOf
  // One string for the pair, since a user's cache takes one key.
  return item => {
    const scope = nameOf(key(item))
    return `${scope.length} ${scope} ${nameOf(idOf(item))}`
  }
}

/** Shared by all loaders, as a cache may be. */
const serials = new WeakMap<object, number>()
let nextSerial = 0

/** Text that two values share just when a `Map` takes them for the same. */
function nameOf(value: unknown): string {
  const registered = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined
  if (registered !== undefined) return `symbol:${registered}`
  if (typeof value !== 'symbol' && Object(value) !== value) return `${typeof value}:${value}`
  if (!serials.has(value as object)) serials.set(value as object, nextSerial++)
  return `#${serials.get(value as object)}`
}

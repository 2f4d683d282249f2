import { invalid } from '@batch/core/internal'
import { preview } from '../errors.js'

type Key = string | number
type Holder = Record<Key, unknown>

const KEY = /(?:^|\.)([^.[\]]+)|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/gy

const isHolder = (value: unknown): value is Holder =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)

const own = (value: unknown, key: Key): unknown =>
  isHolder(value) && Object.hasOwn(value, key) ? value[key] : undefined

// Not a spread, whose copy is slow to take a new key. `assign` would hand an own `__proto__` to the setter.
const copyOf = (holder: Holder): Holder =>
  Array.isArray(holder)
    ? (holder.slice() as never)
    : Object.hasOwn(holder, '__proto__')
      ? { ...holder }
      : Object.assign({}, holder)

/** The keys of a path that are written without brackets. */
export const bareKeysOf = (path: string): string[] =>
  [...path.matchAll(KEY)].flatMap(([, name]) => name ?? [])

/** Checks that something has fields. */
export function withFields(item: unknown): Holder {
  if (isHolder(item)) return item
  const hint = ArrayBuffer.isView(item) ? '; read bytes with a step such as [unpack] first' : ''
  throw new TypeError(`it is not an object${hint}`)
}

/** The way to a field: `a.b`, `list[0]`, `['a.b']`. It sees only own properties, and changes nothing in place. */
export class Path {
  readonly text: string
  readonly #keys: Key[]

  constructor(text: unknown) {
    this.text =
      typeof text === 'string' || typeof text === 'number' ? `${text}` : invalid('A path', 'text', text)
    const found = [...this.text.matchAll(KEY)]
    this.#keys = found.map(([, name, index, single, double]) => name ?? single ?? double ?? Number(index))
    if (!this.text || found.map(([part]) => part).join('') !== this.text)
      invalid('A path', "such as a.b, list[0] or ['odd.name']", text)
    if (this.#keys.includes('__proto__')) throw new TypeError('A path cannot hold __proto__')
  }

  /** Each key is taken as it is, dots and all. */
  static ofKeys(keys: unknown[]): Path {
    const toPart = (key: unknown): string => {
      if (typeof key === 'number') return `[${key}]`
      if (typeof key !== 'string') return invalid('A key', 'text or a number', key)
      return key.includes("'") ? `["${key}"]` : `['${key}']`
    }
    return new Path(keys.map(toPart).join(''))
  }

  get(item: unknown): unknown {
    let value = item
    for (const key of this.#keysIn(item)) value = own(value, key)
    return value
  }

  /** A copy of the item with this field set. `like` is the item whose keys are meant, if that is another. */
  set(item: unknown, value: unknown, like: unknown = item): unknown {
    return this.#put(withFields(item), this.#keysIn(like), 0, value)
  }

  /** A copy of the item without this field. */
  remove(item: unknown, keys: Key[] = this.#keysIn(withFields(item))): unknown {
    const [key, ...rest] = keys as [Key, ...Key[]]
    if (!isHolder(item) || !Object.hasOwn(item, key)) return item
    const copy = copyOf(item)
    if (rest.length) copy[key] = this.remove(item[key], rest)
    else if (Array.isArray(copy)) copy.splice(Number(key), 1)
    else delete copy[key]
    return copy
  }

  /** A column may be named `unit.price`. */
  #keysIn(item: unknown): Key[] {
    return this.#keys.length > 1 && own(item, this.text) !== undefined ? [this.text] : this.#keys
  }

  #put(holder: unknown, keys: Key[], depth: number, value: unknown): unknown {
    const key = keys[depth]
    if (key === undefined) return value
    const isMissing = holder === undefined || holder === null
    // JSON would drop a field that is given to an array.
    if (!isMissing && (!isHolder(holder) || (Array.isArray(holder) && !/^\d+$/.test(`${key}`))))
      throw new TypeError(`${this.text} cannot be set, as ${preview(holder)} can have no field ${key}`)
    const copy = isMissing ? ((typeof key === 'number' ? [] : {}) as Holder) : copyOf(holder as Holder)
    copy[key] = this.#put(own(holder, key), keys, depth + 1, value)
    return copy
  }
}

export function pick(item: unknown, paths: readonly Path[]): unknown {
  let picked: unknown = Array.isArray(withFields(item)) ? [] : {}
  for (const path of paths) {
    const value = path.get(item)
    if (value !== undefined) picked = path.set(picked, value, item)
  }
  return picked
}

import { nodeBuffer } from '../support/host.js'

// JSON for any item, as the queue and the spool store it. What JSON lacks is written as `{ "$": kind, "v": … }`.

interface Tagged {
  $: string
  v?: unknown
}

const isBare = (value: object): boolean =>
  Object.getPrototypeOf(value) === Object.prototype && !('$' in value)

/** Whether JSON gives this value back as it is. */
export function isJson(value: unknown, depth = 0): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  if (typeof value !== 'object' || depth > 100) return false
  if (Array.isArray(value)) {
    for (const each of value) if (!isJson(each, depth + 1)) return false
    return true
  }
  if (!isBare(value)) return false
  for (const key in value) if (!isJson((value as Record<string, unknown>)[key], depth + 1)) return false
  return true
}

export function encode(value: unknown, within: readonly object[] = []): unknown {
  if (typeof value === 'function' || typeof value === 'symbol')
    throw new TypeError(`it holds a ${typeof value}`)
  if (value === undefined) return { $: 'undefined' }
  if (typeof value === 'bigint') return { $: 'bigint', v: `${value}` }
  if (typeof value === 'number' && !isJson(value))
    return { $: 'number', v: Object.is(value, -0) ? '-0' : `${value}` }
  if (typeof value !== 'object' || !value) return value
  if (within.includes(value)) throw new TypeError('it holds itself')

  const inner = (each: unknown): unknown => encode(each, [...within, value])
  if (Array.isArray(value)) return Array.from(value, inner)
  if (value instanceof Uint8Array) return { $: 'bytes', v: nodeBuffer().from(value).toString('base64') }
  if (value instanceof Date) return { $: 'date', v: inner(value.getTime()) }
  if (value instanceof Map) return { $: 'map', v: Array.from(value, inner) }
  if (value instanceof Set) return { $: 'set', v: Array.from(value, inner) }
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON())
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1)
  if (kind !== 'Object') throw new TypeError(`it holds a value of type ${kind}`)
  const entries = Object.entries(value).map(([key, each]) => [key, inner(each)])
  return '$' in value ? { $: 'object', v: entries } : Object.fromEntries(entries)
}

const KINDS: Record<string, (v: never) => unknown> = {
  undefined: () => undefined,
  bigint: BigInt,
  number: Number,
  bytes: (v: string) => nodeBuffer().from(v, 'base64'),
  date: (v: number) => new Date(v),
  map: (v: [unknown, unknown][]) => new Map(v),
  set: (v: unknown[]) => new Set(v),
  object: Object.fromEntries,
}

export function decode(json: unknown): unknown {
  if (typeof json !== 'object' || !json) return json
  if (Array.isArray(json)) return json.map(decode)
  if (!('$' in json))
    return Object.fromEntries(Object.entries(json).map(([key, each]) => [key, decode(each)]))
  const { $: kind, v } = json as Tagged
  if (!Object.hasOwn(KINDS, kind)) throw new TypeError(`A stored value is of the unknown kind '${kind}'`)
  return KINDS[kind]?.(decode(v) as never)
}

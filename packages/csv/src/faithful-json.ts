// JSON for values that are to be stored. `JSON.stringify` makes `{}` of a Map and `null` of NaN, without a word.
import { originalOf } from './original.js'

export interface JsonRules {
  /** Called for each bigint, and may throw to refuse it. */
  checkBigint?(value: bigint): void
}

/** Deeper data takes the slow way, which notices a circle. */
const SHALLOW = 32

/** Whether `JSON.stringify`, which is several times faster, gets the value right. */
function isPlain(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (typeof value !== 'object') return typeof value !== 'bigint'
  if (!value) return true
  if (depth > SHALLOW || originalOf(value)) return false
  if (Array.isArray(value)) return value.every(item => isPlain(item, depth + 1))
  if (Object.getPrototypeOf(value) !== Object.prototype) return false
  const fields = value as Record<string, unknown>
  for (const key in fields) if (!isPlain(fields[key], depth + 1)) return false
  return typeof fields.toJSON !== 'function'
}

function entriesOf(value: object): [string, unknown][] {
  if (value instanceof Map) {
    const keys = [...value.keys()]
    if (keys.some(key => Object(key) === key) || new Set(keys.map(String)).size < keys.length)
      throw new TypeError('it holds a Map whose keys are not distinct as text')
    return keys.map(key => [String(key), value.get(key)])
  }
  const entries = Object.entries(value)
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1)
  const prototype = Object.getPrototypeOf(value)
  const isInstance = prototype && Object.getPrototypeOf(prototype)
  if (tag === 'Error' || (!entries.length && (isInstance || tag !== 'Object')))
    throw new TypeError(`it holds an instance of ${value.constructor?.name || tag}, whose content is hidden`)
  return entries
}

const isList = (value: object): value is Iterable<unknown> =>
  Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value)

function write(value: unknown, rules: JsonRules, parents: readonly object[]): string | undefined {
  if (typeof value === 'bigint') {
    rules.checkBigint?.(value)
    return `${value}`
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw new TypeError(`it holds ${value}`)
  if (typeof value !== 'object' || !value) return JSON.stringify(value)

  const original = originalOf(value)
  if (original) return original.kind === 'json' ? original.text : JSON.stringify(original.text)
  if (value instanceof Date && Number.isNaN(value.getTime())) throw new TypeError('it holds an invalid date')
  if (parents.includes(value)) throw new TypeError('it is circular')
  const path = [...parents, value]
  const isBoxed = [Number, String, Boolean].some(type => value instanceof type)
  const { toJSON } = value as { toJSON?: unknown }
  const form = typeof toJSON === 'function' ? toJSON.call(value) : isBoxed ? value.valueOf() : value
  if (form !== value) return write(form, rules, path)

  if (isList(value)) return `[${Array.from(value, item => write(item, rules, path) ?? 'null')}]`
  const fields = entriesOf(value).flatMap(([key, field]) => {
    const text = write(field, rules, path)
    return text === undefined ? [] : `${JSON.stringify(key)}:${text}`
  })
  return `{${fields}}`
}

/**
 * A bigint is its digits, a Map an object, a Set or a typed array an array, and a value that remembers its original
 * is that. Throws where JSON would lose something, as of NaN or a RegExp.
 */
export function faithfulJson(value: unknown, rules: JsonRules = {}): string {
  const text: string | undefined = isPlain(value, 0) ? JSON.stringify(value) : write(value, rules, [])
  if (text === undefined) throw new TypeError(`it is a ${typeof value}`)
  return text
}

/** An object as text. One whose JSON is a string, such as a Date, a URL or an ObjectId, is that without the quotes. */
export function faithfulText(value: unknown, rules?: JsonRules): string {
  const json = faithfulJson(value, rules)
  return json[0] === '"' ? JSON.parse(json) : json
}

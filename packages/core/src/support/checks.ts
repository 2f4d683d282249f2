import type { ByteSize, Duration } from '../options.js'
import { LONGEST_TIMER, warnOnce } from './host.js'

/** Throws the error for a bad option: its name, what it takes and what it got. */
export function invalid(name: string, takes: string, got: unknown): never {
  throw new TypeError(`${name} must be ${takes}, got ${describe(got)}`)
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`
  return Object(value) === value ? typeof value : String(value)
}

/** Checks that the options are an object, and warns of a key that is an alias or a typo of one of these `names`. */
export function checkOptions(options: unknown, aliases?: Aliases, names?: readonly string[]): void {
  if (Object(options) !== options) invalid('options', 'an object', options)
  if (!aliases) return
  warnOfAliases(options as object, aliases)
  warnOfTypos(options as object, names ?? Object.keys(aliases))
}

/** Checks an option that may be left out. `null` is not left out, so `check` refuses it. */
export function optional<Given, Checked>(
  name: string,
  value: Given | undefined,
  check: (name: string, value: Given, least?: number) => Checked,
  least?: number,
): Checked | undefined {
  return value === undefined ? undefined : check(name, value, least)
}

/** Checks an option that counts things. `Infinity` is a count too. */
export function count(name: string, value: number, least = 1): number {
  const isWhole = Number.isInteger(value) || value === Infinity
  return isWhole && value >= least ? value : invalid(name, `a whole number, ${least} or more`, value)
}

/** Checks an option that is on or off, and may be left out. */
export function flag(name: string, value: boolean | undefined, otherwise = false): boolean {
  if (value === undefined) return otherwise
  return typeof value === 'boolean' ? value : invalid(name, 'a boolean', value)
}

/** Checks an option that must be a function. */
export function callback<F>(name: string, value: F): F {
  return typeof value === 'function' ? value : invalid(name, 'a function', value)
}

/** Checks options that are functions where they are given. */
export function callbacks(options: Record<string, unknown>): void {
  for (const name in options) optional(name, options[name], callback)
}

export function array<T>(name: string, value: unknown): readonly T[] {
  return Array.isArray(value) ? value : invalid(name, 'an array', value)
}

export function abortSignal(name: string, value: AbortSignal): AbortSignal {
  return (value as Partial<AbortSignal>)?.addEventListener ? value : invalid(name, 'an AbortSignal', value)
}

/** Checks an option that lists names, where it is given. */
export function nameList(name: string, value: unknown): void {
  const sound = Array.isArray(value) && value.length && value.every(each => typeof each === 'string')
  if (!sound && value !== undefined) invalid(name, 'one or more names', value)
}

type Units = Record<string, number>

const TIME: Units = {
  ms: 1,
  millisecond: 1,
  s: 1000,
  sec: 1000,
  second: 1000,
  m: 60_000,
  min: 60_000,
  minute: 60_000,
  h: 3_600_000,
  hour: 3_600_000,
  d: 86_400_000,
  day: 86_400_000,
}
const SPACE: Units = { '': 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 1024, mib: 1_048_576, gib: 1_073_741_824 }

/** A number as it is, and text by its unit. Anything else is NaN. */
function quantity(value: number | string, units: Units): number {
  if (typeof value === 'number') return value
  const [, amount, unit = ''] = /^([\d.]+) ?(.*)$/.exec(value) ?? []
  // Rounded, since 2.3 * 1e6 is a little less than 2,300,000.
  return Number((Number(amount) * Number(units[unit.toLowerCase()])).toFixed(3))
}

/** NaN for what is no duration. A unit that is a word may be in the plural. */
export function parseDuration(value: Duration): number {
  return quantity(typeof value === 'string' ? value.replace(/([a-z]{3})s$/i, '$1') : value, TIME)
}

export function toMilliseconds(name: string, value: Duration, least = 0): number {
  const ms = parseDuration(value)
  if ((ms >= least && ms <= LONGEST_TIMER) || ms === Infinity) return ms
  return invalid(name, `${least} or more ms, or text such as '2s', up to 24 days`, value)
}

export function toBytes(name: string, value: ByteSize, least = 1): number {
  const bytes = quantity(value, SPACE)
  return bytes >= least ? bytes : invalid(name, `${least} or more bytes, or text such as '1MB'`, value)
}

// JavaScript lets a wrong option pass unseen. These warn of a key that was plainly meant as an option which is not
// given. Any other key may be somebody else's.

/** For each option, what other libraries call it. */
export type Aliases = Record<string, readonly string[]>

/** For each list of names, the keys that resemble none of them. Every new loader is likely to bring the same. */
const harmless = new WeakMap<object, Set<string>>()

function check(options: object, list: object, resembled: (key: string) => string[], prefix = ''): void {
  let known = harmless.get(list)
  if (!known) {
    known = new Set()
    harmless.set(list, known)
  }
  for (const key in options) {
    if (known.has(key) || Reflect.get(options, key) === undefined) continue
    const names = resembled(key)
    const meant = names.find(name => !(name in options))
    if (meant) warnOnce(`batch ignores the option ${prefix}${key}; use ${prefix}${meant}`)
    if (!names.length) known.add(key)
  }
}

/** `prefix` leads the names in the warning. */
export function warnOfAliases(options: object, aliases: Aliases, prefix = ''): void {
  check(options, aliases, key => Object.keys(aliases).filter(name => aliases[name]?.includes(key)), prefix)
}

/** A key is a typo if it differs from a name in case and underscores, and from a long name in one letter too. */
function warnOfTypos(options: object, names: readonly string[]): void {
  check(options, names, key => (names.includes(key) ? [] : names.filter(name => isTypo(key, name))))
}

function isTypo(key: string, name: string): boolean {
  const typed = key.toLowerCase().replaceAll('_', '')
  const right = name.toLowerCase()
  if (right.length < 7) return typed === right
  let at = 0
  while (at < right.length && typed[at] === right[at]) at++
  const rest = Math.max(typed.length, right.length) - at - 1
  return (
    rest < 1 || (rest <= Math.min(typed.length, right.length) && typed.slice(-rest) === right.slice(-rest))
  )
}

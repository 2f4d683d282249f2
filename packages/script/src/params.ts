import { count, flag, invalid, toBytes, toMilliseconds } from '@batch/core/internal'
import { at, lookUp, type Place, ScriptError } from './errors.js'
import type { Entry } from './ini.js'
import { constant, type Getter } from './values/expression.js'
import { type Env, textOf } from './values/functions.js'
import { parseText, parseValue, typed } from './values/parse.js'
import { Path } from './values/path.js'

/** One value for a parameter: a line of a script, or a default that a program has set. */
export type Given = Entry | (Place & { key: string; value: unknown })

export interface Param<T = unknown> {
  /** For `--list`. */
  readonly shown: string
  /** Takes all that is given for it, perhaps nothing. */
  bind(given: Given[], name: string, env: Env): T
}

export type Params = Record<string, Param>
export type Args<P extends Params> = { [Name in keyof P]: ReturnType<P[Name]['bind']> }

export interface Type<T> {
  readonly name: string
  read(given: Given, env: Env): T
}

/** A type whose value is known before the run. */
function constantType<T>(name: string, check: (key: string, value: never) => T): Type<T> {
  function read(given: Given, env: Env): T {
    if ('value' in given) return check(given.key, given.value as never)
    const { get, readsItem } = parseText(given.text)
    if (readsItem) throw new Error(`${given.key} is settled before the run, so it cannot depend on the item`)
    const value = get(undefined, env)
    if (value === undefined) throw new Error(`${given.key} has no value, as ${given.text} is not set`)
    return check(
      given.key,
      (name === 'text' || name === 'path' ? textOf(value) : typed(textOf(value))) as never,
    )
  }
  return { name, read }
}

/** The words that other .ini files use for true and false, in any case. Anything else stays as it is. */
function toBoolean<T>(value: T): T | boolean {
  if (typeof value !== 'string') return value
  if (/^(true|yes|on)$/i.test(value)) return true
  return /^(false|no|off)$/i.test(value) ? false : value
}

export const text: Type<string> = constantType('text', (key, value) =>
  typeof value === 'string' ? value : invalid(key, 'text', value),
)
export const number: Type<number> = constantType('number', (key, value) =>
  Number.isFinite(value) ? value : invalid(key, 'a number', value),
)
export const boolean: Type<boolean> = constantType('boolean', (key, value) => flag(key, toBoolean(value)))
/** A delimiter or the like. A tab cannot be seen in a script, so `\t` stands for one. */
export const character: Type<string> = parsed('text', given => (given === '\\t' ? '\t' : given))
/** A character, or `false` for none. */
export const characterOrNone: Type<string | false> = {
  name: 'text or false',
  read(given, env) {
    if ('value' in given && given.value === false) return false
    const found = character.read(given, env)
    return toBoolean(found) === false ? false : found
  },
}
export const duration: Type<number> = constantType('duration', toMilliseconds)
export const bytes: Type<number> = constantType('size', (key, value) => toBytes(key, value, 0))
export const path: Type<Path> = constantType('path', (_, value) => new Path(value))
/** Worked out for each item. */
export const value: Type<Getter> = {
  name: 'value',
  read: given => ('value' in given ? constant(given.value) : parseValue(given.text)).get,
}

function toWhole(key: string, given: unknown, least = 1): number {
  return count(key, given === 'Infinity' ? Infinity : (given as number), least)
}

export function whole(least: number): Type<number> {
  return constantType('number', (key, given) => toWhole(key, given, least))
}

const isAuto = (given: unknown): boolean => typeof given === 'string' && given.toLowerCase() === 'auto'

/** A size or a concurrency that core can find. */
export const tunable: Type<number | 'auto'> = constantType('number or auto', (key, given: unknown) => {
  if (isAuto(given)) return 'auto'
  const isNumber = typeof given === 'number' || given === 'Infinity'
  return isNumber ? toWhole(key, given) : invalid(key, 'a whole number or auto', given)
})

/** A size or a concurrency of a step that sends no batches, and so has nothing to measure. */
export const fixed: Type<number> = constantType('number', (key, given) => {
  if (isAuto(given))
    throw new Error(`${key} must be a number here; auto works in [dispatch], which sends batches`)
  return toWhole(key, given)
})

export function oneOf<const Word extends string>(...words: Word[]): Type<Word> {
  return constantType(
    words.join('|'),
    (key, given: unknown) =>
      words.find(word => word.toLowerCase() === `${given}`.toLowerCase()) ??
      invalid(key, words.join(' or '), given),
  )
}

/** Text that is turned into something else. */
export function parsed<T>(name: string, parse: (text: string) => T): Type<T> {
  return { name, read: (given, env) => parse(text.read(given, env)) }
}

/** A parameter that may be given many times. */
export function list<T>(type: Type<T>, least = 1): Param<T[]> {
  return {
    shown: `${type.name}, ${least ? 'required, ' : ''}may repeat`,
    bind(given, name, env) {
      if (given.length < least) throw new Error(`${name} is missing`)
      return given.map(each => at(each, () => type.read(each, env)))
    },
  }
}

function single<T>(type: Type<T>, least: number, note: string, fallback?: T): Param<T> {
  return {
    shown: type.name + note,
    bind(given, name, env) {
      if (given[1]) throw new ScriptError(given[1], `${name} is given twice`)
      return list(type, least).bind(given, name, env)[0] ?? (fallback as T)
    },
  }
}

export const required = <T>(type: Type<T>): Param<T> => single(type, 1, ', required')

export function optional<T>(type: Type<T>): Param<T | undefined>
export function optional<T>(type: Type<T>, fallback: T): Param<T>
export function optional<T>(type: Type<T>, fallback?: T): Param<T> {
  return single(type, 0, fallback === undefined ? '' : `, default ${JSON.stringify(fallback)}`, fallback)
}

/** What is given for a step, checked against what it takes. */
export function bindAll(params: Params, own: Given[], defaults: Given[], env: Env): Args<Params> {
  for (const given of [...own, ...defaults]) at(given, () => lookUp('parameter', given.key, params))
  const givenFor = (name: string): Given[] =>
    (own.some(({ key }) => key === name) ? own : defaults).filter(({ key }) => key === name)
  return Object.fromEntries(
    Object.entries(params).map(([name, param]) => [name, param.bind(givenFor(name), name, env)]),
  )
}

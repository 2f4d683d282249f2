import { isDeepStrictEqual } from 'node:util'
import { invalid, isLongInteger, stringifyJson } from '@batch/core/internal'
import { type Path, pick } from './path.js'

export type Env = Record<string, unknown>

/** Each argument is a path, or a list of them. */
type Paths = (Path | Path[])[]

export interface ValueFunction {
  /** The fewest and most arguments. */
  takes: [least: number, most: number]
  /** How many of the first arguments are paths. Where all are, a list of paths may stand for one. */
  paths?: number
  /** It ignores its subject. */
  standsAlone?: boolean
  /** The subject is the item, or in a chain what the call before has given. */
  call(subject: never, args: never, env: Env): unknown
}

export const isNumber = (value: unknown): boolean => typeof value === 'bigint' || Number.isFinite(value)

export const isNumeric = (value: unknown): boolean =>
  typeof value === 'string' ? /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) : isNumber(value)

/** Of a value that is numeric. An integer beyond 2⁵³ is a bigint, so that it keeps its digits. */
export function toNumber(value: unknown): number | bigint {
  if (typeof value === 'bigint') return value
  return typeof value === 'string' && isLongInteger(value) ? BigInt(value) : Number(value)
}

/** A number and a bigint are equal where their values are. */
function isEqual(one: unknown, other: unknown): boolean {
  const widened = (value: unknown): unknown => (Number.isInteger(value) ? BigInt(value as number) : value)
  return typeof one === typeof other ? isDeepStrictEqual(one, other) : widened(one) === widened(other)
}

export const textOf = (value: unknown): string =>
  typeof value === 'object' ? stringifyJson(value) : `${value}`

/** A missing subject stays missing. */
function present(least: number, most: number, call: ValueFunction['call']): ValueFunction {
  return {
    takes: [least, most],
    call: (subject, args, env) =>
      subject === undefined || subject === null ? subject : call(subject, args, env),
  }
}

const onText = (arity: number, call: (text: string, argument: string) => unknown): ValueFunction =>
  present(arity, arity, (subject, [argument]: unknown[]) => call(textOf(subject), textOf(argument ?? '')))

const orElse = (value: unknown, fallback: unknown): unknown => (value === undefined ? fallback : value)

export const FUNCTIONS: Record<string, ValueFunction> = {
  get: {
    takes: [1, 2],
    paths: 1,
    call: (subject, [path, fallback]: [Path, unknown]) => orElse(path.get(subject), fallback),
  },
  pick: {
    takes: [1, Infinity],
    paths: Infinity,
    call: (subject, paths: Paths) => pick(subject, paths.flat()),
  },
  omit: {
    takes: [1, Infinity],
    paths: Infinity,
    call: (subject, paths: Paths) => paths.flat().reduce<unknown>((rest, path) => path.remove(rest), subject),
  },
  self: { takes: [0, 0], call: subject => subject },
  env: {
    takes: [1, 2],
    standsAlone: true,
    call: (_, [name, fallback]: [string, unknown], env) => orElse(env[name], fallback),
  },
  fix: {
    takes: [1, Infinity],
    standsAlone: true,
    call: (_, all: unknown[]) => (all.length > 1 ? [...all] : all[0]),
  },
  isEqual: { takes: [1, 1], call: (subject, [other]: unknown[]) => isEqual(subject, other) },
  size: present(0, 0, subject => (typeof subject === 'string' ? [...subject] : Object.keys(subject)).length),
  join: present(1, 1, (list: unknown, [separator]: unknown[]) =>
    Array.isArray(list)
      ? list.map(each => textOf(each ?? '')).join(textOf(separator))
      : invalid('What is joined', 'a list', list),
  ),
  split: onText(1, (text, separator) => text.split(separator)),
  append: onText(1, (text, end) => text + end),
  prepend: onText(1, (text, start) => start + text),
  trim: onText(0, text => text.trim()),
  toLower: onText(0, text => text.toLowerCase()),
  toUpper: onText(0, text => text.toUpperCase()),
  toString: onText(0, text => text),
  toNumber: present(0, 0, value =>
    isNumeric(value) ? toNumber(value) : invalid('What toNumber is given', 'a number', value),
  ),
}

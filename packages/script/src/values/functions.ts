import { isDeepStrictEqual } from 'node:util'
import { invalid } from '@batch/core/internal'
import { type Path, pick } from './path.js'

export type Env = Record<string, unknown>

export interface ValueFunction {
  /** The fewest and most arguments. */
  takes: [least: number, most: number]
  /** How many of the first arguments are paths. */
  paths?: number
  /** It ignores its subject. */
  standsAlone?: boolean
  /** The subject is the item, or in a chain what the call before has given. */
  call(subject: never, args: never, env: Env): unknown
}

export const isNumeric = (value: unknown): boolean =>
  typeof value === 'string'
    ? /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value)
    : Number.isFinite(value)

export const textOf = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : `${value}`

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

export const FUNCTIONS: Record<string, ValueFunction> = Object.fromEntries<ValueFunction>([
  [
    'get',
    {
      takes: [1, 2],
      paths: 1,
      call: (subject, args: [Path, unknown]) => orElse(args[0].get(subject), args[1]),
    },
  ],
  ['pick', { takes: [1, Infinity], paths: Infinity, call: pick }],
  [
    'omit',
    {
      takes: [1, Infinity],
      paths: Infinity,
      call: (subject, paths: Path[]) => paths.reduce<unknown>((rest, path) => path.remove(rest), subject),
    },
  ],
  ['self', { takes: [0, 0], call: subject => subject }],
  [
    'env',
    {
      takes: [1, 2],
      standsAlone: true,
      call: (_, args: [string, unknown], env) => orElse(env[args[0]], args[1]),
    },
  ],
  [
    'fix',
    {
      takes: [1, Infinity],
      standsAlone: true,
      call: (_, all: unknown[]) => (all.length > 1 ? [...all] : all[0]),
    },
  ],
  ['isEqual', { takes: [1, 1], call: (subject, [other]: unknown[]) => isDeepStrictEqual(subject, other) }],
  [
    'size',
    present(0, 0, subject => (typeof subject === 'string' ? [...subject] : Object.keys(subject)).length),
  ],
  [
    'join',
    present(1, 1, (list: unknown, [separator]: unknown[]) =>
      Array.isArray(list)
        ? list.map(each => textOf(each ?? '')).join(textOf(separator))
        : invalid('What is joined', 'a list', list),
    ),
  ],
  ['split', onText(1, (text, separator) => text.split(separator))],
  ['append', onText(1, (text, end) => text + end)],
  ['prepend', onText(1, (text, start) => start + text)],
  ['trim', onText(0, text => text.trim())],
  ['toLower', onText(0, text => text.toLowerCase())],
  ['toUpper', onText(0, text => text.toUpperCase())],
  ['toString', onText(0, text => text)],
  [
    'toNumber',
    present(0, 0, value =>
      isNumeric(value) ? Number(value) : invalid('What toNumber is given', 'a number', value),
    ),
  ],
])

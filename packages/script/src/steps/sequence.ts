import type { Limits } from '@batch/core'
import { checkLimits, stringifyJson } from '@batch/core/internal'
import {
  type Args,
  boolean,
  bytes,
  duration,
  fixed,
  list,
  oneOf,
  optional,
  required,
  text,
  value,
  whole,
} from '../params.js'
import { type Env, textOf } from '../values/functions.js'
import { mapping, perItem } from './per-item.js'
import { type Step, step } from './step.js'

const GROUP = {
  length: optional(fixed),
  size: optional(fixed),
  bytes: optional(bytes),
  sizeOf: optional(value),
  overhead: optional(bytes),
  oversize: optional(oneOf('error', 'alone')),
  every: optional(duration),
  idle: optional(duration),
  flushWhen: list(value, 0),
  splitBefore: optional(value),
  key: optional(value),
  maxKeys: optional(whole(1)),
}

/** As text, so that equal lists and objects are one key. */
const keyText = (key: unknown): string | undefined => (key === undefined ? key : stringifyJson(key))

function toLimits(
  { length, sizeOf, flushWhen, splitBefore, key, ...rest }: Args<typeof GROUP>,
  env: Env,
): Limits<unknown> {
  return {
    ...rest,
    size: length ?? rest.size,
    sizeOf: sizeOf && (item => sizeOf(item, env) as number),
    flushWhen: flushWhen.length ? items => flushWhen.some(test => test(items.at(-1), env)) : undefined,
    splitBefore: splitBefore && (item => !!splitBefore(item, env)),
    key: key && (item => keyText(key(item, env))),
  }
}

const concat = step(
  'Joins all the items into one text',
  { beginWith: optional(text, ''), joinWith: optional(text, ''), endWith: optional(text, '') },
  ({ beginWith, joinWith, endWith }) =>
    items => {
      const decoder = new TextDecoder('utf-8', { fatal: true })
      const asText = (item: unknown): string =>
        item instanceof Uint8Array ? decoder.decode(item, { stream: true }) : textOf(item)
      return items.map(asText).accumulate<string, string>({
        start: () => beginWith,
        add: (joined, part, _, index) => joined + (index ? joinWith : '') + part,
        end: (joined, emit) => emit(joined + decoder.decode() + endWith),
      })
    },
)

const remove = perItem(
  'Leaves out the items for which every test holds, or with reverse all the others',
  { test: list(value), reverse: optional(boolean, false) },
  ({ test: tests, reverse }) =>
    ({ env }) => ({
      each(item, emit) {
        const matches = tests.every(test => test(item, env))
        if (matches === reverse) emit(item)
      },
    }),
)

const LENGTH = { length: required(whole(0)) }

export const SEQUENCE_STEPS: Record<string, Step> = {
  group: step("Gathers items into lists, by core's limits; length is size", GROUP, args => {
    checkLimits(toLimits(args, {}))
    return (items, { env }) => items.batch(toLimits(args, env))
  }),
  ungroup: step(
    'Gives the items of each list',
    {},
    () => items => items.flatMap(item => (Array.isArray(item) ? item : [item])),
  ),
  concat,
  remove,
  shift: step('Keeps the first item, and ends', {}, () => items => items.take(1)),
  truncate: step('Keeps the first items, and ends', LENGTH, args => items => items.take(args.length)),
  ignore: step('Leaves out the first items', LENGTH, args => items => items.drop(args.length)),
  transit: mapping('Passes each item on', {}, () => item => item),
}

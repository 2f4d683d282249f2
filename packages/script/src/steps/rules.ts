import { invalid } from '@batch/core/internal'
import { lookUp } from '../nearest.js'
import { isNumeric, textOf } from '../values/functions.js'

/** Gives what a value must be, if it is not that. */
export type Check = (value: unknown) => string | undefined

type Rule = (
  argument: string | undefined,
  asNumber: boolean,
) => [wanted: string, test: (value: never) => boolean]

function bound(wording: string, holds: (size: number, limit: number) => boolean): Rule {
  return (argument, asNumber) => {
    const limit = isNumeric(argument)
      ? Number(argument)
      : invalid('A bound', 'a number, as in min:1', argument)
    const sizeOf = (value: string): number =>
      asNumber || typeof value === 'number' ? Number(value) : [...Object(value)].length
    return [
      `${wording} ${limit}`,
      (value: string) =>
        (Symbol.iterator in Object(value) || isNumeric(value)) && holds(sizeOf(value), limit),
    ]
  }
}

const matching = (pattern: RegExp) => (value: unknown) =>
  typeof value !== 'object' && `${value}`.search(pattern) >= 0

const RULES: Record<string, Rule> = {
  required: () => ['given', () => true],
  string: () => ['text', value => typeof value === 'string'],
  number: () => ['a number', Number.isFinite],
  numeric: () => ['a number', isNumeric],
  integer: () => ['a whole number', value => isNumeric(value) && Number.isInteger(Number(value))],
  boolean: () => ['true or false', value => typeof value === 'boolean'],
  array: () => ['a list', Array.isArray],
  object: () => ['an object', value => typeof value === 'object' && !Array.isArray(value)],
  email: () => ['an email address', matching(/^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/)],
  url: () => ['a web address', value => matching(/^https?:\/\//i)(value) && URL.canParse(value)],
  min: bound('at least', (size, limit) => size >= limit),
  max: bound('at most', (size, limit) => size <= limit),
  in(argument) {
    const words = (argument ?? invalid('in', 'followed by a list, as in in:a,b', argument)).split(',')
    return [`one of ${argument}`, value => words.some(word => word.trim() === textOf(value))]
  },
  regex(argument) {
    const [, source = '', flags] =
      /^\/(.+)\/(\w*)$/.exec(argument ?? '') ?? invalid('regex', 'as in regex:/^a/', argument)
    return [`a match for ${argument}`, matching(new RegExp(source, flags))]
  },
}

/** Reads rules such as `required|integer|min:1`. Since a regex may hold `|`, it stands last. */
export function toCheck(text: string): Check {
  const parts = (text.match(/\s*regex:.*|[^|]+/gs) ?? ['']).map(part => part.trim().split(/:(.*)/s))
  const has = (wanted: string): boolean => parts.some(([name]) => name === wanted)
  const asNumber = has('numeric') || has('integer')
  const tests = parts.map(([name = '', argument]) => lookUp('rule', name, RULES)(argument, asNumber))
  const isRequired = has('required')
  return value => {
    if (value === undefined || value === null || value === '') return isRequired ? 'given' : undefined
    return tests.find(([, test]) => !test(value as never))?.[0]
  }
}

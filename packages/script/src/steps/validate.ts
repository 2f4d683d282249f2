import { invalid } from '@batch/core/internal'
import { lookUp, preview } from '../errors.js'
import { list, parsed, path } from '../params.js'
import { isNumber, isNumeric, textOf, toNumber } from '../values/functions.js'
import type { Path } from '../values/path.js'
import { perItem } from './per-item.js'
import { paired, type Step } from './step.js'

/** Gives what a value must be, if it is not that. */
type Check = (value: unknown) => string | undefined

type Rule = (
  argument: string | undefined,
  asNumber: boolean,
) => [wanted: string, test: (value: never) => boolean]

function bound(wording: string, holds: (size: number | bigint, limit: number | bigint) => boolean): Rule {
  return (argument, asNumber) => {
    const limit = isNumeric(argument)
      ? toNumber(argument)
      : invalid('A bound', 'a number, as in min:1', argument)
    const sizeOf = (value: string): number | bigint =>
      asNumber || isNumber(value) ? toNumber(value) : [...Object(value)].length
    return [
      `${wording} ${limit}`,
      (value: string) =>
        (Symbol.iterator in Object(value) || isNumeric(value)) && holds(sizeOf(value), limit),
    ]
  }
}

const isWhole = (number: number | bigint): boolean => typeof number === 'bigint' || Number.isInteger(number)

const matching = (pattern: RegExp) => (value: unknown) =>
  typeof value !== 'object' && `${value}`.search(pattern) >= 0

const RULES: Record<string, Rule> = {
  required: () => ['given', () => true],
  string: () => ['text', value => typeof value === 'string'],
  number: () => ['a number', isNumber],
  numeric: () => ['a number', isNumeric],
  integer: () => ['a whole number', value => isNumeric(value) && isWhole(toNumber(value))],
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

/** One `rule` of a script. */
interface RuleLine {
  check: Check
  /** It has `numeric` or `integer`. */
  isForNumbers: boolean
  /** Set if it has `min` or `max`, and does not say of what. Takes them for bounds of a number. */
  checkAsNumber: Check | undefined
}

/** Reads rules such as `required|integer|min:1`. Since a regex may hold `|`, it stands last. */
function readRules(text: string): RuleLine {
  const parts = (text.match(/\s*regex:.*|[^|]+/gs) ?? ['']).map(part => part.trim().split(/:(.*)/s))
  const has = (...wanted: string[]): boolean => parts.some(([name = '']) => wanted.includes(name))
  const isRequired = has('required')

  function toCheck(asNumber: boolean): Check {
    const tests = parts.map(([name = '', argument]) => lookUp('rule', name, RULES)(argument, asNumber))
    return value => {
      if (value === undefined || value === null || value === '') return isRequired ? 'given' : undefined
      const [wanted, test] = tests.find(([, test]) => !test(value as never)) ?? []
      return test === isNumber && isNumeric(value)
        ? `${wanted} (for text of one, use the rule numeric)`
        : wanted
    }
  }

  const isForNumbers = has('numeric', 'integer')
  const isOnlyBounds =
    has('min', 'max') && parts.every(([name = '']) => ['min', 'max', 'required'].includes(name))
  return {
    check: toCheck(isForNumbers),
    isForNumbers,
    checkAsNumber: isOnlyBounds ? toCheck(true) : undefined,
  }
}

function anyOf(lines: RuleLine[]): Check {
  return value => {
    const wanted = lines.map(({ check }) => check(value))
    return wanted.every(Boolean) ? [...new Set(wanted)].join(' or ') : undefined
  }
}

/** The rules for one path are alternatives, except that bare bounds beside a rule for numbers hold for every number. */
function combineRules(lines: RuleLine[]): Check {
  const any = anyOf(lines)
  const bounds = lines.flatMap(({ checkAsNumber }) => checkAsNumber ?? [])
  if (!bounds.length || !lines.some(({ isForNumbers }) => isForNumbers)) return any
  const forNumbers = [anyOf(lines.filter(({ checkAsNumber }) => !checkAsNumber)), ...bounds]
  return value => (isNumeric(value) ? forNumbers.map(check => check(value)).find(Boolean) : any(value))
}

function toValidator(pairs: [Path, RuleLine][]): (item: unknown) => string | undefined {
  const fields = new Map<string, [Path, RuleLine[]]>()
  for (const [path, line] of pairs)
    fields.set(path.text, [path, [...(fields.get(path.text)?.[1] ?? []), line]])
  const checks = [...fields.values()].map(([path, lines]) => ({ path, check: combineRules(lines) }))
  return item => {
    for (const { path, check } of checks) {
      const value = path.get(item)
      const wanted = check(value)
      if (wanted) return `${path.text} must be ${wanted}, got ${preview(value)}`
    }
    return undefined
  }
}

export const validate: Step = perItem(
  'Passes on the items that keep the rules',
  { path: list(path), rule: list(parsed('rules', readRules)) },
  (args, { label }) => {
    const firstFault = toValidator(paired(args.path, args.rule, 'rule'))
    return ({ errors, run }) => ({
      each(item, emit, index) {
        const fault = firstFault(item)
        if (!fault) emit(item)
        else if (errors) throw new TypeError(fault)
        else {
          console.error(`${label} left out item ${index + 1}: ${fault}`)
          run.leaveOut([{ item, error: new TypeError(fault), step: label }])
        }
      },
    })
  },
)

// From the server's text to the values that pg gives, which remember that text wherever they hold less.
import { isDeepStrictEqual } from 'node:util'
import { faithfulJson, type Original, remember } from '@batch/csv/internal'
import type { ClientBase } from 'pg'
import { fromJson, hasFragileNumber } from '../sql/json-columns.js'
import { toInteger } from '../sql/query.js'

/** The types that need care, by the numbers that the catalog has always given them and their arrays. */
const TYPES = {
  bigint: [20, 1016],
  json: [114, 199, 3802, 3807],
  day: [1082, 1182],
  wallTime: [1114, 1115],
  instant: [1184, 1185],
  interval: [1186, 1187],
  shape: [600, 1017, 718],
  decimals: [1021, 1022, 1231],
}
const TEXT_ARRAY = 1009
const JSON_ARRAYS = [199, 3807]

type Family = keyof typeof TYPES
type Parser = (text: string) => unknown
/** Improves on the value that pg, or a parser that the user has given it, has made of the text. */
type Refiner = (value: unknown, text: string) => unknown

const familyOf = (type: number): Family | undefined =>
  (Object.keys(TYPES) as Family[]).find(family => TYPES[family].includes(type))

export const isJson = (type: number): boolean => familyOf(type) === 'json' && !JSON_ARRAYS.includes(type)

/** Whether pg can read the type only in the server's default style. */
export const needsDefaultStyle = (type: number): boolean =>
  ['day', 'wallTime', 'instant', 'interval'].includes(familyOf(type) ?? '')

const asDate =
  (kind: Original['kind']): Refiner =>
  (value, text) =>
    value instanceof Date ? remember(value, { kind, text }) : value

/** Microseconds, and the years that a Date has not got or that pg takes for the 1900s on the way. */
const BEYOND_A_DATE = /\.\d{4}|^00|^\d{6}/

function asInstant(value: unknown, literal: string): unknown {
  if (!(value instanceof Date) || !BEYOND_A_DATE.test(literal)) return value
  const fraction = (/\.\d+/.exec(literal)?.[0] ?? '.').padEnd('.123456'.length, '0')
  const text = value.toJSON()?.replace(/\.\d+/, fraction) ?? literal
  return remember(value, { kind: 'instant', text, literal })
}

function asJson(value: unknown, text: string): unknown {
  // A parser of the user's own gives something else, and has the last word.
  return hasFragileNumber(text) && isDeepStrictEqual(value, JSON.parse(text)) ? fromJson(text) : value
}

/** A point or an interval is an object, which the server does not take back as JSON. */
function asObject(value: unknown, literal: string): unknown {
  if (typeof value !== 'object' || !value) return value
  const text = JSON.stringify(value, (_, field) =>
    typeof field === 'number' && !Number.isFinite(field) ? `${field}` : field,
  )
  return remember(value, { kind: 'json', text, literal })
}

/** `{1.10,NULL,NaN}` is `[1.10,null,"NaN"]`. */
function asDecimals(value: unknown, literal: string): unknown {
  if (!Array.isArray(value)) return value
  const text = literal
    .slice(literal.indexOf('{'))
    .replaceAll('{', '[')
    .replaceAll('}', ']')
    .replaceAll('NULL', 'null')
    .replace(/NaN|-?Infinity/g, '"$&"')
  return remember(value, { kind: 'json', text, literal })
}

const REFINERS: Record<Family, Refiner> = {
  bigint: toInteger,
  json: asJson,
  day: asDate('day'),
  wallTime: asDate('wallTime'),
  instant: asInstant,
  interval: asObject,
  shape: asObject,
  decimals: asDecimals,
}

/** `texts` has the shape of the array. It tells a dimension from an element that is a JSON array. */
function refineElements(value: unknown, texts: unknown, refine: Refiner): unknown {
  if (typeof texts === 'string') return refine(value, texts)
  if (!Array.isArray(texts) || !Array.isArray(value)) return value
  return value.map((element, at) => refineElements(element, texts[at], refine))
}

function elementsAsJson(value: unknown, texts: unknown, family: Family): string {
  if (Array.isArray(texts))
    return `[${texts.map((text, at) => elementsAsJson((value as unknown[])[at], text, family))}]`
  if (family === 'json' && typeof texts === 'string' && hasFragileNumber(texts)) return texts
  // The date `infinity` is a number.
  return faithfulJson(typeof value === 'number' && !Number.isFinite(value) ? texts : value)
}

/** Builds on the connection's own parser, so that one which the user has set still counts. */
export function parserFor(type: number, connection: ClientBase): Parser {
  const parsers = connection as unknown as { getTypeParser(type: number, format: 'text'): Parser }
  const parse = parsers.getTypeParser(type, 'text')
  const family = familyOf(type)
  if (!family) return parse
  const refine = REFINERS[family]
  if (isJson(type) || ['bigint', 'shape', 'decimals'].includes(family))
    return text => refine(parse(text), text)

  const split = parsers.getTypeParser(TEXT_ARRAY, 'text')
  return literal => {
    const value = parse(literal)
    if (!Array.isArray(value)) return family === 'json' ? value : refine(value, literal)
    const texts = split(literal)
    const elements = refineElements(value, texts, refine) as unknown[]
    return remember(elements, { kind: 'json', text: elementsAsJson(elements, texts, family), literal })
  }
}

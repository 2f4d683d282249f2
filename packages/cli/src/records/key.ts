import { isUtf8 } from 'node:buffer'
import { quoteNumbers, stringifyJson, withoutMark } from '@batch/core/internal'
import type { InputFlags } from '../flags/table.js'
import { BadLine } from '../process/exit.js'
import { checkLine, LONGEST_PARSED, parseLine } from './json.js'
import { textAt } from './json-text.js'
import { decode, joinedTextOf, type Span, textOf } from './span.js'

export interface KeyOf {
  /** Gives a line's key, which is empty for a line that has none. Throws `BadLine`. */
  (line: Span): string
  /** The keys of several lines, unchecked, where they can be found at once. */
  all?(span: Span): string[] | undefined
}

/** Well within what a system lets one environment variable hold. */
const LONGEST_KEY = 4096

/** The first group that has matched, or the match of a pattern that has no group. */
function matchOf(pattern: RegExp, text: string): string {
  const match = pattern.exec(text)
  if (!match || match.length === 1) return match?.[0] ?? ''
  return match.find((group, at) => at && group !== undefined) ?? ''
}

function matchKey(pattern: RegExp, bytes: Buffer): string {
  const key = matchOf(pattern, bytes.toString())
  if (key.includes('\ufffd') && !isUtf8(bytes)) throw new BadLine('has a key that is not UTF-8')
  return key
}

function fieldKey(path: string[], text: string): string {
  if (text.startsWith('\ufeff') && !text.trim()) return ''
  if (text.length > LONGEST_PARSED) return longLineKey(path, withoutMark(text))
  const pick = (json: string): unknown =>
    path.reduce(
      (value, name) =>
        Object(value) === value && Object.hasOwn(value as object, name)
          ? Reflect.get(value as object, name)
          : null,
      parseLine(json),
    )
  let value = pick(text)
  // Read again as text, or two long fractions could round to one key.
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    value = pick(quoteNumbers(text, () => true))
  }
  return typeof value === 'string' ? value : value === null ? '' : stringifyJson(value)
}

/** Parses only the field of a long line. */
function longLineKey(path: string[], text: string): string {
  checkLine(text)
  const field = textAt(text, path) ?? 'null'
  // A field that is itself so long goes on as it is, to be refused as a key.
  return field.length > LONGEST_PARSED ? field : fieldKey([], field)
}

export function checkKey(key: string): string {
  if (key.includes('\0')) throw new BadLine('has a key with a NUL byte, which BATCH_KEY cannot hold')
  if (key.length > LONGEST_KEY) throw new BadLine(`has a key of more than ${LONGEST_KEY} characters`)
  return key
}

export function chooseKey({ key, keyField, delimiter }: InputFlags): KeyOf | undefined {
  if (!key && !keyField) return undefined
  const path = keyField?.split('.') ?? []
  const keyOf: KeyOf = line => {
    const bytes = textOf(line, delimiter)
    if (!bytes) return ''
    return checkKey(key ? matchKey(key, bytes) : fieldKey(path, decode(bytes, 'JSON')))
  }
  if (key)
    keyOf.all = span => {
      const lines = joinedTextOf(span, delimiter)?.split(delimiter)
      // A CSV may end its lines with CR alone.
      return lines?.length === span.count ? lines.map(text => matchOf(key, text)) : undefined
    }
  return keyOf
}

import { parseJson, withoutMark } from '@batch/core/internal'
import { BadLine } from '../process/exit.js'
import type { Format } from './format.js'
import { checkJson, textAt } from './json-text.js'
import { decode, joinedTextOf, recordsOf, type Span, textOf } from './span.js'

/** The elements of several records are kept as bytes, since the garbage collector would copy a long string about. */
type Json = string | Buffer

/** A span keeps its elements once they are made. */
interface Elements extends Span {
  json?: Json | undefined
  /** Under `--send`: what is sent of this single record. */
  field?: string | undefined
}

/** What `--send` and `--body` make of the array. */
export interface ArrayShape {
  /** The path of the one field that is sent of each record. */
  field?: readonly string[] | undefined
  /** The text before the array, and after it. */
  around?: readonly [string, string] | undefined
}

/** The values of a longer text could fill a small heap. */
export const LONGEST_PARSED: number = 2 ** 20

function readLine<R>(text: string, read: (text: string) => R): R {
  try {
    return read(text)
  } catch (error) {
    throw new BadLine(`is not valid JSON: ${(error as Error).message}`)
  }
}

export const parseLine = (text: string): unknown => readLine(text, parseJson)

export function checkLine(text: string): void {
  readLine(text, text.length > LONGEST_PARSED ? checkJson : JSON.parse)
}

/** One JSON array on stdin. `toJson` gives a span's elements with commas between them, or undefined if not admitted. */
export function arrayFormat(
  argv: readonly string[],
  toJson: (span: Span) => Json | undefined,
  { field, around: [before, after] = ['', ''] }: ArrayShape,
): Format {
  function jsonOf(span: Elements): Json | undefined {
    span.json ??= toJson(span)
    return span.json
  }
  function sentOf(span: Elements): Json | undefined {
    const json = jsonOf(span)
    if (!field || json === undefined) return json
    span.field ??= textAt(`${json}`, field)
    if (span.field === undefined) throw new BadLine(`has no field '${field.join('.')}' for --send`)
    return span.field
  }
  const admit = (span: Span): boolean => sentOf(span) !== undefined
  return {
    admit,
    admitAll: span => !field && admit(span),
    // Each element is followed by a comma or the closing bracket. There is no newline, so that `--bytes` can be
    // a server's cap as it stands.
    limits: {
      sizeOf: span => Buffer.byteLength(sentOf(span) as Json) + 1,
      overhead: Buffer.byteLength(before + after) + 1,
    },
    build: spans => ({
      argv,
      stdin: toArray(spans.map(sentOf) as Json[], before, after),
      records: () => spans.flatMap(recordsOf).map(record => `${jsonOf(record)}`),
    }),
  }
}

function toArray(elements: readonly Json[], before: string, after: string): Buffer[] {
  const pieces: Buffer[] = []
  let text = `${before}[`
  for (const [at, json] of elements.entries()) {
    if (at) text += ','
    if (typeof json === 'string') text += json
    else {
      pieces.push(Buffer.from(text), json)
      text = ''
    }
  }
  return [...pieces, Buffer.from(`${text}]${after}`)]
}

/** Lines as strings, or with `areJson` as the JSON that they are, untouched. */
export function jsonFormat(
  argv: readonly string[],
  delimiter: string,
  areJson: boolean,
  shape: ArrayShape,
): Format {
  const hex = delimiter.charCodeAt(0).toString(16).padStart(2, '0')
  const needsEscape = new RegExp(`["\\\\\\x00-\\x1f](?<!\\x${hex})`)
  // V8 replaces a pattern's matches in one copy, but a string's by joining a piece for each.
  const delimiters = new RegExp(`\\x${hex}`, 'g')

  function ofOne(record: Span): string | undefined {
    const bytes = textOf(record, delimiter)
    if (!bytes) return undefined
    const whole = decode(bytes, 'JSON')
    // Under another delimiter, a byte-order mark may be part of a file's name.
    const text = areJson || delimiter === '\n' ? withoutMark(whole) : whole
    if (text !== whole && !text.trim()) return undefined
    if (!areJson) return JSON.stringify(text)
    checkLine(text)
    return text
  }

  function ofSeveral(span: Span): string | undefined {
    const text = joinedTextOf(span, delimiter)
    if (text === undefined || text.includes('\ufeff')) return undefined
    if (!areJson && !needsEscape.test(text)) return `"${text.replace(delimiters, '","')}"`
    const lines = text.split(delimiter)
    if (!areJson) return JSON.stringify(lines).slice(1, -1)
    return lines.every(isJson) ? lines.join() : undefined
  }

  return arrayFormat(
    argv,
    span => {
      if (span.count === 1) return ofOne(span)
      const json = ofSeveral(span)
      return json && Buffer.from(json)
    },
    shape,
  )
}

function isJson(text: string): boolean {
  try {
    checkLine(text)
    return true
  } catch {
    return false
  }
}

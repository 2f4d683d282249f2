import { parseJson, withoutMark } from '@batch/core/internal'
import { decode, joinedTextOf, type Span, textOf } from '../../input/span.js'
import { BadLine } from '../../report/exit.js'
import type { Format } from './format.js'

/** A span keeps its elements once they are made. */
interface Elements extends Span {
  json?: string | undefined
}

export function parseLine(text: string): unknown {
  try {
    return parseJson(text)
  } catch (error) {
    throw new BadLine(`is not valid JSON: ${(error as Error).message}`)
  }
}

/** One JSON array on stdin. `toJson` gives a span's elements with commas between them, or undefined if not admitted. */
export function arrayFormat(argv: readonly string[], toJson: (span: Span) => string | undefined): Format {
  function jsonOf(span: Elements): string | undefined {
    span.json ??= toJson(span)
    return span.json
  }
  const admit = (span: Span): boolean => jsonOf(span) !== undefined
  return {
    admit,
    admitAll: admit,
    // Each element is followed by a comma or the closing bracket. There is no newline, so that `--bytes` can be
    // a server's cap as it stands.
    limits: { sizeOf: span => Buffer.byteLength(jsonOf(span) as string) + 1, overhead: 1 },
    build: spans => ({ argv, stdin: [Buffer.from(`[${spans.map(jsonOf).join()}]`)] }),
  }
}

/** Lines as strings, or with `areJson` as the JSON that they are, untouched. */
export function jsonFormat(argv: readonly string[], delimiter: string, areJson: boolean): Format {
  const hex = delimiter.charCodeAt(0).toString(16).padStart(2, '0')
  const needsEscape = new RegExp(`["\\\\\\x00-\\x1f](?<!\\x${hex})`)

  function ofOne(record: Span): string | undefined {
    const bytes = textOf(record, delimiter)
    if (!bytes) return undefined
    const whole = decode(bytes, 'JSON')
    // Under another delimiter, a byte-order mark may be part of a file's name.
    const text = areJson || delimiter === '\n' ? withoutMark(whole) : whole
    if (text !== whole && !text.trim()) return undefined
    if (!areJson) return JSON.stringify(text)
    parseLine(text)
    return text
  }

  function ofSeveral(span: Span): string | undefined {
    const text = joinedTextOf(span, delimiter)
    if (text === undefined || text.includes('\ufeff')) return undefined
    if (!areJson && !needsEscape.test(text)) return `"${text.replaceAll(delimiter, '","')}"`
    const lines = text.split(delimiter)
    if (!areJson) return JSON.stringify(lines).slice(1, -1)
    return lines.every(isJson) ? lines.join() : undefined
  }

  return arrayFormat(argv, span => (span.count > 1 ? ofSeveral(span) : ofOne(span)))
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

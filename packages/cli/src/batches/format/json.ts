import { parseJson, withoutMark } from '@batch/core/internal'
import { decode, type Line, textOf } from '../../input/line.js'
import { BadLine } from '../../report/exit.js'
import type { Format } from './format.js'

/** What is known of a line once it is admitted. */
interface Element extends Line {
  json: string
}

export function parseLine(text: string): unknown {
  try {
    return parseJson(text)
  } catch (error) {
    throw new BadLine(`is not valid JSON: ${(error as Error).message}`)
  }
}

/** One JSON array on stdin. `toJson` gives a line's element, or undefined to skip it. */
export function arrayFormat(argv: readonly string[], toJson: (line: Line) => string | undefined): Format {
  return {
    admit(line) {
      const json = toJson(line)
      if (json !== undefined) (line as Element).json = json
      return json !== undefined
    },
    // Each element is followed by a comma or the closing bracket. There is no newline, so that `--bytes` can be
    // a server's cap as it stands.
    limits: { sizeOf: line => Buffer.byteLength((line as Element).json) + 1, overhead: 1 },
    build: lines => ({ argv, stdin: [Buffer.from(`[${lines.map(line => (line as Element).json).join()}]`)] }),
  }
}

/** Lines as strings, or with `records` as the JSON that they are, untouched. */
export function jsonFormat(argv: readonly string[], delimiter: string, records: boolean): Format {
  return arrayFormat(argv, line => {
    const bytes = textOf(line, delimiter)
    if (!bytes) return undefined
    const whole = decode(bytes, 'JSON')
    // Under another delimiter, a byte-order mark may be part of a file's name.
    const text = records || delimiter === '\n' ? withoutMark(whole) : whole
    if (text !== whole && !text.trim()) return undefined
    if (!records) return JSON.stringify(text)
    parseLine(text)
    return text
  })
}

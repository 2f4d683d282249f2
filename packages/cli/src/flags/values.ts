import { rateLimiter } from '@batch/core'
import { toBytes, toMilliseconds } from '@batch/core/internal'
import { InvalidArgumentError } from 'commander'

/** Turns a flag's text into its value, or tells the user the form that it takes. */
export type Parser<T> = (text: string) => T

function parser<T>(form: string, parse: (text: string) => T | undefined): Parser<T> {
  return text => {
    try {
      const value = parse(text)
      if (value !== undefined) return value
    } catch {
      // Core's own message describes the library's forms, which differ from a flag's.
    }
    throw new InvalidArgumentError(`It takes ${form}.`)
  }
}

export function wholeNumber(least: number): Parser<number> {
  return parser(`a whole number, ${least} or more`, text =>
    /^(\d+|Infinity)$/.test(text) && Number(text) >= least ? Number(text) : undefined,
  )
}

export const duration: Parser<number> = parser(
  'a duration with a unit, such as 500ms, 2s, 1.5m or 1h',
  text => toMilliseconds('', text),
)

export const longDuration: Parser<number> = parser(
  'a duration above 0 with a unit, such as 500ms or 2s',
  text => toMilliseconds('', text) || undefined,
)

const rate: Parser<string> = parser(
  'a rate such as 10/s, 600/m or 5/100ms',
  text => rateLimiter(text) && text,
)

/** Each use of the flag adds a rate, and all of them hold. */
export function rates(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, rate(text)]
}

export const pattern: Parser<RegExp> = parser(
  'a JavaScript regular expression',
  text => new RegExp(text, 's'),
)

export const byteSize: Parser<number> = parser('a size such as 4096, 256KiB or 1MB', text =>
  toBytes('', text),
)

export const someText: Parser<string> = parser('at least one character', text => text || undefined)

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0', '\\': '\\' }

/** Gives the delimiter's bytes, one character to a byte. */
export const delimiter: Parser<string> = parser(
  'text, in which \\n, \\r, \\t, \\0 and \\xHH are escapes',
  text => {
    const bytes = Buffer.from(text)
      .toString('latin1')
      .replace(/\\(?:x([\da-fA-F]{2})|([nrt0\\]))/g, (_, hex?: string, letter?: string) =>
        hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter as string] as string),
      )
    return bytes || undefined
  },
)

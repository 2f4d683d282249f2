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

export const batchSize: Parser<number> = parser('a whole number, 1 or more, or max', text =>
  text === 'max' ? Infinity : wholeNumber(1)(text),
)

export const retryCount: Parser<number> = parser('a whole number, 0 or more, or inf', text =>
  text === 'inf' ? Infinity : wholeNumber(0)(text),
)

export const duration: Parser<number> = parser(
  'a duration with a unit, such as 500ms, 2s, 1.5m or 1h',
  text => toMilliseconds('', text),
)

export const waitLimit: Parser<number> = parser(
  'a duration with a unit, such as 30s or 1h, or inf, or 0',
  text => (text === 'inf' ? Infinity : text === '0' ? 0 : duration(text)),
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

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text]
}

export const names = (text: string): string[] => text.split(',').map(name => name.trim())

export const pattern: Parser<RegExp> = parser(
  'a JavaScript regular expression',
  text => new RegExp(text, 's'),
)

/** As in split, a letter alone is a power of 1024. */
export const byteSize: Parser<number> = parser('a size such as 4096, 10k, 256KiB or 1MB', text =>
  toBytes(
    '',
    text.replace(/(?<=\d)[kmg]$/i, letter => `${letter.toUpperCase()}iB`),
  ),
)

export function commandCount(text: string): number {
  if (text === '0')
    throw new InvalidArgumentError('It takes a whole number, 1 or more. For one on each core: -j "$(nproc)".')
  return wholeNumber(1)(text)
}

export const batchSizeOrAuto: Parser<number | 'auto'> = parser(
  'a whole number, 1 or more, or max or auto',
  text => (text === 'auto' ? text : batchSize(text)),
)

/** To xargs, 0 is as many as possible. The nearest that cannot swamp the machine is as many as help. */
export const commandCountOrAuto: Parser<number | 'auto'> = parser(
  'a whole number, 1 or more, or auto',
  text => (text === 'auto' || text === '0' ? 'auto' : commandCount(text)),
)

export const someText: Parser<string> = parser('at least one character', text => text || undefined)

/** To parallel, `--quote` is a switch about the command, so its user has given us the next word as the value. */
export const quoteCharacter: Parser<string | false> = parser(
  'the one character that encloses a field of --csv, or none. A command needs no --quote: no shell reads it unless you give --shell',
  text => (text === 'none' ? false : /^[^\r\n]$/.test(text) ? text : undefined),
)

export const httpMethod: Parser<string> = parser('a method that has a body, such as PUT or PATCH', text =>
  /^(?!(GET|HEAD|TRACE|CONNECT)$)[A-Z][A-Z-]*$/i.test(text) ? text.toUpperCase() : undefined,
)

export const repeatedText = (text: string, earlier?: readonly string[]): string[] =>
  repeated(someText(text), earlier)

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92 }

/** The byte that an escape stands for, given what follows its backslash. */
function escapedByte(code: string): string {
  const byte = /^x./.test(code)
    ? Number.parseInt(code.slice(1), 16)
    : (ESCAPES[code] ?? Number.parseInt(code, 8))
  if (Number.isNaN(byte) || byte > 255) throw new RangeError(`\\${code} is no escape`)
  return String.fromCharCode(byte)
}

/** Gives the delimiter's bytes, one character to a byte. */
export const delimiter: Parser<string> = parser(
  'text, in which the only escapes are \\a, \\b, \\f, \\n, \\r, \\t, \\v, \\\\, \\xHH and octal \\0 to \\377',
  text =>
    Buffer.from(text)
      .toString('latin1')
      .replace(/\\(x[\da-fA-F]{1,2}|[0-7]{1,3}|.)/gs, (_, code: string) => escapedByte(code)) || undefined,
)

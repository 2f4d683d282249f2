import { type Line, textOf, textOrBytes } from '../../input/line.js'
import { BadLine } from '../../report/exit.js'
import { ArgumentSpace, LONGEST_ARGUMENT, POINTER_BYTES } from './argument-space.js'
import type { Format, Word } from './format.js'

/** What is known of a line once it is admitted. */
interface Argument extends Line {
  text: Word
  /** Of all the arguments that it becomes, each with its closing NUL. */
  bytes: number
  /** The argument space that its batch takes, up to and with this line. */
  total: number
}

/** Lines as arguments: in place of `token`, or without one at the end. */
export function argumentFormat(
  argv: readonly string[],
  token: string | undefined,
  delimiter: string,
): Format {
  // Each argument as the pieces that stand around a line. One piece alone is a fixed argument.
  const patterns = token ? argv.map(arg => arg.split(token)) : [...argv.map(arg => [arg]), ['', '']]
  const repeated = patterns
    .filter(pieces => pieces.length > 1)
    .map(pieces => ({ around: Buffer.byteLength(pieces.join('')), copies: pieces.length - 1 }))
  const space = new ArgumentSpace(patterns.filter(pieces => pieces.length === 1).flat())

  function admit(line: Line): boolean {
    const text = textOf(line, delimiter)
    if (!text) return false
    const decoded = textOrBytes(text)
    if (decoded.includes('\0'))
      throw new BadLine('holds a NUL byte, which an argument cannot (is -0 missing?)')

    let bytes = 0
    for (const { around, copies } of repeated) {
      const length = around + copies * text.length
      if (length > LONGEST_ARGUMENT) throw tooLong(length, LONGEST_ARGUMENT)
      bytes += length + 1
    }
    const total = bytes + repeated.length * POINTER_BYTES
    if (!space.fits(total)) throw tooLong(total, space.room)
    const argument = line as Argument
    argument.text = decoded
    argument.bytes = bytes
    argument.total = total
    return true
  }

  function splitBefore(line: Line, lines: readonly Line[]): boolean {
    const total = (lines.at(-1) as Argument).total + (line as Argument).total
    if (!space.fits(total)) return true
    ;(line as Argument).total = total
    return false
  }

  return {
    admit,
    limits: { sizeOf: line => (line as Argument).bytes, splitBefore },
    build: lines => ({
      argv: patterns.flatMap(pieces =>
        pieces.length > 1 ? lines.map(line => fill(pieces, (line as Argument).text)) : pieces,
      ),
    }),
  }
}

function fill(pieces: string[], text: Word): Word {
  if (typeof text === 'string') return pieces.length === 2 ? pieces[0] + text + pieces[1] : pieces.join(text)
  return Buffer.concat(pieces.flatMap(piece => [text, Buffer.from(piece)]).slice(1))
}

function tooLong(bytes: number, limit: number): BadLine {
  return new BadLine(
    `takes ${bytes} bytes as an argument, over the system's limit of ${limit}; send it on stdin`,
  )
}

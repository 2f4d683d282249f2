import { execFileSync } from 'node:child_process'
import { ownVariables } from '../process/environment.js'
import { BadLine } from '../process/exit.js'
import { type Arguments, type Word, WordList, wordsOf } from '../process/quote.js'
import { say } from '../process/say.js'
import type { Format } from './format.js'
import { joinedTextOf, nameLine, type Span, textOf, textOrBytes } from './span.js'

const OPTION = /^-[\w-]\P{Cc}*$/u

/** What a span is as arguments. */
interface Shape {
  /** The text of each record. */
  words: Arguments
  /** Of all the arguments that they become, each with its closing NUL. */
  bytes: number
  /** The argument space that they take, and that their batch takes up to and with them. */
  own: number
  total: number
}

/** A span keeps its shape once that is made. */
interface Shaped extends Span {
  shape?: Shape | undefined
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
  const split = WordList.splitter(delimiter)
  const space = new ArgumentSpace(patterns.filter(pieces => pieces.length === 1).flat())

  /** The longest argument that a text of this length becomes. */
  const longest = (length: number): number =>
    repeated.reduce((most, { around, copies }) => Math.max(most, around + copies * length), 0)

  // With `--shell`, it may stand in the script.
  let mayBeOption =
    patterns.some(([before, after]) => !before && after !== undefined) &&
    !argv.some(arg => /(^|\s)--(\s|$)/.test(arg))

  /** `length` is of all the `count` words together. */
  function measure(words: Arguments, count: number, length: number): Shape {
    const bytes = repeated.reduce(
      (sum, { around, copies }) => sum + (around + 1) * count + copies * length,
      0,
    )
    const own = bytes + repeated.length * count * POINTER_BYTES
    return { words, bytes, own, total: own }
  }

  function ofOne(record: Span): Shape | undefined {
    const text = textOf(record, delimiter)
    if (!text) return undefined
    const word = textOrBytes(text)
    if (word.includes('\0')) throw new BadLine('holds a NUL byte, which an argument cannot (is -0 missing?)')
    if (longest(text.length) > LONGEST_ARGUMENT) throw tooLong(longest(text.length), LONGEST_ARGUMENT)
    const shape = measure([word], 1, text.length)
    if (!space.fits(shape.own)) throw tooLong(shape.own, space.room)
    if (mayBeOption && typeof word === 'string' && OPTION.test(word)) {
      mayBeOption = false
      say(
        `${nameLine(record)} starts with -, so the command may take it for an option; if so, put -- before the lines`,
      )
    }
    return shape
  }

  function ofSeveral(span: Span): Shape | undefined {
    const text = joinedTextOf(span, delimiter)
    if (text === undefined || (delimiter !== '\0' && text.includes('\0'))) return undefined
    if (mayBeOption && (text.startsWith('-') || text.includes(`${delimiter}-`))) return undefined
    const length = Buffer.byteLength(text) - (span.count - 1)
    if (longest(length) > LONGEST_ARGUMENT) return undefined
    const shape = measure(split(text), span.count, length)
    return space.fits(shape.own) ? shape : undefined
  }

  function admit(span: Shaped): boolean {
    span.shape ??= span.count > 1 ? ofSeveral(span) : ofOne(span)
    return !!span.shape
  }

  /** The records of a failed span come here without having been admitted one by one. */
  function shapeOf(span: Shaped): Shape {
    admit(span)
    return span.shape as Shape
  }

  function splitBefore(span: Span, spans: readonly Span[]): boolean {
    const shape = shapeOf(span)
    const total = shapeOf(spans.at(-1) as Span).total + shape.own
    if (!space.fits(total)) return true
    shape.total = total
    return false
  }

  function build(spans: readonly Span[]): Arguments {
    const lines = spans.flatMap(span => shapeOf(span).words)
    return patterns.flatMap((pieces): Arguments => {
      if (pieces.length === 1) return pieces
      return pieces.length === 2 && !pieces.join('') ? lines : wordsOf(lines).map(word => fill(pieces, word))
    })
  }

  return {
    admit,
    admitAll: admit,
    limits: { sizeOf: span => shapeOf(span).bytes, splitBefore },
    build: spans => ({ argv: build(spans) }),
  }
}

function fill(pieces: string[], text: Word): Word {
  if (typeof text === 'string') return pieces.join(text)
  return Buffer.concat(pieces.flatMap(piece => [text, Buffer.from(piece)]).slice(1))
}

function tooLong(bytes: number, limit: number): BadLine {
  return new BadLine(
    `takes ${bytes} bytes as an argument, over the system's limit of ${limit}; send it on stdin`,
  )
}

/** Each argument and variable also takes a pointer. */
const POINTER_BYTES = 8

/** Linux caps a single argument, its closing NUL included. */
const LONGEST_ARGUMENT: number = process.platform === 'linux' ? 128 * 1024 - 1 : Infinity

/** Every supported system takes this much, so the real limit need not be looked up for less. */
const ASSURED = 128 * 1024
/** Linux never takes more, whatever `getconf` works out from the size of the stack. */
const CEILING = 6 * 1024 * 1024
/** For the variables that `batch` adds, and the paths of the program and its interpreter. */
const HEADROOM = 16 * 1024

function systemLimit(): number {
  try {
    const answer = execFileSync('getconf', ['ARG_MAX'], {
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
    })
    return Math.min(Number(answer) || ASSURED, CEILING)
  } catch {
    return ASSURED
  }
}

/** The room that the system leaves for arguments, after the fixed ones and the environment. */
class ArgumentSpace {
  readonly #taken: number
  #room: number | undefined

  constructor(fixed: readonly string[]) {
    const variables = ownVariables().map(([name, value]) => `${name}=${value}`)
    this.#taken = [...fixed, ...variables].reduce(
      (sum, text) => sum + Buffer.byteLength(text) + 1 + POINTER_BYTES,
      HEADROOM,
    )
  }

  get room(): number {
    this.#room ??= Math.max(systemLimit() - this.#taken, 0)
    return this.#room
  }

  fits(bytes: number): boolean {
    return this.#taken + bytes <= ASSURED || bytes <= this.room
  }
}

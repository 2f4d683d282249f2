import { parseJson } from '@batch/core/internal'

/** A parser that is out of text yields this, and is resumed with more, or with `undefined` at the end. */
export const MORE: unique symbol = Symbol('more')

export type Scan<R> = Generator<unknown, R, string | undefined>

const NOT_SPACE = /[^ \t\r\n]/g
const IN_STRING = /["\\]/g
const IN_BRACKETS = /["[\]{}]/g
const AFTER_WORD = /[ \t\r\n,\]}]/g

/** Finds where JSON values begin and end in text that comes in pieces. `parseJson` does the rest. */
export class JsonScanner {
  readonly #maxLength: number
  #text = ''
  #at = 0
  #linesBefore = 0
  /** Where the value being read begins in `#text`, and what earlier pieces held of it. */
  #start = -1
  #head = ''
  #isWanted = true

  constructor(maxLength: number) {
    this.#maxLength = maxLength
  }

  get line(): number {
    return this.#linesBefore + newlines(this.#text.slice(0, this.#at)) + 1
  }

  /** The next character that is not a space, or '' at the end. It stays unread. */
  *peek(): Scan<string> {
    return this.#find(NOT_SPACE) || (yield* this.#search(NOT_SPACE))
  }

  /** Reads the next character, which must be one of `allowed`. */
  *expect(allowed: string): Scan<string> {
    const found = yield* this.peek()
    if (!found || !allowed.includes(found)) {
      throw this.error(`expected ${[...allowed].join(' or ')}, but found ${found || 'the end'}`)
    }
    this.#at++
    return found
  }

  *value(): Scan<unknown> {
    const first = yield* this.peek()
    this.#start = this.#at
    let whole = true
    if (first && '"[{'.includes(first)) whole = yield* this.#skipEnclosed()
    else yield* this.#search(AFTER_WORD)
    const text = this.#take()
    this.#start = -1
    this.#head = ''
    if (text === undefined) {
      if (whole) return undefined
      throw this.error('a value never ends')
    }
    try {
      return parseJson(text)
    } catch (cause) {
      const why = whole ? `is not JSON: ${(cause as Error).message}` : 'never ends'
      throw this.error(`a value ${why}`, this.line - newlines(text))
    }
  }

  /** Passes over a value of any size. One that is too long to hold is checked only for where it ends. */
  *skip(): Scan<void> {
    this.#isWanted = false
    yield* this.value()
    this.#isWanted = true
  }

  error(problem: string, line: number = this.line): SyntaxError {
    return new SyntaxError(`At line ${line}, ${problem}`)
  }

  *#skipEnclosed(): Scan<boolean> {
    let depth = 0
    let quoted = false
    do {
      const pattern: RegExp = quoted ? IN_STRING : IN_BRACKETS
      const found: string = this.#find(pattern) || (yield* this.#search(pattern))
      if (!found) return false
      this.#at += found === '\\' ? 2 : 1
      if (found === '"') quoted = !quoted
      else if (!quoted) depth += '[{'.includes(found) ? 1 : -1
    } while (depth || quoted)
    return true
  }

  #find(pattern: RegExp): string {
    pattern.lastIndex = this.#at
    if (!pattern.test(this.#text)) return ''
    this.#at = pattern.lastIndex - 1
    return this.#text[this.#at] as string
  }

  *#search(pattern: RegExp): Scan<string> {
    for (;;) {
      const found = this.#find(pattern)
      if (found) return found
      // An escape may reach into the next piece.
      const overshoot = Math.max(this.#at - this.#text.length, 0)
      this.#at = this.#text.length
      const taken = this.#take()
      this.#head = taken ?? ''
      this.#start = taken === undefined ? -1 : 0
      this.#linesBefore += newlines(this.#text)
      this.#text = ''
      this.#at = overshoot
      const more = yield MORE
      if (more === undefined) return ''
      this.#text = more
    }
  }

  /** The text of the value so far, unless none is being kept. */
  #take(): string | undefined {
    if (this.#start < 0) return undefined
    const text = this.#head + this.#text.slice(this.#start, this.#at)
    if (text.length <= this.#maxLength) return text
    if (!this.#isWanted) return undefined
    const line = this.line - newlines(text)
    throw new RangeError(`At line ${line}, a value is longer than maxLength (${this.#maxLength} characters)`)
  }
}

function newlines(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

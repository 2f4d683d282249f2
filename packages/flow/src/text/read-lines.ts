import { count, flag } from '@batch/core/internal'
import { Chain } from '../chain.js'
import { END, SKIP, type Step, WAIT } from '../engine/pull.js'
import { calling } from '../steps/call.js'
import { type Chunk, decode, placed } from './decode.js'

export const LONGEST: number = 16 * 2 ** 20

export interface ReadTextOptions {
  /** Most characters in a line or an item, so that a file with no line ends cannot fill the memory. Default 2²⁴. */
  maxLength?: number
}

function split(maxLength: number): Step<Chunk, string> {
  return open => scope => {
    const pull = decode(open)(scope)
    let lines: string[] = []
    let at = 0
    let unfinished = ''
    let number = 1
    let ended = false
    const tooLong = (): Error =>
      new RangeError(`Line ${number} is longer than maxLength (${maxLength} characters)`)

    function read(): string | typeof END | typeof WAIT {
      try {
        return pull()
      } catch (error) {
        throw placed(error, number)
      }
    }

    return () => {
      while (at === lines.length) {
        if (ended) return END
        // The one character more may be the CR of a CRLF.
        if (unfinished.length > maxLength + 1) throw tooLong()
        const text = read()
        if (text === WAIT) return WAIT
        at = 0
        if (text === END) {
          ended = true
          lines = unfinished ? [unfinished] : []
        } else {
          lines = text.split('\n')
          lines[0] = unfinished + lines[0]
          unfinished = lines.pop() as string
        }
      }
      const whole = lines[at++] as string
      const line = !ended && whole.endsWith('\r') ? whole.slice(0, -1) : whole
      if (line.length > maxLength) throw tooLong()
      number++
      return line
    }
  }
}

/** Cuts text or bytes into lines, without their LF or CRLF. */
export function fromLines(options: ReadTextOptions & { ignoreEmpty?: boolean } = {}): Chain<Chunk, string> {
  const lines = new Chain(split(count('maxLength', options.maxLength ?? LONGEST)))
  return flag('ignoreEmpty', options.ignoreEmpty) ? lines.filter(line => line) : lines
}

function parseLine(line: string, index: number): unknown {
  try {
    return JSON.parse(line)
  } catch (cause) {
    if (!line.trim()) return SKIP
    throw new SyntaxError(`Line ${index + 1} is not JSON: ${(cause as Error).message}`, { cause })
  }
}

/** Reads one JSON value from each line that is not blank. The values are not checked against `T`. */
export function fromJsonLines<T = unknown>(options: ReadTextOptions = {}): Chain<Chunk, T> {
  return fromLines(options).through(
    new Chain(calling<string, T, T>(parseLine, value => value, 'fromJsonLines')),
  )
}

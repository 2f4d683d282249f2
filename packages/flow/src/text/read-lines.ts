import { count, flag, parseJson, warnOfAliases, warnOfTypos } from '@batch/core/internal'
import { LineQueue, LONGEST, placed } from '@batch/text/internal'
import { Chain } from '../chain.js'
import { END, SKIP, type Step, WAIT } from '../engine/pull.js'
import { calling } from '../steps/call.js'
import { type Chunk, decode } from './decode.js'

export interface ReadTextOptions {
  /** Most characters in a line or an item, so that a file with no line ends cannot fill the memory. Default 2²⁴. */
  maxLength?: number
}

function split(maxLength: number): Step<Chunk, string> {
  return open => scope => {
    const pull = decode(open)(scope)
    const lines = new LineQueue(maxLength)

    function read(): string | typeof END | typeof WAIT {
      try {
        return pull()
      } catch (error) {
        throw placed(error, lines.number)
      }
    }

    return () => {
      for (;;) {
        const line = lines.shift()
        if (line !== undefined) return line
        if (lines.ended) return END
        const text = read()
        if (text === WAIT) return WAIT
        if (text === END) lines.end()
        else lines.push(text)
      }
    }
  }
}

/** Cuts text or bytes into lines, without their LF or CRLF. */
export function fromLines(options: ReadTextOptions & { ignoreEmpty?: boolean } = {}): Chain<Chunk, string> {
  warnOfAliases(options, {
    maxLength: ['maxLine', 'maxLineLength'],
    ignoreEmpty: ['skipEmpty', 'skipEmptyLines'],
  })
  warnOfTypos(options, ['maxLength', 'ignoreEmpty'])
  const lines = new Chain(split(count('maxLength', options.maxLength ?? LONGEST)))
  return flag('ignoreEmpty', options.ignoreEmpty) ? lines.filter(line => line) : lines
}

function parseLine(line: string, index: number): unknown {
  try {
    return parseJson(line)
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

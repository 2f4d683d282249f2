import { checkOptions, count, flag, invalid, parseJson } from '@batch/core/internal'
import { ChunkDecoder, LineQueue, LONGEST, withLine } from '@batch/text/internal'
import { Chain } from '../chain.js'
import { END, type Signal, SKIP, type Step, WAIT } from '../engine/pull.js'
import { accumulate } from '../steps/accumulate.js'
import { calling } from '../steps/call.js'

export interface ReadTextOptions {
  /** Most characters in a line or an item, so that a file with no line ends cannot fill the memory. Default 2²⁴. */
  maxLength?: number | undefined
}

function split(maxLength: number): Step<Chunk, string> {
  return open => scope => {
    const pull = decode(open)(scope)
    const lines = new LineQueue(maxLength)
    return () => {
      for (;;) {
        const line = lines.shift()
        if (line !== undefined) return line
        if (lines.ended) return END
        let text: string | Signal
        try {
          text = pull()
        } catch (error) {
          throw withLine(error, lines.number)
        }
        if (text === WAIT) return WAIT
        if (text === END) lines.end()
        else lines.push(text)
      }
    }
  }
}

/** Cuts text or bytes into lines, without their LF or CRLF. */
export function fromLines(options: ReadTextOptions & { ignoreEmpty?: boolean } = {}): Chain<Chunk, string> {
  checkOptions(options, {
    maxLength: ['maxLine', 'maxLineLength'],
    ignoreEmpty: ['skipEmpty', 'skipEmptyLines'],
  })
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

/** A piece of text, or of its bytes: UTF-8 or UTF-16. */
export type Chunk = string | Uint8Array

/** Turns chunks into text. Damage is a `DamagedText`, thrown after the text before it, for a later step to place. */
export const decode: Step<Chunk, string> = /* @__PURE__ */ accumulate<Chunk, ChunkDecoder, string>({
  start: () => new ChunkDecoder(),
  add(decoder, chunk, emit, index) {
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk))
      invalid(`Chunk ${index + 1}`, 'text or bytes', chunk)
    decoder.push(chunk, emit)
    return decoder
  },
  end: (decoder, emit) => decoder.end(emit),
})

import { ChunkDecoder } from './chunk-decoder.js'
import { withLine } from './errors.js'
import { LineQueue, LONGEST } from './line-queue.js'

export interface ReadLinesOptions {
  /** Most characters in a line, so that a file with no line ends cannot fill the memory. Default 2²⁴. */
  maxLength?: number | undefined
}

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>

async function* linesOf(chunks: Chunks, maxLength: number): AsyncGenerator<string> {
  const decoder = new ChunkDecoder()
  const lines = new LineQueue(maxLength)
  const take = (text: string): void => lines.push(text)

  function* wholeLines(): Generator<string> {
    for (let line = lines.shift(); line !== undefined; line = lines.shift()) yield line
  }

  /** The lines before any damage come out first, and that also tells which line has it. */
  function* after(decode: () => void): Generator<string> {
    try {
      decode()
    } catch (error) {
      yield* wholeLines()
      throw withLine(error, lines.number)
    }
    yield* wholeLines()
  }

  for await (const chunk of chunks) {
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk))
      throw new TypeError(`Each chunk must be text or bytes, got ${chunk === null ? null : typeof chunk}`)
    yield* after(() => decoder.push(chunk, take))
  }
  yield* after(() => {
    decoder.end(take)
    lines.end()
  })
}

/** Reads chunks of text or bytes as lines, without their LF or CRLF. Leaving the loop closes the source. */
export function readLines(
  source: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  { maxLength = LONGEST }: ReadLinesOptions = {},
): AsyncGenerator<string> {
  const iterable = Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source)
  // A string is iterable too, but it might be meant as a path.
  if (!iterable || typeof source === 'string' || ArrayBuffer.isView(source))
    throw new TypeError('source must be a stream or a list of chunks, such as [bytes] or [text]')
  if (!(maxLength >= 1 && (Number.isInteger(maxLength) || maxLength === Infinity)))
    throw new RangeError(`maxLength must be a whole number of 1 or more, got ${maxLength}`)
  return linesOf(source, maxLength)
}

import { createReadStream } from 'node:fs'
import { invalid } from '@batch/core/internal'
import { WholeCharacters } from '@batch/text/internal'
import { gunzipped } from './gunzip.js'

/** A path, the bytes themselves, or their chunks: a Node or web stream, or any iterable. Bytes may be gzipped. */
export type CsvSource =
  string | URL | Uint8Array | AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>

/** Even at two bytes a character, its text stays under the 128 KiB from which V8 maps fresh memory for a string. */
const CHUNK = 60 * 1024

export function checkSource(source: CsvSource): void {
  const iterable = Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source)
  if (!iterable && !(source instanceof URL))
    invalid('source', 'a path, a stream or an iterable of bytes', source)
}

/** For a consumer that leaves while a Node stream is silent. */
export function destroy(source: CsvSource): void {
  const stream = source as { destroy?(): void }
  stream.destroy?.()
}

async function* bytesOf(source: CsvSource, onText: () => void): AsyncGenerator<Uint8Array> {
  const isPath = typeof source === 'string' || source instanceof URL
  const chunks = isPath
    ? createReadStream(source, { highWaterMark: 8 * CHUNK })
    : source instanceof Uint8Array
      ? [source]
      : source
  const whole = new WholeCharacters()
  for await (let chunk of chunks) {
    if (typeof chunk === 'string') {
      const text = whole.push(chunk)
      chunk = Buffer.from(text)
      if (chunk.length > text.length) onText()
    }
    if (!(chunk instanceof Uint8Array)) invalid('Each chunk of the source', 'bytes or text', chunk)
    for (let at = 0; at < chunk.length; at += CHUNK) yield chunk.subarray(at, at + CHUNK)
  }
  if (whole.end()) {
    onText()
    yield Buffer.from(whole.end())
  }
}

/**
 * The source's bytes, in chunks that are small enough to be turned into text and rows at once. Strings come as
 * UTF-8, and `isText` is true from the first for which that matters.
 */
export async function* chunksOf(source: CsvSource): AsyncGenerator<{ bytes: Uint8Array; isText: boolean }> {
  let isText = false
  const chunks = bytesOf(source, () => {
    isText = true
  })
  for await (const bytes of gunzipped(chunks, CHUNK)) yield { bytes, isText }
}

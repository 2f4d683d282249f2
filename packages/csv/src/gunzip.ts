import { pipeline } from 'node:stream'
import { BYTES } from '@batch/text/internal'

/** Compressed data is cut short, or fails its check. */
export class DamagedGzip extends Error {}

async function* inflate(chunks: AsyncIterable<Uint8Array>, chunkSize: number): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib')
  // zlib reads a chunk later, when its giver may have used the buffer again.
  async function* copies(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield BYTES.keep(chunk)
  }
  const gunzip = createGunzip({ chunkSize })
  try {
    // An error of either stream comes out of the last one.
    yield* pipeline(copies(), gunzip, () => {})
  } catch (cause) {
    const { code, message } = Object(cause) as NodeJS.ErrnoException
    throw String(code).startsWith('Z_') ? new DamagedGzip(message, { cause }) : cause
  }
}

/** The same chunks, or what they hold if they begin as gzip data does. */
export async function* gunzipped(
  chunks: AsyncGenerator<Uint8Array>,
  chunkSize: number,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array = new Uint8Array()
  async function* all(): AsyncGenerator<Uint8Array> {
    yield head
    yield* chunks
  }
  try {
    do {
      const next = await chunks.next()
      if (next.done) break
      head = BYTES.join([head, next.value])
    } while (head.length === 1 && head[0] === 0x1f)
    if (head[0] === 0x1f && head[1] === 0x8b) return yield* inflate(all(), chunkSize)
    yield head
    yield* chunks
  } finally {
    // While zlib waits for a silent source, so would this. Its pipeline closes the source then.
    if (head[0] !== 0x1f || head[1] !== 0x8b) await chunks.return(undefined)
    else chunks.return(undefined).catch(() => {})
  }
}

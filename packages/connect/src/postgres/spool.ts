import { type FileHandle, open, unlink } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'

/** The file has no name once it is open, so it goes with the process however that ends. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `batch-rows-${crypto.randomUUID()}`)
  const file = await open(path, 'wx+', 0o600)
  await unlink(path)
  return file
}

/** Takes all of the source before it gives anything. All but the first item wait in a temporary file. */
export async function* spool<T>(source: AsyncIterable<T>): AsyncGenerator<T> {
  const first: T[] = []
  const lengths: number[] = []
  let file: FileHandle | undefined
  try {
    for await (const item of source) {
      if (first.length) {
        const bytes = serialize(item)
        file ??= await openNameless()
        await file.appendFile(bytes)
        lengths.push(bytes.length)
      } else first.push(item)
    }
    yield* first.splice(0)
    if (!file) return
    let position = 0
    for (const length of lengths) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position)
      yield deserialize(buffer.subarray(0, bytesRead))
      position += length
    }
  } finally {
    await file?.close()
  }
}

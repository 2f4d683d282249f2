import { createHash } from 'node:crypto'
import { appendFileSync, createReadStream } from 'node:fs'
import type { Duplex } from 'node:stream'

export const SCRIPT = `
[unpack]
[assign]
path = meta.id
value = get('id')
[group]
length = 100
[dump]
`

export function writeJsonLines(path: string, count: number): void {
  for (let first = 0; first < count; first += 10_000) {
    const line = (id: number): string =>
      `{"id":${id},"name":"user ${id}","city":"Oslo","amount":${id % 997}}\n`
    appendFileSync(
      path,
      Array.from({ length: Math.min(10_000, count - first) }, (_, at) => line(first + at)).join(''),
    )
  }
}

/** Pipes a file through, and hashes what comes out. */
export async function digestThrough(
  path: string,
  pipe: (source: NodeJS.ReadableStream) => Duplex,
): Promise<string> {
  const hash = createHash('sha1')
  await new Promise((resolve, reject) => {
    pipe(createReadStream(path))
      .on('data', chunk => hash.update(chunk))
      .on('end', resolve)
      .on('error', reject)
  })
  return hash.digest('hex')
}

export async function loadOurs(): Promise<(source: NodeJS.ReadableStream) => Duplex> {
  const { compileScript } = await import('@batch/script')
  return source => source.pipe(compileScript(SCRIPT).toTransform({ objectMode: false }))
}

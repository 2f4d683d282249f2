import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import type { Duplex } from 'node:stream'
import { appendLines } from './append-lines.js'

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
  appendLines(path, count, id => `{"id":${id},"name":"user ${id}","city":"Oslo","amount":${id % 997}}\n`)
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

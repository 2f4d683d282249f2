import { fstatSync, fsyncSync } from 'node:fs'
import { bytesOf, EXIT, Printer, say } from '@batch/cli/internal'
import { exportFailed, retryFailed } from '../failed.js'
import { PLAIN, toLine } from './lines.js'
import type { Session } from './session.js'

const batches = (count: number): string => `${count} failed ${count === 1 ? 'batch' : 'batches'}`

export async function status({ json }: { json?: boolean }, { store }: Session): Promise<number> {
  const counts = await store.counts()
  const rows = json
    ? [JSON.stringify(counts)]
    : Object.entries(counts).map(([state, count]) => `${state.padEnd(8)}${count}`)
  await new Printer().print([[Buffer.from(`${rows.join('\n')}\n`)], []])
  return EXIT.ok
}

export async function retry(_: unknown, { store }: Session): Promise<number> {
  say(`${batches(await retryFailed(store))} enqueued again`)
  return EXIT.ok
}

export async function exportLines(_: unknown, { store }: Session): Promise<number> {
  const printer = new Printer()
  let lastHeader: string | undefined
  const count = await exportFailed(store, async ({ items }, { lines: layout = PLAIN }) => {
    const header = layout.header?.toString('latin1')
    const all = header === undefined || header === lastHeader ? items : [layout.header, ...items]
    lastHeader = header
    const pieces = bytesOf(
      all.map(item => toLine(item, 0, layout)),
      layout.delimiter,
    )
    await printer.print([[Buffer.concat(pieces)], []])
    // Redis is about to forget them.
    if (fstatSync(1).isFile()) fsyncSync(1)
  })
  say(`${batches(count)} exported`)
  return EXIT.ok
}

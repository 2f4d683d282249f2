import { fstatSync, fsyncSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { bytesOf, EXIT, Fatal, Printer, readerHasLeft, say, stdoutIsPipe } from '@batch/cli/internal'
import { exportFailed, type FailedBatch, listFailed, retryFailed } from '../failed.js'
import type { Stored } from '../job.js'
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

export async function failed(_: unknown, { store }: Session): Promise<number> {
  const printer = new Printer()
  for await (const { index: batch, items, reasons, error } of listFailed(store)) {
    const rows = items.map((item, at) => {
      const { buffer } = toLine(item, 0, PLAIN)
      return { batch, text: buffer.toString(), error: reasons[at] }
    })
    const lines = (rows.length ? rows : [{ batch, error }]).map(row => `${JSON.stringify(row)}\n`)
    await printer.print([[Buffer.from(lines.join(''))], []])
  }
  return EXIT.ok
}

export async function retry(_: unknown, { store }: Session): Promise<number> {
  say(`${batches(await retryFailed(store))} enqueued again`)
  return EXIT.ok
}

/** Milliseconds for a reader that has had enough, such as `head`, to exit. */
const READER_EXIT = 100

/** A write to a pipe succeeds whether or not its reader wants the lines. One that wants them all waits for the end. */
async function confirmReader(): Promise<void> {
  await sleep(READER_EXIT)
  if (readerHasLeft())
    throw new Fatal(
      EXIT.io,
      "the reader has left early, so batches stay in the queue; to look at them, use 'failed'",
    )
}

export async function exportLines(_: unknown, { store }: Session): Promise<number> {
  const printer = new Printer()
  let lastHeader: string | undefined
  async function print({ items }: FailedBatch<unknown>, { lines: layout = PLAIN }: Stored): Promise<void> {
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
  }
  const count = await exportFailed(store, print, stdoutIsPipe() ? confirmReader : undefined)
  say(`${batches(count)} exported`)
  return EXIT.ok
}

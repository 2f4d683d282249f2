import { join } from 'node:path'
import type { Spool } from '@batch/spool'
import type { Context } from './suite.js'

const CALLERS = 1000
const MAX_BYTES = '2GB'

/** An event of about 100 bytes. */
const eventOf = (id: number): object => ({ id, level: 'info', message: 'x'.repeat(60) })

/** Each caller awaits one add before its next. */
export async function addConcurrently(
  count: number,
  add: (item: object) => Promise<void>,
  itemOf: (id: number) => object = eventOf,
): Promise<void> {
  let next = 0
  async function caller(): Promise<void> {
    while (next < count) await add(itemOf(next++))
  }
  await Promise.all(Array.from({ length: CALLERS }, caller))
}

export async function openSpool(dir: string, name: string): Promise<Spool<object>> {
  const { batchSpool } = await import('@batch/spool')
  return batchSpool(join(dir, name), { maxBytes: MAX_BYTES })
}

/** Opening reads the newest segment, so a last run leaves one of this share of the items in both backlogs. */
const LAST_RUN = 0.003

/** Leaves `count` items of 1 kB in a spool named 1, and a tenth of them in one named 0.1. */
export async function writeBacklogs({ dir, count }: Context): Promise<void> {
  const text = 'x'.repeat(955)
  for (const share of [1, 0.1]) {
    for (const part of [share - LAST_RUN, LAST_RUN]) {
      const spool = await openSpool(dir, `${share}`)
      await addConcurrently(
        Math.round(count * part),
        item => spool.add(item),
        id => ({ id, text }),
      )
      await spool.close()
    }
  }
}

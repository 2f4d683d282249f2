import { type Transform, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { flatMemory } from '../flat-memory.js'
import { numbers } from '../numbers.js'
import type { Code, Suite } from '../suite.js'

const size = 100

type Handler = (items: number[]) => Promise<void>

function behindSlowSink(
  load: (handler: Handler) => Promise<(Transform | Writable)[]>,
): (share: number) => Code {
  return share =>
    async ({ count }) => {
      const total = Math.round(count * share)
      let delivered = 0
      // A millisecond for every twentieth batch is several times slower than the source.
      const stages = await load(async items => {
        delivered += items.length
        if (delivered % (20 * size) === 0) await sleep(1)
      })
      return async () => {
        await pipeline([numbers(total), ...stages])
        return { missing: total - delivered }
      }
    }
}

export const suite: Suite = {
  title: 'peak memory behind a slow sink',
  work: { count: 10_000_000, unit: 'items' },
  rounds: 3,
  ...flatMemory({
    'batch()': behindSlowSink(async handler => [
      (await import('@batch/stream')).batch({ size }),
      new Writable({
        objectMode: true,
        write: (items, _encoding, done) => handler(items).then(() => done()),
      }),
    ]),
    batchWriter: behindSlowSink(async handler => [
      (await import('@batch/writer')).batchWriter(handler, { size }),
    ]),
    requestWriter: behindSlowSink(async handler => [
      (await import('@batch/request')).requestWriter(handler, { size, concurrency: 1 }),
    ]),
  }),
}

import { Transform, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { numbers, Tally } from '../numbers.js'
import type { Code, Suite } from '../suite.js'

const size = 100

function through(load: () => Promise<Transform | undefined>): Code {
  return async ({ count }) => {
    const stage = await load()
    const tally = new Tally()
    const take = (stage ? tally.add : tally.addOne) as (chunk: unknown) => void
    const sink = new Writable({
      objectMode: true,
      write(chunk, _encoding, done) {
        take(chunk)
        done()
      },
    })
    return async () => {
      await pipeline([numbers(count), ...(stage ? [stage] : []), sink])
      return tally.result
    }
  }
}

function plainTransform(): Transform {
  let items: number[] = []
  return new Transform({
    objectMode: true,
    transform(item: number, _encoding, done) {
      if (items.push(item) === size) {
        this.push(items)
        items = []
      }
      done()
    },
    flush: done => done(null, items.length ? items : undefined),
  })
}

export const suite: Suite = {
  title: `numbers from a Readable to a Writable, in batches of ${size}`,
  work: { count: 5_000_000, unit: 'items' },
  contenders: {
    'batch()': through(async () => (await import('@batch/stream')).batch({ size })),
    'stream-batches': through(async () =>
      (await import('stream-batches')).default({ limit: { items: size } }),
    ),
    'plain Transform': through(async () => plainTransform()),
    'no stage': through(async () => undefined),
  },
  targets: [
    { of: 'batch()', to: 'stream-batches', atLeast: 1 },
    { of: 'batch()', to: 'no stage', atLeast: 0.95 },
    { of: 'batch()', to: 'plain Transform' },
  ],
}

import { pipeline } from 'node:stream/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { numbers, Tally } from '../numbers.js'
import type { Suite } from '../suite.js'

const size = 100
const concurrency = 4

export const suite: Suite = {
  title: `numbers from a Readable, in batches of ${size}, ${concurrency} writes at once that each take a turn`,
  work: { count: 5_000_000, unit: 'items' },
  contenders: {
    async batchWriter({ count }) {
      const { batchWriter } = await import('@batch/writer')
      const tally = new Tally()
      function write(items: number[]): Promise<void> {
        tally.add(items)
        return nextTurn()
      }
      return async () => {
        await pipeline(numbers(count), batchWriter(write, { size, concurrency }))
        return tally.result
      }
    },

    async 'batch-request-stream'({ count }) {
      const { default: createStream } = await import('batch-request-stream')
      const tally = new Tally()
      function request(items: number[], done: () => void): void {
        tally.add(items)
        setImmediate(done)
      }
      const options = {
        request,
        batchSize: size,
        maxLiveRequests: concurrency,
        streamOptions: { objectMode: true },
      }
      return async () => {
        await pipeline(numbers(count), createStream(options))
        return tally.result
      }
    },
  },
  targets: [{ of: 'batchWriter', to: 'batch-request-stream', atLeast: 1.3 }],
}

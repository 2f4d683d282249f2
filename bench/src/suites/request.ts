import { Tally } from '../numbers.js'
import type { Code, Suite } from '../suite.js'

const size = 100
const atOnce = 1000

const lookUp = async (ids: readonly number[]): Promise<number[]> => ids.map(id => id * 2)

function asking(load: () => Promise<(id: number) => Promise<number>>): Code {
  return async ({ count }) => {
    const ask = await load()
    return async () => {
      const tally = new Tally()
      for (let first = 0; first < count; first += atOnce) {
        const answers: Promise<number>[] = []
        for (let id = first; id < Math.min(first + atOnce, count); id++) answers.push(ask(id))
        tally.add(await Promise.all(answers))
      }
      return tally.result
    }
  }
}

export const suite: Suite = {
  title: `${atOnce} callers at a time, each awaiting its own result, in batches of ${size}`,
  work: { count: 3_000_000, unit: 'requests' },
  contenders: {
    batchRequests: asking(async () => {
      const { batchRequests } = await import('@batch/request')
      const doubles = batchRequests(lookUp, { size })
      return id => doubles.request(id)
    }),
    DataLoader: asking(async () => {
      const { default: DataLoader } = await import('dataloader')
      const doubles = new DataLoader(lookUp, { maxBatchSize: size, cache: false })
      return id => doubles.load(id)
    }),
  },
  targets: [{ of: 'batchRequests', to: 'DataLoader', atLeast: 1 }],
}

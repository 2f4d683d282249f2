import { Tally } from './numbers.js'
import type { Code, Suite } from './suite.js'

const atOnce = 1000

const lookUp = async (ids: readonly number[]): Promise<number[]> => ids.map(id => id * 2)

type Ask = (id: number) => Promise<number>

/** With a cache, each id is asked for in two rounds, and a loader lasts ten rounds, as if for one query. */
function asking(cache: boolean, load: () => Promise<() => Ask>): Code {
  return async ({ count }) => {
    const newLoader = await load()
    let ask = newLoader()
    return async () => {
      const tally = new Tally()
      for (let first = 0; first < count; first += atOnce) {
        if (cache && first % (10 * atOnce) === 0) ask = newLoader()
        const repeated = cache ? first / 2 : 0
        const answers: Promise<number>[] = []
        for (let id = first; id < Math.min(first + atOnce, count); id++) answers.push(ask(id - repeated))
        tally.add(await Promise.all(answers))
      }
      return tally.result
    }
  }
}

export function requestSuite(cache: boolean, size = 100): Suite {
  return {
    title: `${atOnce} callers at a time, each awaiting its own result, in batches of ${size}${cache ? ', half of them from the cache' : ''}`,
    work: { count: 3_000_000, unit: 'requests' },
    contenders: {
      batchRequests: asking(cache, async () => {
        const { batchRequests } = await import('@batch/request')
        return () => {
          const doubles = batchRequests(lookUp, { size, cache })
          return id => doubles.request(id)
        }
      }),
      DataLoader: asking(cache, async () => {
        const { default: DataLoader } = await import('dataloader')
        return () => {
          const doubles = new DataLoader(lookUp, { maxBatchSize: size, cache })
          return id => doubles.load(id)
        }
      }),
    },
    targets: [{ of: 'batchRequests', to: 'DataLoader', atLeast: 1 }],
  }
}

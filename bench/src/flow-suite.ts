import { Readable } from 'node:stream'
import { Tally } from './numbers.js'
import type { Code, Suite } from './suite.js'

type Source = Iterable<number> | AsyncIterable<number>

const size = 100
const triple = (n: number): number => n * 3
const isEven = (n: number): boolean => n % 2 === 0

/** For the contenders that have no step for batching. */
function batching(take: (items: number[]) => void): { add(item: number): void; end(): void } {
  let items: number[] = []
  return {
    add(item) {
      if (items.push(item) < size) return
      take(items)
      items = []
    },
    end: () => take(items),
  }
}

/** The same three steps in each library, over the numbers that `generate` gives. */
export function flowContenders(generate: (count: number) => Source): Suite['contenders'] {
  const timed =
    (load: () => Promise<(source: Source, take: (items: number[]) => void) => unknown>): Code =>
    async ({ count }) => {
      const run = await load()
      return async () => {
        const tally = new Tally()
        await run(generate(count), tally.add)
        return tally.result
      }
    }

  return {
    flow: timed(async () => {
      const { flow } = await import('@batch/flow')
      return (source, take) => flow(source).map(triple).filter(isEven).batch({ size }).forEach(take)
    }),
    naushon: timed(async () => {
      const { eduction, pipe, map, filter, partitionAll } = await import('naushon')
      return async (source, take) => {
        // Its `pipe` is typed for steps that keep the type of their items.
        const steps = pipe(map(triple), filter(isEven), partitionAll(size) as never)
        for await (const items of eduction(steps, source)) take(items as never)
      }
    }),
    oleoduc: timed(async () => {
      const { oleoduc, transformData, filterData, groupData, writeData } = await import('oleoduc')
      return (source, take) =>
        oleoduc(
          Readable.from(source),
          transformData(triple),
          filterData(isEven),
          groupData({ size }),
          writeData(take),
        )
    }),
    'Readable.map': timed(async () => async (source, take) => {
      const { add, end } = batching(take)
      for await (const item of Readable.from(source).map(triple).filter(isEven)) add(item)
      end()
    }),
    'plain loop': timed(async () => async (source, take) => {
      const { add, end } = batching(take)
      const step = (item: number): void => {
        const tripled = triple(item)
        if (isEven(tripled)) add(tripled)
      }
      if (Symbol.iterator in source) for (const item of source) step(item)
      else for await (const item of source) step(item)
      end()
    }),
  }
}

import type { Suite } from '../suite.js'

const size = 100
const every = 500

// Reads only a batch's ends, so that the time measured is the batching.
function createSink() {
  const totals = { batches: 0, items: 0, checksum: 0 }
  function onBatch(items: number[]): void {
    if (items.length === 0) return
    totals.batches++
    totals.items += items.length
    totals.checksum += (items[0] as number) + (items[items.length - 1] as number)
  }
  return { totals, onBatch }
}

export const suite: Suite = {
  title: `numbers added one by one, in batches of ${size} with a deadline of ${every} ms`,
  work: { count: 20_000_000, unit: 'items' },
  contenders: {
    async Accumulator({ count }) {
      const { Accumulator } = await import('@batch/core')
      const { totals, onBatch } = createSink()
      return () => {
        const accumulator = new Accumulator<number>(onBatch, { size, every })
        for (let item = 0; item < count; item++) accumulator.add(item)
        accumulator.flush()
        return totals
      }
    },

    async 'RxJS bufferTime'({ count }) {
      const { Subject, bufferTime } = await import('rxjs')
      const { totals, onBatch } = createSink()
      return () => {
        const subject = new Subject<number>()
        subject.pipe(bufferTime(every, null, size)).subscribe(onBatch)
        for (let item = 0; item < count; item++) subject.next(item)
        subject.complete()
        return totals
      }
    },

    // For scale: it keeps no deadline.
    async 'array loop'({ count }) {
      const { totals, onBatch } = createSink()
      return () => {
        let items: number[] = []
        for (let item = 0; item < count; item++) {
          if (items.push(item) === size) {
            onBatch(items)
            items = []
          }
        }
        onBatch(items)
        return totals
      }
    },
  },
  targets: [
    { of: 'Accumulator', to: 'RxJS bufferTime', atLeast: 10 },
    { of: 'Accumulator', to: 'array loop' },
  ],
}

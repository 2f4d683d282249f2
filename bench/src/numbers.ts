import { Readable } from 'node:stream'

/** The numbers from 0, as a stream that costs as little as a stream can. */
export function numbers(count: number): Readable {
  let next = 0
  return new Readable({
    objectMode: true,
    read() {
      while (next < count) if (!this.push(next++)) return
      this.push(null)
    },
  })
}

/** Sums up what a contender delivers, so that all can be held to the same result. */
export class Tally {
  items = 0
  sum = 0

  readonly addOne = (item: number): void => {
    this.items++
    this.sum += item
  }

  readonly add = (items: readonly number[]): void => {
    for (const item of items) this.addOne(item)
  }

  get result(): { items: number; sum: number } {
    return { items: this.items, sum: this.sum }
  }
}

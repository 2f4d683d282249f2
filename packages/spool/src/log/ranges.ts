/** From the first number up to the second, without it. */
export type Range = [start: number, end: number]

/** A set of item numbers, as ranges in order that do not touch. */
export class Ranges {
  readonly list: Range[]

  constructor(list: Range[] = []) {
    this.list = list
  }

  add(start: number, end: number): void {
    if (start >= end) return
    const from = this.#firstEndingAfter(start - 1)
    const joined: Range = [start, end]
    let to = from
    for (let next = this.list[to]; next && next[0] <= end; next = this.list[++to]) {
      joined[0] = Math.min(joined[0], next[0])
      joined[1] = Math.max(joined[1], next[1])
    }
    this.list.splice(from, to - from, joined)
  }

  /** The first number from `start` on that is not in the set. */
  firstGap(start = 0): number {
    const range = this.list[this.#firstEndingAfter(start)]
    return range && range[0] <= start ? range[1] : start
  }

  /** The parts of a range that are not in the set. */
  gaps(start: number, end: number): Range[] {
    const gaps: Range[] = []
    let at = this.firstGap(start)
    for (let index = this.#firstEndingAfter(at); at < end; index++) {
      const next = this.list[index]
      gaps.push([at, Math.min(next?.[0] ?? end, end)])
      at = next?.[1] ?? end
    }
    return gaps
  }

  countGaps(start: number, end: number): number {
    return this.gaps(start, end).reduce((sum, [from, to]) => sum + to - from, 0)
  }

  #firstEndingAfter(number: number): number {
    let low = 0
    let high = this.list.length
    while (low < high) {
      const middle = (low + high) >>> 1
      if ((this.list[middle] as Range)[1] > number) high = middle
      else low = middle + 1
    }
    return low
  }
}

import type { Contents } from './contents.js'
import { isSetAside, missing, setAside } from './damage.js'
import type { StoredRecord } from './record.js'
import { type DamagedSpan, Scanner } from './scanner.js'

/** Waiting items, which are those of a record or some of them. */
export interface Entry {
  /** The whole record's. It is never overwritten. */
  payload: Buffer
  /** How many of the record's items come before these. */
  skip: number
  /** The number of the first, by which it is acknowledged. */
  first: number
  count: number
}

/** Gives the waiting items in order. What is damaged it sets aside, reports and acknowledges. */
export class Reader {
  /** Every waiting item before this number has been given. */
  position = 0

  readonly #contents: Contents
  #scanner: Scanner | undefined

  constructor(contents: Contents) {
    this.#contents = contents
  }

  get isAtEnd(): boolean {
    return this.position >= this.#contents.end
  }

  /** Some entries, or none if it is at the end. */
  async read(): Promise<Entry[]> {
    for (;;) {
      this.position = this.#contents.acknowledged.firstGap(this.position)
      if (this.isAtEnd) return []
      const entries = await this.#step()
      if (entries.length) return entries
    }
  }

  async #step(): Promise<Entry[]> {
    const { segment, end } = this.#contents.locate(this.position)
    if (segment && segment !== this.#scanner?.segment)
      this.#scanner = new Scanner(this.#contents.folder, segment)
    if (!segment || !this.#scanner || this.#scanner.offset >= segment.size) {
      await this.#skipLost(end)
      return []
    }
    const found = await this.#scanner.next(segment.size)
    if (!Array.isArray(found)) {
      await this.#skipLost(Math.min(found.nextItem ?? end, end), found)
      return []
    }
    await this.#skipLost(Math.min(segment.first + (found[0]?.place ?? 0), end))
    return this.#entries(found, segment.first, end)
  }

  /** Records from `end` on are left over from a write that failed. */
  #entries(records: StoredRecord[], base: number, end: number): Entry[] {
    const entries: Entry[] = []
    for (const { place, count, payload } of records) {
      const start = base + place
      const stop = Math.min(start + count, end)
      for (const [first, after] of this.#contents.acknowledged.gaps(Math.max(start, this.position), stop)) {
        entries.push({ payload, skip: first - start, first, count: after - first })
      }
      this.position = Math.max(this.position, stop)
    }
    return entries
  }

  /** The items from the position up to `end` are not to be had. */
  async #skipLost(end: number, span?: DamagedSpan): Promise<void> {
    const { acknowledged, report, folder, changes } = this.#contents
    const items = acknowledged.countGaps(this.position, end)
    // A run that starts right behind a damaged span meets it again.
    const isUnreported = span && (items > 0 || (end >= this.position && !(await isSetAside(folder, span))))
    if (isUnreported) report((await setAside(folder, span, items)).damage)
    else if (items) report(missing(folder.path, items))
    if (!items) return
    acknowledged.add(this.position, end)
    this.position = end
    changes.announce()
  }
}

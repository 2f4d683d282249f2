import type { Damage } from './damage.js'
import type { Folder } from './folder.js'
import { Ranges } from './ranges.js'
import type { Segment } from './segment.js'

/** What a spool holds now. The appender, the reader and the reclaimer all go by this. */
export class Contents {
  readonly folder: Folder
  /** Oldest first. */
  readonly segments: Segment[]
  readonly changes: Changes = new Changes()
  readonly report: (damage: Damage) => void
  acknowledged: Ranges = new Ranges()
  /** The number that the next item gets. All before it are synced. */
  end = 0
  /** The segment that may still grow. */
  active: Segment | undefined

  constructor(folder: Folder, segments: Segment[], report: (damage: Damage) => void) {
    this.folder = folder
    this.segments = segments
    this.report = report
  }

  get bytes(): number {
    return this.segments.reduce((sum, { size }) => sum + size, 0)
  }

  get waiting(): number {
    return this.acknowledged.countGaps(0, this.end)
  }

  /** The segment where this item should be, if any, and the number at which the next one takes over. */
  locate(item: number): { segment: Segment | undefined; end: number } {
    const at = this.segments.findLastIndex(({ first }) => first <= item)
    return { segment: this.segments[at], end: this.segments[at + 1]?.first ?? this.end }
  }

  /** The segments that hold no waiting item, and will get none. */
  reclaimable(): Segment[] {
    return this.segments.filter((segment, at) => {
      const end = this.segments[at + 1]?.first ?? this.end
      return segment !== this.active && this.acknowledged.firstGap(segment.first) >= end
    })
  }
}

/** Lets tasks wait for a condition on state that others change. */
export class Changes {
  #waiting: (() => void)[] = []

  /** Has every waiting task test its condition again. */
  announce(): void {
    for (const wake of this.#waiting.splice(0)) wake()
  }

  async until(isSo: () => boolean): Promise<void> {
    while (!isSo()) await new Promise<void>(resolve => this.#waiting.push(resolve))
  }
}

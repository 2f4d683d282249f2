import type { Limits } from '@batch/core'
import { type Batch, Collector, flag, itemsOf, toRules } from '@batch/core/internal'

export interface BatchOptions<T> extends Limits<T> {
  /** Each chunk is an array of items, rather than one item. Default false. */
  flatten?: boolean
}

/** The stream that a relay drives. */
export interface Ends<T> {
  /** Passes a batch on, and says whether the reader wants another. */
  push(items: T[]): boolean
  /** The reader has had every batch. May be called again. */
  close(failure?: [error: unknown]): void
  trace?: (batch: Batch<T>) => void
}

/** Stands between a writer and a reader. A batch leaves only when the reader asks, so a late one fills on. */
export class Relay<T> {
  readonly #collector: Collector<T>
  readonly #ends: Ends<T>
  readonly #flatten: boolean
  #wanted = false
  #pushing = false
  #ended = false
  #discarded = false
  #failure: [error: unknown] | undefined
  #onRoom: (() => void) | undefined
  /** Items that were written and could not join a batch. */
  #refused: T[] = []

  constructor(options: BatchOptions<T>, ends: Ends<T>) {
    this.#collector = new Collector(toRules(options), () => this.#pass())
    this.#flatten = flag('flatten', options.flatten)
    this.#ends = ends
  }

  get hasRoom(): boolean {
    return !this.#collector.backlog && !this.#ended
  }

  /** What a limit throws ends the relay, and reaches the reader after the items before it. */
  write(chunk: unknown): void {
    let items: readonly T[] | undefined
    let at = 0
    try {
      if (!this.#flatten) this.#collector.add(chunk as T)
      else for (items = itemsOf<T>(chunk); at < items.length; at++) this.#collector.add(items[at] as T)
    } catch (error) {
      // An error from the reader's own listener is no fault of the item's, which has left already.
      if (this.#pushing) throw error
      this.#refused = items?.slice(at) ?? [chunk as T]
      this.end([error])
    }
  }

  whenRoom(resume: () => void): void {
    if (this.hasRoom) resume()
    else this.#onRoom = resume
  }

  /** The reader wants a batch. */
  pull(): void {
    this.#wanted = true
    this.#pass()
  }

  end(failure?: [error: unknown]): void {
    this.#ended = true
    this.#failure ??= failure
    this.#collector.flush('end')
  }

  /** Ends the relay with no more for the reader. Returns what it held, followed by the items of `chunks`. */
  discard(chunks: unknown[] = []): T[] {
    const { ready } = this.#collector
    const held: T[][] = []
    this.#discarded = true
    this.end()
    for (let batch = ready.shift(); batch; batch = ready.shift()) held.push(batch.items)
    return [...held, this.#refused, this.#flatten ? chunks.flat() : chunks].flat() as T[]
  }

  #pass(): void {
    if (this.#discarded) return
    const collector = this.#collector
    while (this.#wanted && collector.ready.peek()) {
      const batch = collector.ready.shift() as Batch<T>
      this.#ends.trace?.(batch)
      this.#wanted = false
      this.#pushing = true
      // Pushing may itself lead to a pull.
      const more = this.#ends.push(collector.take(batch))
      this.#pushing = false
      this.#wanted ||= more
    }
    if (this.#ended && !collector.ready.peek()) this.#ends.close(this.#failure)
    const resume = this.hasRoom && this.#onRoom
    if (!resume) return
    this.#onRoom = undefined
    resume()
  }
}

import type { Limits } from '@batch/core'
import { array, type Batch, checkLimits, flag, ReadyBatches } from '@batch/core/internal'

export interface BatchOptions<T> extends Limits<T> {
  /**
   * Each chunk is an array of items, rather than one item.
   * @default false
   */
  flatten?: boolean | undefined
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
  readonly flatten: boolean

  readonly #ready: ReadyBatches<T>
  readonly #ends: Ends<T>
  #wanted = false
  #readerThrew = false
  #ended = false
  #discarded = false
  #failure: [error: unknown] | undefined
  #onRoom: (() => void) | undefined
  /** Those from `#at` on were written and are in no batch: the rest of a chunk, or what a limit refused. */
  #items: readonly T[] = []
  #at = 0

  constructor(options: BatchOptions<T>, ends: Ends<T>) {
    this.#ready = new ReadyBatches(checkLimits(options), () => this.#pass())
    this.flatten = flag('flatten', options.flatten)
    this.#ends = ends
  }

  get hasRoom(): boolean {
    return !this.#ready.backlog && !this.#ended
  }

  /** What a limit throws ends the relay, and reaches the reader after the items before it. */
  write(chunk: unknown): void {
    this.#readerThrew = false
    try {
      if (this.flatten) this.#addAll(chunk)
      else this.#ready.add(chunk as T)
    } catch (error) {
      // An error from the reader's own listener is no fault of the item's, which has left already.
      if (this.#readerThrew) throw error
      if (this.flatten && Array.isArray(chunk)) this.#at--
      else this.#items = [chunk as T]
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
    this.#ready.flush('end')
  }

  /** Ends the relay with no more for the reader. Returns what it held, followed by the items of `chunks`. */
  discard(chunks: unknown[] = []): T[] {
    this.#discarded = true
    this.end()
    const held = Array.from(this.#ready.all(), batch => batch.items)
    return [...held, this.#items.slice(this.#at), this.flatten ? chunks.flat() : chunks].flat() as T[]
  }

  #addAll(chunk: unknown): void {
    const items = array<T>('With flatten, each chunk', chunk)
    this.#items = items
    // Counted first: adding may run the reader, and that may discard the relay.
    while (this.#at < items.length && !this.#discarded) this.#ready.add(items[this.#at++] as T)
    this.#items = []
    this.#at = 0
  }

  #pass(): void {
    if (this.#discarded) return
    const ready = this.#ready
    while (this.#wanted && ready.peek()) {
      const batch = ready.shift() as Batch<T>
      this.#ends.trace?.(batch)
      this.#wanted = false
      try {
        // Pushing may itself lead to a pull.
        if (this.#ends.push(ready.take(batch))) this.#wanted = true
      } catch (error) {
        this.#readerThrew = true
        throw error
      }
      if (this.#discarded) return
    }
    if (this.#ended && !ready.peek()) this.#ends.close(this.#failure)
    const resume = this.hasRoom && this.#onRoom
    if (!resume) return
    this.#onRoom = undefined
    resume()
  }
}

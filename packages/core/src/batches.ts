import { type CheckedLimits, checkLimits } from './batching/limits.js'
import { ReadyBatches } from './batching/ready-batches.js'
import type { Limits } from './options.js'
import { interruptible } from './shared/streams.js'
import { invalid } from './support/checks.js'

/**
 * Reads any iterable as batches. If the source throws, the items before that come out first. Leaving the loop
 * closes the source.
 * @example
 * for await (const rows of batches(cursor, { size: 500, every: '1s' })) await insert(rows)
 */
export const batches = <T>(source: Source<T>, limits: Limits<T> = {}): AsyncGenerator<T[], void, undefined> =>
  pullBatches(source, checkLimits(limits), (ready, item) => ready.add(item))

export type Source<T> = Iterable<T> | AsyncIterable<T>

/** Adds the items that one value of a source holds. */
type Feed<V, T> = (ready: ReadyBatches<T>, value: V) => unknown

/** Reads a source as batches, as fast as they are asked for. */
export function pullBatches<V, T>(
  source: Source<V>,
  limits: CheckedLimits<T>,
  feed: Feed<V, T>,
): AsyncGenerator<T[], void, undefined> {
  const pull = new Pull(source, limits, feed)
  return interruptible(pull.batches(), () => pull.leave())
}

class Pull<V, T> {
  readonly #source: Source<V>
  readonly #open: () => Iterator<V> | AsyncIterator<V>
  readonly #isAsync: boolean
  readonly #readsAhead: boolean
  readonly #feed: Feed<V, T>
  readonly #ready: ReadyBatches<T>

  /** The source is `spent` once it has said so, or has thrown, and must then not be closed. */
  #input: 'open' | 'abandoned' | 'spent' = 'open'
  #isReading = false
  #hasLeft = false
  #failure: { error: unknown } | undefined
  #wake: (() => void) | undefined

  constructor(source: Source<V>, limits: CheckedLimits<T>, feed: Feed<V, T>) {
    const openAsync = (source as Partial<AsyncIterable<V>>)?.[Symbol.asyncIterator]
    this.#open =
      openAsync ?? (source as Iterable<V>)?.[Symbol.iterator] ?? invalid('source', 'an iterable', source)
    this.#source = source
    this.#isAsync = !!openAsync
    // Under a timer, reading goes on while the consumer works, so that deadlines count from an item's arrival
    // and a late batch is a full one. Otherwise nothing is read before it is asked for.
    this.#readsAhead = this.#isAsync && Math.min(limits.every, limits.idle) < Infinity
    this.#feed = feed
    this.#ready = new ReadyBatches(limits, () => this.#wake?.())
  }

  async *batches(): AsyncGenerator<T[], void, undefined> {
    const iterator = this.#open.call(this.#source)
    try {
      while (!this.#hasLeft) {
        const batch = this.#ready.shift()
        const items = batch && this.#ready.take(batch)
        if (!items && this.#input !== 'open') break
        if (!this.#isReading && (this.#readsAhead || !items)) this.#read(iterator)
        if (items) yield items
        else if (this.#isReading && !this.#ready.peek()) await new Promise<void>(wake => (this.#wake = wake))
      }
      if (this.#failure && !this.#hasLeft) throw this.#failure.error
    } finally {
      await this.#close(iterator)
    }
  }

  /** The consumer wants no more. */
  leave(): void {
    this.#hasLeft = true
    this.#wake?.()
  }

  #wantsMore(): boolean {
    return this.#input === 'open' && !(this.#readsAhead ? this.#ready.backlog : this.#ready.peek())
  }

  async #read(iterator: Iterator<V> | AsyncIterator<V>): Promise<void> {
    this.#isReading = true
    try {
      while (this.#wantsMore()) {
        const step = (this.#isAsync ? await iterator.next() : iterator.next()) as IteratorResult<V>
        if (step.done) this.#input = 'spent'
        else if (this.#input === 'open') this.#accept(step.value)
      }
    } catch (error) {
      this.#failure = { error }
      this.#input = 'spent'
    }
    this.#isReading = false
    if (this.#input !== 'open') this.#ready.flush('end')
  }

  #accept(value: V): void {
    try {
      this.#feed(this.#ready, value)
    } catch (error) {
      this.#failure = { error }
      this.#input = 'abandoned'
    }
  }

  async #close(iterator: Iterator<V> | AsyncIterator<V>): Promise<void> {
    if (this.#input === 'spent') return
    this.#input = 'abandoned'
    this.#ready.flush('end')
    if (!this.#isReading) {
      await iterator.return?.()
      return
    }
    // The source is inside `next()`, perhaps for good, and may hold `return()` back until that ends. So don't
    // wait for it, and end a Node stream directly.
    const stream = this.#source as { destroy?(): void }
    Promise.resolve(iterator.return?.()).catch(console.error)
    stream.destroy?.()
  }
}

import { type Collector, collect } from './collector.js'
import { interruptible } from './interruptible.js'
import { type Limits, type Rules, toRules } from './limits.js'
import { invalid } from './options.js'

type Source<T> = Iterable<T> | AsyncIterable<T>

/**
 * Reads any iterable as batches. If the source throws, the items before that come out first. Leaving the loop
 * closes the source.
 */
export const batches = <T>(source: Source<T>, limits: Limits<T> = {}): AsyncGenerator<T[], void, undefined> =>
  pullBatches(source, toRules(limits), (collector, item) => collector.add(item))

/** `batches`, for a source whose values are not simply the items: `feed` adds what each one holds. */
export const pullBatches = <V, T>(
  source: Source<V>,
  rules: Rules<T>,
  feed: (collector: Collector<T>, value: V) => unknown,
): AsyncGenerator<T[], void, undefined> => {
  const openAsync = (source as Partial<AsyncIterable<V>>)?.[Symbol.asyncIterator]
  const open: () => Iterator<V> | AsyncIterator<V> =
    openAsync ?? (source as Iterable<V>)?.[Symbol.iterator] ?? invalid('source', 'an iterable', source)
  // Under a timer, reading goes on while the consumer works, so that deadlines count from an item's arrival
  // and a late batch is a full one. Otherwise nothing is read before it is asked for.
  const readsAhead = openAsync && Math.min(rules.every, rules.idle) < Infinity
  let wake: (() => void) | undefined
  const collector = collect(rules, () => wake?.())
  let iterator: Iterator<V> | AsyncIterator<V>
  let reading: boolean | undefined
  let ended: boolean | undefined
  let left: boolean | undefined
  let exhausted: boolean | undefined
  let failure: [error: unknown] | undefined

  const read = async (): Promise<void> => {
    reading = true
    try {
      while (!ended && !(readsAhead ? collector.backlog : collector.ready.peek())) {
        // A source that throws is finished, like one that says so, and must not be closed again.
        exhausted = true
        const step = (openAsync ? await iterator.next() : iterator.next()) as IteratorResult<V>
        exhausted = step.done
        ended ||= exhausted
        if (!ended) feed(collector, step.value)
      }
    } catch (error) {
      failure = [error]
      ended = true
    }
    reading = false
    if (ended) collector.flush('end')
  }

  async function* generate(): AsyncGenerator<T[], void, undefined> {
    iterator = open.call(source)
    try {
      while (!left) {
        const batch = collector.ready.shift()
        const items = batch && collector.take(batch)
        if (!items && ended) break
        if (!reading && (readsAhead || !items)) read()
        if (items) yield items
        else if (reading && !collector.ready.peek()) await new Promise<void>(resolve => (wake = resolve))
      }
      if (failure && !left) throw failure[0]
    } finally {
      ended = true
      collector.flush('end')
      if (reading) {
        // The source is inside `next()`, perhaps for good, and may hold `return()` back until that ends. So
        // don't wait for it, and end a Node stream directly.
        Promise.resolve(iterator.return?.()).catch(console.error)
        ;(source as { destroy?(): void }).destroy?.()
      } else if (!exhausted) {
        await iterator.return?.()
      }
    }
  }

  return interruptible(generate(), () => {
    left = true
    wake?.()
  })
}

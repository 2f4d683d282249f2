import { getEventListeners } from 'node:events'
import { BatchError, OversizeError } from '@batch/core'
import { BudgetError, chain, flow } from '@batch/flow'
import { describe, expect, test } from 'vitest'
import { drain, never, sleep, stuck, watched } from './sources.js'

const error = new Error('bad')
const failOn =
  (...bad) =>
  n => {
    if (bad.includes(n)) throw error
    return n
  }

describe('an abort', () => {
  test('closes a stuck source, and rejects with its reason', async () => {
    const [source, signal] = [stuck(1), AbortSignal.timeout(5)]
    expect(await drain(flow(source, { signal }))).toEqual({ items: [1], error: signal.reason })
    expect(source.closed).toBe(true)
  })

  test.each(['items', 'later'])('is heard under a source that never pauses (%s)', async kind => {
    const source = watched()
    const busy = flow(source[kind](), { signal: AbortSignal.timeout(5) }).filter(() => false)
    await expect(busy.toArray()).rejects.toThrow(/timeout|timed out/)
    expect(source.closed).toBe(true)
  })

  test('does not wait for a callback that hangs', async () => {
    await expect(flow([1], { signal: AbortSignal.timeout(1) }).forEach(never)).rejects.toThrow(
      /timeout|timed out/,
    )
  })

  test('closes the source while the consumer is busy', async () => {
    const [source, control] = [watched(), new AbortController()]
    const iterator = flow(source.items(), { signal: control.signal })[Symbol.asyncIterator]()
    await iterator.next()
    control.abort(error)
    expect(source.closed).toBe(true)
    await expect(iterator.next()).rejects.toBe(error)
    expect((await iterator.next()).done).toBe(true)
  })

  test('from within the source stops at once, and sends no partial batch', async () => {
    const [source, control, sent] = [watched(), new AbortController(), []]
    function* aborting() {
      for (const n of source.items()) yield n === 2 ? control.abort(error) : n
    }
    const sending = flow(aborting(), { signal: control.signal })
      .batch()
      .forEach(items => sent.push(items))
    await expect(sending).rejects.toBe(error)
    expect([source.read, source.closed, sent]).toEqual([3, true, []])
  })

  test('that came first reads nothing, and one that never comes leaves no listener', async () => {
    const source = watched()
    await expect(flow(source.items(), { signal: AbortSignal.abort(error) }).toArray()).rejects.toBe(error)
    const { signal } = new AbortController()
    await flow([1], { signal }).toArray()
    expect([source.read, getEventListeners(signal, 'abort')]).toEqual([0, []])
  })
})

test("an end waits for its source's clean-up", async () => {
  let released = false
  async function* source() {
    try {
      yield* [1, 2]
    } finally {
      await sleep(5)
      released = true
    }
  }
  expect([await flow(source()).first(), released]).toEqual([1, true])
})

describe('through a function', () => {
  test('an async generator is a step', async () => {
    async function* pairs(source) {
      for await (const n of source) yield* [n, n]
    }
    const source = watched()
    expect(await flow(source.later()).through(pairs).take(3).toArray()).toEqual([0, 0, 1])
    expect(source.closed).toBe(true)
  })

  test('one that waits for a silent source is told of an abort by an error, not an end', async () => {
    const [source, log] = [stuck(), []]
    async function* step(items) {
      log.push((await drain(items)).error.name)
      yield 1
    }
    await expect(
      flow(source, { signal: AbortSignal.timeout(1) })
        .through(step)
        .toArray(),
    ).rejects.toThrow(/timeout|timed out/)
    await sleep(1)
    expect([source.closed, log]).toEqual([true, ['AbortError']])
  })
})

describe('the error budget', () => {
  const budgeted = (source, maxFailures = undefined) => {
    const failures = []
    const onFailure = async list => failures.push(...(await sleep(1).then(() => list)))
    return [flow(source, { onFailure, maxFailures }), failures]
  }

  test("records each failing item with its step's name, and goes on", async () => {
    const [source, failures] = budgeted([1, 2, 3, 4, 5, 6])
    const items = await source
      .map(failOn(1), { name: 'parse' })
      .through(chain().filter(async n => failOn(2)(n), { concurrency: 2 }))
      .flatMap(n => (n === 3 ? watched(1, error).later() : [n]))
      .batch({ bytes: 5, sizeOf: n => n })
      .toArray()
    expect(items).toEqual([[0, 4], [5]])
    expect(failures).toEqual([
      { item: 1, error, step: 'parse' },
      { item: 2, error, step: 'filter' },
      { item: 3, error, step: 'flatMap' },
      { item: 6, error: expect.any(OversizeError), step: 'batch' },
    ])
  })

  test('ends the flow once it is spent, and is whole again for the next run', async () => {
    const [source, failures] = budgeted([1, 2, 3, 4, 5], 1)
    const nested = source.flatMap(n => flow([n]).map(failOn(2, 4), { name: 'load' }))
    for (const run of [1, 2]) {
      const { items, error: spent } = await drain(nested)
      expect([items, failures.length]).toEqual([[1, 3], run])
      expect(spent).toBeInstanceOf(BudgetError)
      expect(spent).toMatchObject({ cause: error, failures: [{ item: 4, error, step: 'load' }] })
      expect(spent.message).toBe('More than 1 items have failed, the last in load: bad')
    }
  })

  test('does not cover the source, or onFailure itself', async () => {
    await expect(budgeted(watched(1, error).items())[0].toArray()).rejects.toBe(error)
    const full = new Error('disk full')
    await expect(flow([1], { onFailure: () => Promise.reject(full) }).forEach(failOn(1))).rejects.toBe(full)
  })

  test('covers write, item by item', async () => {
    const [source, failures] = budgeted([1, 2, 3, 9])
    const stats = await source.write(items => items.map(failOn(2)), {
      bisect: true,
      bytes: 8,
      sizeOf: n => n,
      name: 'db',
    })
    expect(stats).toMatchObject({ received: 4, delivered: 2, failed: 2 })
    expect(failures.map(({ item, step }) => [item, step]).sort()).toEqual([
      [2, 'db'],
      [9, 'db'],
    ])
  })
})

describe('write', () => {
  test('retries, runs side by side, and resolves when all is delivered', async () => {
    const stored = []
    const store = async (items, { attempt }) => {
      await sleep(2)
      if (attempt < 2) throw error
      stored.push(...items)
    }
    const stats = await flow
      .range(0, 5)
      .write(store, { size: 2, concurrency: 3, retry: { retries: 1, delay: 0 } })
    expect(stored.sort()).toEqual([0, 1, 2, 3, 4])
    expect(stats).toEqual({ received: 5, delivered: 5, failed: 0, pending: 0, batches: 3, retries: 3 })
  })

  test('delivers what came before an error of the source', async () => {
    const sent = []
    await expect(flow(watched(3, error).later()).write(items => sent.push(items), { size: 2 })).rejects.toBe(
      error,
    )
    expect(sent).toEqual([[0, 1], [2]])
  })

  test('a failure closes a silent source', async () => {
    const source = stuck(1, 2, 3)
    const failed = await flow(source)
      .write(() => sleep(2).then(failOn(undefined)), { size: 2 })
      .catch(thrown => thrown)
    expect(failed).toBeInstanceOf(BatchError)
    expect([failed.failed, failed.unsent, source.closed]).toEqual([[1, 2], [3], true])
  })

  test('a stalled handler stops the source, and an abort accounts for every item read', async () => {
    const source = watched()
    const writing = flow(source.items(), { signal: AbortSignal.timeout(20) }).write(never, { size: 2 })
    const { failed, unsent } = await writing.catch(thrown => thrown)
    expect([failed, unsent, source.read, source.closed]).toEqual([[0, 1], [2, 3], 4, true])
  })
})

test('a write obeys both its own signal and that of its flow, and leaves nothing on them', async () => {
  const { signal } = new AbortController()
  await flow([1], { signal }).write(() => {}, { signal })
  const stopped = new AbortController()
  const writing = flow([1], { signal }).write(() => stopped.abort('stop'), { signal: stopped.signal })
  await expect(writing).rejects.toBeDefined()
  const dependants = Object.getOwnPropertySymbols(signal).find(key => key.description === 'kDependantSignals')
  expect([getEventListeners(signal, 'abort'), signal[dependants]?.size ?? 0]).toEqual([[], 0])
})

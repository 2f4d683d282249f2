import { flow, seq } from '@batch/flow'
import { describe, expect, test, vi } from 'vitest'
import { webStreamOf } from '../../../testing/web-stream.js'
import { drain, never, stuck, timed, watched } from './sources.js'

describe.each([
  ['seq', seq],
  ['flow', flow],
])('%s', (_name, make) => {
  test('range counts up, down, in fractions and without end', async () => {
    expect(await make.range(2, 5).toArray()).toEqual([2, 3, 4])
    expect(await make.range(3, 0, -2).toArray()).toEqual([3, 1])
    expect(await make.range(0, 1, 0.1).count()).toBe(10)
    expect(await make.range(7).take(2).toArray()).toEqual([7, 8])
  })

  test('entries gives pairs', async () => {
    expect(
      await make
        .entries({ a: 1, b: 2 })
        .map(([key, n]) => [key + key, -n])
        .toObject(),
    ).toEqual({ aa: -1, bb: -2 })
  })

  test('concat joins sources, or those that a function gives', async () => {
    expect(await make.concat([1], [], seq.range(2, 4)).toArray()).toEqual([1, 2, 3])
    expect(await make.concat(index => (index < 3 ? Array(index).fill(index) : null)).toArray()).toEqual([
      1, 2, 2,
    ])
  })

  test('concat closes a source that was cut short before it reads the next', async () => {
    const source = watched()
    const closed = await make
      .concat(make(source.items()).take(1), [1])
      .map(() => source.closed)
      .toArray()
    expect(closed).toEqual([false, true])
  })

  test('zip ends with its shortest source, and closes the others', async () => {
    const source = watched()
    expect(await make.zip(['a', 'b'], source.items()).toArray()).toEqual([
      ['a', 0],
      ['b', 1],
    ])
    expect(source).toMatchObject({ read: 2, closed: true })
    expect(await make.zip().toArray()).toEqual([])
  })

  test('an error in closing a source is heard, unless an earlier one is', async () => {
    const source = {
      [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: () => JSON.parse('{') }),
    }
    await expect(async () => make(source).first()).rejects.toThrow(SyntaxError)
    await expect(async () => make(source).forEach(() => null.x)).rejects.toThrow(TypeError)
  })
})

test('merge gives items as they come', async () => {
  vi.useFakeTimers()
  const merged = flow.merge(timed([10, 'a'], [30, 'd']), timed([20, 'b'], [10, 'c'])).toArray()
  await vi.runAllTimersAsync()
  vi.useRealTimers()
  expect(await merged).toEqual(['a', 'b', 'c', 'd'])
})

test('an endless source in a merge does not shut out a slow one', async () => {
  expect(await flow.merge(flow.range(), timed([1, 'late'])).find(item => item === 'late')).toBe('late')
})

test('when one source of a merge fails, the others are closed', async () => {
  const [silent, error] = [stuck(), new Error('lost')]
  expect(await drain(flow.merge(silent, watched(2, error).later()))).toEqual({ items: [0, 1], error })
  expect(silent.closed).toBe(true)
})

test('zip waits for its sources at the same time', async () => {
  const second = Promise.resolve().then(() => 'b')
  const asked = vi.fn(async () => ({ value: await second }))
  const iterator = flow
    .zip(stuck(), { [Symbol.asyncIterator]: () => ({ next: asked }) })
    [Symbol.asyncIterator]()
  const waiting = iterator.next()
  expect(asked).toHaveBeenCalledOnce()
  await iterator.return()
  expect((await waiting).done).toBe(true)
})

describe('paged', () => {
  const pages = {
    first: { items: [1], next: 0 },
    0: { items: [], next: 'z' },
    z: { items: [2, 3], next: null },
  }

  test('goes on past an empty page and a cursor of 0', async () => {
    expect(await flow.paged(async cursor => pages[cursor], 'first').toArray()).toEqual([1, 2, 3])
  })

  test('fetches no page that is not needed', async () => {
    const fetchPage = vi.fn((cursor = 'first') => pages[cursor])
    expect([await flow.paged(fetchPage).first(), fetchPage.mock.calls.length]).toEqual([1, 1])
  })

  test('aborts a fetch that is no longer wanted', async () => {
    const signals = []
    const hanging = flow.paged((_, { signal }) => signals.push(signal) && never())
    await expect(flow(hanging, { signal: AbortSignal.timeout(1) }).toArray()).rejects.toThrow(
      /timeout|timed out/,
    )
    expect(signals.map(signal => signal.aborted)).toEqual([true])
  })

  test('a failing page ends the flow, whatever the budget', async () => {
    const broken = flow.paged(() => ({ rows: [] }))
    await expect(flow(broken, { onFailure() {} }).toArray()).rejects.toThrow(
      'A page must be an object with items',
    )
  })
})

describe('web streams', () => {
  test('are read, and released', async () => {
    const stream = webStreamOf([1, 2])
    expect([await flow(stream).toArray(), stream.locked]).toEqual([[1, 2], false])
  })

  test('are cancelled while silent', async () => {
    const cancel = vi.fn()
    const silent = flow(new ReadableStream({ cancel }), { signal: AbortSignal.timeout(1) })
    await expect(silent.toArray()).rejects.toThrow(/timeout|timed out/)
    expect(cancel).toHaveBeenCalledOnce()
  })
})

import { getEventListeners } from 'node:events'
import { BatchError, batchRequests, OversizeError } from '@batch/request'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms))
const outcomes = async promises =>
  (await Promise.allSettled(promises)).map(each => ('value' in each ? each.value : each.reason))

function doubling(options = {}, ms = 0) {
  const calls = []
  const requests = batchRequests(async ids => {
    calls.push([...ids])
    if (ms) await sleep(ms)
    return ids.map(id => id * 2)
  }, options)
  return { calls, requests, ask: (...ids) => outcomes(ids.map(id => requests.request(id))) }
}

describe('results', () => {
  test('requests made together go together, and each caller gets its own result', async () => {
    const { calls, requests, ask } = doubling({ size: 2 })
    expect(await ask(1, 2, 3)).toEqual([2, 4, 6])
    expect(calls).toEqual([[1, 2], [3]])
    expect(requests.stats).toMatchObject({ received: 3, delivered: 3, pending: 0, batches: 2 })
  })

  test('requests from nested promise callbacks join the same batch', async () => {
    const { calls, requests } = doubling()
    const later = async id => requests.request(await await id)
    await Promise.all([requests.request(1), later(2)])
    expect(calls).toEqual([[1, 2]])
  })

  test.each([
    [['a', 'b'], '2 results'],
    [null, 'null'],
    [undefined, 'undefined'],
  ])('a handler that returns %j for three items rejects all three, with no retry', async (rows, got) => {
    const handler = vi.fn(() => rows)
    const users = batchRequests(handler, { retry: 2 })
    const errors = await outcomes([7, 82, 9].map(id => users.request(id)))
    expect(errors.map(error => error.message)).toEqual(
      Array(3).fill(expect.stringContaining(`${got} for 3 items`)),
    )
    expect(handler).toHaveBeenCalledOnce()
  })

  test('a Map answers by item, and what it lacks is undefined', async () => {
    const users = batchRequests(
      () =>
        new Map([
          [9, 'nine'],
          [7, 'seven'],
        ]),
    )
    expect(await Promise.all([7, 82, 9].map(id => users.request(id)))).toEqual(['seven', undefined, 'nine'])
  })

  test('any value is an item', async () => {
    const items = [0, '', false, null, undefined, Number.NaN]
    const echo = batchRequests(items => items)
    expect(await Promise.all(items.map(item => echo.request(item)))).toEqual(items)
  })

  test('limits and callbacks see the items', async () => {
    const events = []
    const { calls, ask } = doubling({
      key: id => id % 2,
      bytes: 100,
      sizeOf: id => id,
      flushWhen: [ids => ids.includes(3)],
      splitBefore: (id, ids) => id - ids.at(-1) > 5,
      onAttempt: ({ items }) => events.push(items),
    })
    await ask(1, 3, 5, 2, 4, 10)
    expect(calls).toEqual([[1, 3], [2, 4], [5], [10]])
    expect(events).toEqual(calls)
  })

  test('ten batches run at once by default', async () => {
    const { calls, ask } = doubling({ size: 1 }, 10)
    const all = ask(...Array(12).keys())
    await vi.advanceTimersByTimeAsync(5)
    expect(calls).toHaveLength(10)
    await vi.runAllTimersAsync()
    expect(await all).toHaveLength(12)
  })

  test('requests beyond maxPending wait their turn', async () => {
    const { calls, requests, ask } = doubling({ maxPending: 2 }, 10)
    const all = ask(1, 2, 3, 4, 5)
    expect(requests.stats.pending).toBe(2)
    await vi.runAllTimersAsync()
    expect(await all).toEqual([2, 4, 6, 8, 10])
    expect(calls.flat()).toEqual([1, 2, 3, 4, 5])
  })

  test('close lets a handler make the requests that its answer needs', async () => {
    const depth = batchRequests(ids =>
      Promise.all(ids.map(async id => id && 1 + (await depth.request(id - 1)))),
    )
    expect((await Promise.all([depth.request(3), depth.close()]))[0]).toBe(3)
  })

  test('close sends what waits, and refuses later requests', async () => {
    const { requests, ask } = doubling({ every: '1h' })
    const [first, flushed, second] = [ask(1), requests.flush(), ask(2)]
    await Promise.all([flushed, requests[Symbol.asyncDispose]()])
    expect([await first, await second]).toEqual([[2], [4]])
    await expect(requests.request(3)).rejects.toThrow('closed')
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe('failure', () => {
  const boom = new Error('boom')

  test('fail rejects one caller', async () => {
    const requests = batchRequests((ids, { fail }) => {
      fail(1, boom)
      return ids
    })
    expect(await outcomes([1, 2, 3].map(id => requests.request(id)))).toEqual([1, boom, 3])
  })

  test('only the failed item goes again', async () => {
    const calls = []
    const handler = (ids, { fail, attempt }) => {
      calls.push(ids)
      if (attempt === 1) fail(1, boom)
      return ids.map(id => id + attempt)
    }
    const requests = batchRequests(handler, { retry: { retries: 1, delay: 0 } })
    expect(await Promise.all([...'abc'].map(id => requests.request(id)))).toEqual(['a1', 'b2', 'c1'])
    expect(calls).toEqual([['a', 'b', 'c'], ['b']])
  })

  test('a failed batch rejects only its own callers, and onFailure hears of them', async () => {
    const onFailure = vi.fn()
    const requests = batchRequests(ids => (ids.includes(1) ? Promise.reject(boom) : ids), {
      size: 2,
      onFailure,
    })
    expect(await outcomes([1, 2, 3].map(id => requests.request(id)))).toEqual([boom, boom, 3])
    expect(onFailure).toHaveBeenCalledWith([1, 2].map(item => ({ item, error: boom })))
    expect(await requests.request(4)).toBe(4)
  })

  test('a result that comes after its timeout is not used', async () => {
    const handler = async (ids, { attempt }) => {
      await sleep(attempt === 1 ? 60 : 40)
      return ids.map(() => attempt)
    }
    const answer = batchRequests(handler, { timeout: 50, retry: { retries: 1, delay: 0 } }).request(1)
    await vi.waitFor(() => expect(vi.getTimerCount()).toBe(2), { interval: 0 })
    await vi.runAllTimersAsync()
    expect(await answer).toBe(2)
  })

  test.each([false, true])('an oversize item rejects its caller alone (dedupe: %s)', async dedupe => {
    const echo = batchRequests(items => items, { bytes: 3, dedupe })
    const [big, small, again] = await outcomes(['long', 'ok', 'long'].map(item => echo.request(item)))
    expect(big).toBeInstanceOf(OversizeError)
    expect([big.item, small, again.item]).toEqual(['long', 'ok', 'long'])
  })

  test('past maxFailures every caller is rejected, with the items in the error', async () => {
    const requests = batchRequests(() => Promise.reject(boom), {
      size: 1,
      concurrency: 1,
      maxFailures: 0,
      maxPending: 2,
    })
    const errors = await outcomes([1, 2, 3].map(id => requests.request(id)))
    for (const error of [...errors, await requests.flush().catch(error => error)]) {
      expect(error).toBeInstanceOf(BatchError)
      expect(error).toMatchObject({ cause: boom, failed: [1], unsent: [2] })
    }
  })

  test('the signal option rejects running and waiting callers with its reason', async () => {
    const controller = new AbortController()
    const { ask } = doubling({ size: 1, concurrency: 1, signal: controller.signal }, 10)
    const all = ask(1, 2)
    controller.abort(boom)
    expect(await all).toEqual([boom, boom])
  })

  test.each([
    [null, 'options'],
    [{ dedupe: 'yes' }, 'dedupe'],
    [{ onFailure: 1 }, 'onFailure'],
    [{ onAttempt: 1 }, 'onAttempt'],
    [{ key: 1 }, 'key'],
    [{ size: 0 }, 'size'],
  ])('%j is refused by name', (options, name) => {
    expect(() => batchRequests(ids => ids, options)).toThrow(`${name} must be`)
  })
})

describe('dedupe', () => {
  test('equal waiting items go once, and anew once their batch has started', async () => {
    const { calls, ask } = doubling({ dedupe: true, size: 2 }, 10)
    const all = ask(1, 1, 2, 1, 3)
    await vi.runAllTimersAsync()
    expect(await all).toEqual([2, 2, 4, 2, 6])
    expect(calls).toEqual([
      [1, 2],
      [1, 3],
    ])
  })

  test('a function gives the identity, and a failure reaches every equal caller', async () => {
    const handler = vi.fn(() => Promise.reject('down'))
    const users = batchRequests(handler, { dedupe: user => user.id })
    expect(await outcomes([users.request({ id: 1 }), users.request({ id: 1 })])).toEqual(['down', 'down'])
    expect(handler.mock.calls[0][0]).toEqual([{ id: 1 }])
  })
})

describe("a caller's signal", () => {
  test('withdraws that caller and its bytes', async () => {
    const controller = new AbortController()
    const { calls, requests } = doubling({ bytes: 10, sizeOf: id => id })
    const asked = [requests.request(1), requests.request(8, controller)]
    controller.abort('gone')
    expect(await outcomes([...asked, requests.request(7)])).toEqual([2, 'gone', 14])
    expect(calls).toEqual([[1, 7]])
  })

  test('leaves the item for an equal caller, and takes it once all have left', async () => {
    const controller = new AbortController()
    const { calls, requests } = doubling({ dedupe: true })
    const asked = [1, 2, 2].map(id => requests.request(id, controller)).concat(requests.request(1))
    controller.abort('gone')
    expect(await outcomes(asked)).toEqual(['gone', 'gone', 'gone', 2])
    expect(calls).toEqual([[1]])
  })

  test('leaves no timer behind an emptied batch, at the rate limit too', async () => {
    const { calls, requests } = doubling({ every: 100, rate: '1/h' })
    const first = requests.request(1)
    await vi.advanceTimersByTimeAsync(100)
    await first
    for (const wait of [0, 200]) {
      const controller = new AbortController()
      const asked = outcomes([requests.request(2, controller)])
      await vi.advanceTimersByTimeAsync(wait)
      controller.abort('gone')
      expect(await asked).toEqual(['gone'])
      await requests.flush()
      expect(vi.getTimerCount()).toBe(0)
    }
    expect(calls).toEqual([[1]])
  })

  test('rejects at once in flight, at the door and when aborted already', async () => {
    const controller = new AbortController()
    const { calls, requests } = doubling({ size: 1, maxPending: 1 }, 10)
    const asked = [requests.request(1, controller), requests.request(2, controller)]
    controller.abort('gone')
    expect(await outcomes([...asked, requests.request(3, controller)])).toEqual(['gone', 'gone', 'gone'])
    await vi.runAllTimersAsync()
    expect(calls).toEqual([[1]])
    await expect(requests.request(1, { signal: 1 })).rejects.toThrow('signal must be')
  })

  test('has one listener however many share it, and none afterwards', async () => {
    const { signal } = new AbortController()
    const { requests } = doubling()
    const asked = Array.from({ length: 50 }, (_, id) => requests.request(id, { signal }))
    expect(getEventListeners(signal, 'abort')).toHaveLength(1)
    await Promise.all(asked)
    expect(getEventListeners(signal, 'abort')).toHaveLength(0)
  })
})

test('under random requests, withdrawals and failures, each caller gets its own outcome', async () => {
  const step = fc.record({ id: fc.nat(8), wait: fc.nat(6), leaves: fc.option(fc.nat(8), { freq: 2 }) })
  const options = fc.record({
    size: fc.integer({ min: 1, max: 4 }),
    dedupe: fc.boolean(),
    every: fc.integer({ min: 1, max: 9 }),
  })
  const property = fc.asyncProperty(fc.array(step), options, async (steps, options) => {
    const handler = async (ids, { fail }) => {
      await sleep(3)
      for (const [at, id] of ids.entries()) if (id === 0) fail(at, 'zero')
      return ids.length && ids.length <= options.size ? ids.map(id => -id) : []
    }
    const requests = batchRequests(handler, { ...options, concurrency: 2, rate: '2/10ms' })
    const asked = []
    for (const { id, wait, leaves } of steps) {
      const controller = new AbortController()
      if (leaves !== null) setTimeout(() => controller.abort('gone'), leaves)
      asked.push(requests.request(id, controller).catch(error => error))
      await vi.advanceTimersByTimeAsync(wait)
    }
    await vi.runAllTimersAsync()
    for (const [at, outcome] of (await Promise.all(asked)).entries()) {
      const { id, leaves } = steps[at]
      expect([id ? -id : 'zero', ...(leaves === null ? [] : ['gone'])]).toContain(outcome)
    }
    expect(requests.stats.pending).toBe(0)
  })
  await fc.assert(property, { seed: 3, numRuns: 100 })
})

test('a Map that has an item only as another type is warned of, once', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  const loader = batchRequests(
    () =>
      new Map([
        ['7', 'a'],
        ['9', 'b'],
        [0, 'c'],
        [5, 'd'],
      ]),
  )
  const ask = async (...ids) => {
    const results = Promise.all(ids.map(id => loader.request(id)))
    await vi.runAllTimersAsync()
    return results
  }
  expect(await ask(1, '', {}, '7')).toEqual([undefined, undefined, undefined, 'a'])
  expect(warn).not.toHaveBeenCalled()
  expect(await ask(7, 9, '5')).toEqual([undefined, undefined, undefined])
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/for a number, .* as a string/),
    expect.stringMatching(/for a string, .* as a number/),
  ])
  warn.mockRestore()
})

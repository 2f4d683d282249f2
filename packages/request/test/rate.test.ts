import { batchRequests, rateLimiter } from '@batch/request'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms))

/** Records when each attempt starts. */
function timed(options, work = ids => ids, starts = []) {
  const zero = performance.now()
  const handler = (ids, context) => {
    starts.push(performance.now() - zero)
    return work(ids, context)
  }
  const requests = batchRequests(handler, { size: 1, ...options })
  const ask = count => Promise.allSettled(Array.from({ length: count }, (_, id) => requests.request(id)))
  return { starts, ask, requests }
}

test('promise 7: the window slides: of ten batches at 999, five wait until 1,999', async () => {
  const { starts, ask } = timed({ rate: '5/s' })
  await vi.advanceTimersByTimeAsync(999)
  ask(10)
  await vi.runAllTimersAsync()
  expect(starts).toEqual([...Array(5).fill(999), ...Array(5).fill(1999)])
})

test('promise 7: retries count toward the rate', async () => {
  const work = (ids, { attempt }) => (ids[0] % 2 && attempt === 1 ? Promise.reject('busy') : ids)
  const { starts, ask } = timed({ rate: '1/s', retry: 1 }, work)
  ask(4)
  await vi.runAllTimersAsync()
  expect(starts).toEqual([0, 1000, 2000, 3000, 4000, 5000])
})

test('promise 7: no window holds more than the limit, for any arrivals and costs', async () => {
  const arrivals = fc.array(fc.record({ wait: fc.nat(60), cost: fc.nat(5) }), { maxLength: 30 })
  const property = fc.asyncProperty(arrivals, async arrivals => {
    const spent = []
    const work = costs => spent.push({ at: performance.now(), cost: costs[0] }) && costs
    const { requests } = timed({ rate: { limit: 5, per: 100, cost: ([cost]) => cost } }, work)
    for (const { wait, cost } of arrivals) {
      requests.request(cost)
      await vi.advanceTimersByTimeAsync(wait)
    }
    await vi.runAllTimersAsync()
    expect(spent).toHaveLength(arrivals.length)
    for (const { at } of spent) {
      const window = spent.filter(each => each.at >= at && each.at < at + 100)
      expect(window.reduce((sum, each) => sum + each.cost, 0)).toBeLessThanOrEqual(5)
    }
  })
  await fc.assert(property, { seed: 7, numRuns: 100 })
})

test('promise 6: a batch that waits for the rate fills on', async () => {
  const sizes = []
  const { requests } = timed({ rate: '1/s', size: 100, every: 10 }, ids => sizes.push(ids.length) && ids)
  for (let id = 0; id < 10; id++) {
    requests.request(id)
    await vi.advanceTimersByTimeAsync(100)
  }
  await vi.runAllTimersAsync()
  expect(sizes).toEqual([1, 9])
})

test('a change of the wall clock does not open the window', async () => {
  const { starts, ask } = timed({ rate: '1/m' })
  await ask(1)
  vi.setSystemTime(Date.now() + 3_600_000)
  ask(1)
  await vi.runAllTimersAsync()
  expect(starts).toEqual([0, 60_000])
})

test('a limiter is shared', async () => {
  const [rate, starts] = [rateLimiter('2/100ms'), []]
  timed({ rate }, undefined, starts).ask(3)
  timed({ rate }, undefined, starts).ask(2)
  await vi.runAllTimersAsync()
  expect(starts).toEqual([0, 0, 100, 100, 200])
})

test("countFrom: 'end' counts from when an attempt ends or times out", async () => {
  const rate = { limit: 1, per: 100, countFrom: 'end' }
  const { starts, ask } = timed({ rate, timeout: 50 }, ids => sleep(ids[0] ? 5000 : 30).then(() => ids))
  ask(3)
  await vi.runAllTimersAsync()
  expect(starts).toEqual([0, 130, 280])
})

test.each([
  [() => 11, 'more than the whole rate.limit of 10'],
  [() => Number.NaN, 'rate.cost(items) must be'],
])('a cost that no window can hold is an error', async (cost, message) => {
  const { requests } = timed({ rate: { limit: 10, per: '1s', cost }, retry: Infinity })
  await expect(requests.request(1)).rejects.toThrow(message)
})

test('a batch that costs too much is halved until it fits, and spends nothing itself', async () => {
  const sent = []
  const rate = { limit: 2, per: '1s', cost: ids => ids.length }
  const { requests } = timed(
    { size: 4, rate, retry: { retries: 3, when: () => true } },
    ids => sent.push([Date.now(), ids]) && ids,
  )
  const began = Date.now()
  const answers = Promise.all([1, 2, 3, 4].map(id => requests.request(id)))
  await vi.runAllTimersAsync()
  expect(await answers).toEqual([1, 2, 3, 4])
  expect(sent).toEqual([
    [began, [1, 2]],
    [began + 1000, [3, 4]],
  ])
  expect(requests.stats.retries).toBe(0)
})

test('a batch that outgrows the rate while it waits still arrives', async () => {
  const { requests } = timed({ size: 100, rate: { limit: 10, per: '1s', cost: ids => ids.length } })
  const answers = []
  for (let id = 0; id < 60; id++) {
    answers.push(requests.request(id))
    await vi.advanceTimersByTimeAsync(20)
  }
  await vi.runAllTimersAsync()
  expect(await Promise.all(answers)).toEqual([...answers.keys()])
})

test.each([
  ['fast', 'rate'],
  ['0/s', 'rate'],
  [10, 'rate'],
  [{ limit: 1, per: 0 }, 'rate.per'],
  [{ limit: 0.5, per: 1 }, 'rate.limit'],
  [{ limit: 1, per: 1, cost: 1 }, 'rate.cost'],
  [{ limit: 1, per: 1, countFrom: 'x' }, 'rate.countFrom'],
])('the rate %j is refused', (rate, name) => {
  expect(() => timed({ rate })).toThrow(`${name} must be`)
})

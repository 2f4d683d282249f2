import { chain, flow } from '@batch/flow'
import { expect, test } from 'vitest'
import { drain, never, sleep, stuck, watched } from './sources.js'

const error = new Error('bad')
const parity = n => (n % 2 ? 'odd' : 'even')
const all = branch => branch.toArray()

test('route sends each item to one branch, and ends when all have', async () => {
  const stored = []
  const outcomes = await flow.range(0, 5).route(async n => parity(n), {
    even: branch =>
      branch
        .through(chain().map(n => -n))
        .drop(1)
        .toArray(),
    odd: branch => branch.write(items => sleep(5).then(() => stored.push(items))),
  })
  expect([outcomes.even, outcomes.odd.delivered, stored]).toEqual([[-2, -4], 2, [[1, 3]]])
})

test('fork sends each item to all, and a branch may branch again', async () => {
  const outcomes = await flow.range(0, 1000).fork({
    count: branch => branch.count(),
    nested: branch => branch.take(3).route(parity, { even: all, odd: all }),
    late: branch => sleep(5).then(() => branch.at(-1)),
  })
  expect(outcomes).toEqual({ count: 1000, nested: { even: [0, 2], odd: [1] }, late: 999 })
})

test('a branch gets an item while the source is silent', async () => {
  const source = stuck(1)
  expect(await flow(source).fork({ a: branch => branch.first() })).toEqual({ a: 1 })
  expect(source.closed).toBe(true)
})

test('a stalled branch stops the source, and an abort ends the job', async () => {
  const source = watched()
  const job = flow(source.items(), { signal: AbortSignal.timeout(30) }).fork({
    fast: branch => branch.count(),
    stalled: branch => branch.forEach(never),
  })
  await expect(job).rejects.toThrow(/timeout|timed out/)
  expect(source.read).toBeLessThan(200)
  expect(source.closed).toBe(true)
})

test('when a branch fails, the source is closed and the others get its error after their items', async () => {
  const [source, seen] = [watched(1000), {}]
  const job = flow(source.items()).route(parity, {
    even: async branch => Object.assign(seen, await drain(branch.tap(() => sleep(1)))),
    odd: branch => branch.forEach(n => n < 5 || null.x),
  })
  await expect(job).rejects.toThrow(TypeError)
  expect([seen.items, seen.error.name, source.closed]).toEqual([[0, 2, 4], 'TypeError', true])
})

test('when the source fails, every branch gets the items before that', async () => {
  const sent = []
  const store = branch => branch.write(items => sent.push(items))
  await expect(flow(watched(3, error).later()).route(parity, { even: store, odd: store })).rejects.toBe(error)
  expect(sent.sort()).toEqual([[0, 2], [1]])
})

test.each([
  ['returns nothing', () => {}, 'was never read'],
  ['returns a flow with no end', branch => branch.map(String), 'was never read'],
  [
    'drops its iterator',
    branch => branch[Symbol.asyncIterator]().next(),
    'returned while it was still being read',
  ],
])('a branch that %s is an error, not a hang', async (_fault, lazy, message) => {
  await expect(flow.range().fork({ busy: branch => branch.count(), lazy })).rejects.toThrow(
    `Branch 'lazy' ${message}`,
  )
})

test('a name that is no branch is an error', async () => {
  const job = flow([1]).route(() => 'toString', { even: all, odd: all })
  await expect(job).rejects.toThrow("The branch chosen must be one of even, odd, got 'toString'")
})

test('the branches share one budget', async () => {
  const steps = []
  const failing = name => branch => branch.forEach(() => null.x, { name })
  const job = flow.range(0, 9).through(chain())
  const options = { maxFailures: 3, onFailure: ([{ step }]) => steps.push(step) }
  await expect(flow(job, options).route(parity, { even: failing('a'), odd: failing('b') })).rejects.toThrow(
    'More than 3',
  )
  expect(steps).toEqual(['a', 'b', 'a'])
})

import { batchRequests } from '@batch/request'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const between = (min, max) => fc.integer({ min, max })

const options = fc.record({
  size: between(1, 6),
  concurrency: between(1, 3),
  maxPending: fc.option(between(1, 8), { nil: undefined }),
  dedupe: fc.boolean(),
  cache: fc.boolean(),
})

/** An id's last digit says what the handler does: 7 is refused alone, 8 once, and 9 sinks its whole batch. */
const requests = fc.array(
  fc.record({ id: between(0, 29), aborts: fc.nat(5).map(n => n === 0), pauses: fc.boolean() }),
  { maxLength: 40, size: 'max' },
)

test('each caller gets the outcome of its own item, through retries, halves, reordering and withdrawals', async () => {
  const property = fc.asyncProperty(options, requests, async (given, script) => {
    const refusedOnce = new Set()
    async function handler(ids, { fail }) {
      ids.reverse()
      if (ids.some(id => id % 10 === 9)) throw new Error('sunk')
      for (const [at, id] of ids.entries()) {
        if (id % 10 === 7) fail(at, new Error(`refused ${id}`))
        if (id % 10 === 8 && !refusedOnce.has(id)) fail(at, new Error('not yet'))
        refusedOnce.add(id)
      }
      return ids.map(id => `result ${id}`)
    }
    const retry = { retries: 1, delay: 0, when: error => error.message === 'not yet' }
    const loader = batchRequests(handler, { ...given, retry, bisect: true })

    const outcomes = []
    for (const { id, aborts, pauses } of script) {
      const controller = new AbortController()
      outcomes.push(loader.request(id, aborts ? controller : {}).catch(error => error.message))
      controller.abort(new Error('left'))
      if (pauses) await undefined
    }
    await loader.close()

    const expected = ({ id, aborts }) =>
      aborts ? 'left' : ({ 7: `refused ${id}`, 9: 'sunk' }[id % 10] ?? `result ${id}`)
    expect(await Promise.all(outcomes)).toEqual(script.map(expected))
    expect(loader.stats.pending).toBe(0)
  })
  await fc.assert(property, { seed: 1, numRuns: 300 })
})

import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { consume } from '../commit-offsets.js'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms))

/**
 * Consumes messages, each of which fails as many attempts as its `failures` says. `skipped` has the messages that a
 * crash just after some commit would have lost.
 */
async function run(messages, { canDeadLetter = true, delays = [0] } = {}) {
  const outcome = { stored: [], dead: [], commits: [], skipped: [], error: undefined }
  const safe = new Set()
  let calls = 0
  const delay = () => sleep(delays[calls++ % delays.length])
  async function* source() {
    yield* messages
  }
  const consumed = consume(source(), {
    async store(batch, { fail }) {
      await delay()
      for (const [at, message] of batch.entries()) {
        if (message.failures-- > 0) fail(at, new Error('refused'))
        else outcome.stored.push(message.offset) && safe.add(message)
      }
    },
    async deadLetter(failures) {
      await delay()
      if (!canDeadLetter) throw new Error('no dead letters')
      for (const { item } of failures) outcome.dead.push(item.offset) && safe.add(item)
    },
    async commit(partition, next) {
      outcome.skipped.push(
        ...messages.filter(m => m.partition === partition && m.offset < next && !safe.has(m)),
      )
      await delay()
      outcome.commits.push([partition, next])
    },
  }).catch(error => (outcome.error = error))
  await vi.runAllTimersAsync()
  await consumed
  return outcome
}

const onePartition = (...counts) => counts.map((failures, offset) => ({ partition: 0, offset, failures }))

test('no offset is committed past a message that waits for its retry', async () => {
  expect(await run(onePartition(0, 1, 0, 0))).toMatchObject({
    stored: [0, 2, 3, 1],
    commits: [
      [0, 1],
      [0, 4],
    ],
  })
})

test('a message that fails for good is passed once it is dead-lettered', async () => {
  expect(await run(onePartition(0, Infinity, 0))).toMatchObject({
    dead: [1],
    commits: [
      [0, 1],
      [0, 3],
    ],
    skipped: [],
  })
})

test('a message that cannot be dead-lettered stops the work, and a restart begins with it', async () => {
  expect(await run(onePartition(0, Infinity, 0), { canDeadLetter: false })).toMatchObject({
    commits: [[0, 1]],
    error: { name: 'BatchError' },
  })
})

test('whatever fails, commits only rise, skip no message and reach the end of each partition', async () => {
  const message = fc.record({ partition: fc.nat(2), failures: fc.constantFrom(0, 0, 0, 0, 1, 2, Infinity) })
  const property = fc.asyncProperty(
    fc.array(message, { maxLength: 700, size: 'max' }),
    fc.array(fc.nat(500), { minLength: 1 }),
    async (drawn, delays) => {
      // Each partition's offsets have gaps, as in a compacted topic.
      const messages = drawn.map((fields, offset) => ({ ...fields, offset }))
      const { commits, skipped, error } = await run(messages, { delays })
      expect([skipped, error]).toEqual([[], undefined])
      const committed = new Map()
      for (const [partition, next] of commits) {
        expect(next).toBeGreaterThan(committed.get(partition) ?? 0)
        committed.set(partition, next)
      }
      expect(committed).toEqual(new Map(messages.map(({ partition, offset }) => [partition, offset + 1])))
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 40 })
})

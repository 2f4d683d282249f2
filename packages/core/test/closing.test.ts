import { expect, test } from 'vitest'
import { batcherWith, boom, raise, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const retry = { retries: 3, delay: '10s' }

async function closeAfterFailure(options, act, timeout = '2s') {
  const { batcher, log } = batcherWith({ size: 1, retry, ...options }, act)
  await batcher.add(1)
  await tick(100)
  const closed = watch(batcher.close({ timeout }))
  await tick(60_000)
  return { closed, times: log.times }
}

const failsOnce = (_, { attempt }) => attempt === 1 && raise()

test('the timeout of close cuts short a backoff that would outlast it', async () => {
  const { closed, times } = await closeAfterFailure({}, failsOnce)
  expect([closed.state, times]).toEqual(['resolved', [0, 100]])
})

test('a backoff that ends in time stays as it is', async () => {
  const { closed, times } = await closeAfterFailure({}, failsOnce, '11s')
  expect([closed.state, times]).toEqual(['resolved', [0, 10_000]])
})

test('a sink that stays down gets just one more attempt', async () => {
  const { closed, times } = await closeAfterFailure({ waitOut: Infinity }, () => raise())
  expect([closed.error.unsent, closed.at, times]).toEqual([[1], 2100, [0, 100]])
})

test('a batch that first fails during the close goes again after half of the time that is left', async () => {
  const { closed, times } = await closeAfterFailure({ size: 2, every: '1h' }, failsOnce)
  expect([closed.state, times]).toEqual(['resolved', [100, 1100]])
})

test.each([
  ['a retryAfter', {}, Object.assign(new Error('busy'), { retryAfter: 5000 })],
  ['the rate', { rate: '1/5s' }, boom],
])('%s is never cut short', async (_, options, error) => {
  const { closed, times } = await closeAfterFailure(options, () => raise(error))
  expect([closed.error.unsent, times]).toEqual([[1], [0]])
})

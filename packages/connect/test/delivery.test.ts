import { mongoWriter } from '@batch/connect/mongodb'
import { expect, test, vi } from 'vitest'

test('binary in a row counts at its size', async () => {
  const bulkWrite = vi.fn()
  const writer = mongoWriter({ bulkWrite }, { bytes: '1KB' })
  for (let n = 0; n < 5; n++) writer.write({ file: new Uint8Array(900) })
  await writer.flush()
  expect(bulkWrite).toHaveBeenCalledTimes(5)
})

test('a list of rates and maxRetryAfter reach the delivery', async () => {
  const busy = Object.assign(new Error('busy'), { code: 112, retryAfter: 3_600_000 })
  const bulkWrite = vi.fn().mockRejectedValueOnce(busy)
  const cost = vi.fn(() => 1)
  const rate = ['100/sec', { limit: 9, per: '1s', cost }]
  const writer = mongoWriter({ bulkWrite }, { rate, maxRetryAfter: 1, retry: { retries: 1, delay: 0 } })
  writer.write({ id: 1 })
  await writer.flush()
  expect(writer.stats).toMatchObject({ delivered: 1, retries: 1 })
  expect(cost).toHaveBeenCalledWith([{ id: 1 }])
})

import { AsyncLocalStorage } from 'node:async_hooks'
import { batchRequests } from '@batch/request'
import { expect, test } from 'vitest'

const echo = async ids => ids

test.each([
  'size',
  'every',
  'maxSize',
  'concurrency',
  'maxConcurrency',
  'maxPending',
  'rate',
  'retry',
  'onDelivered',
  'dedupe',
  'cache',
])('a bad %s is refused before the first request', name => {
  expect(() => batchRequests(echo, { [name]: 'plenty' })).toThrow(new RegExp(`^${name}.* must be`))
})

test('a handler that is no function is refused before the first request', () => {
  expect(() => batchRequests(undefined)).toThrow('handler must be a function')
})

test('a loader keeps the options that it was made with', async () => {
  const calls = []
  const options = { size: 2, dedupe: false, retry: { retries: 0 } }
  const loader = batchRequests(async ids => calls.push(ids) && ids, options)
  Object.assign(options, { size: 1, dedupe: true }).retry.retries = 'bad'
  await Promise.all([1, 1, 2].map(id => loader.request(id)))
  expect(calls).toEqual([[1, 1], [2]])
})

test("handlers run in the async context in which the loader was made, not in its first caller's", async () => {
  const storage = new AsyncLocalStorage()
  const make = () => batchRequests(async ids => ids.map(() => storage.getStore()))
  const loaders = [make(), storage.run('maker', make)]
  const seen = storage.run('caller', () => Promise.all(loaders.map(loader => loader.request(1))))
  expect(await seen).toEqual([undefined, 'maker'])
})

test('a loader that was never used can be read, and refuses requests once it is closed', async () => {
  const loader = batchRequests(echo, { cache: true, size: 7 }).prime(1, 1)
  expect({ ...loader }).toMatchObject({
    stats: { received: 0 },
    status: { running: 0, waiting: 0, oldest: 0 },
    tuning: { size: 7, concurrency: 10 },
  })
  await loader.close()
  await expect(loader.request(1)).rejects.toThrow('closed')
})

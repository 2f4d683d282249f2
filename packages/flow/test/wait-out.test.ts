import { flow } from '@batch/flow'
import { expect, test } from 'vitest'

const outage = Object.assign(new Error('down'), { outage: true })
const retry = { retries: 1, delay: 1, maxDelay: 1 }

test('an outage pauses the source, and only the poison item spends the error budget', async () => {
  const numbers = Array.from({ length: 100 }, (_, n) => n)
  const [delivered, failed] = [[], []]
  let [calls, read, readInOutage] = [0, 0, 0]
  await flow(numbers, { maxFailures: 1, onFailure: failures => failed.push(...failures) })
    .map(n => {
      read++
      return n
    })
    .write(
      items => {
        if (++calls <= 20) {
          readInOutage = read
          throw outage
        }
        if (items.includes(3)) throw new Error('poison')
        delivered.push(...items)
      },
      { size: 10, retry, bisect: true, waitOut: '1m' },
    )
  expect(delivered).toEqual(numbers.filter(n => n !== 3))
  expect(failed).toMatchObject([{ item: 3, step: 'write', error: { message: 'poison' } }])
  expect(readInOutage).toBeLessThanOrEqual(30)
})

test('at the limit, write rejects with the items unsent', async () => {
  const failed = []
  const writing = flow([1, 2], { onFailure: failures => failed.push(...failures) }).write(
    () => Promise.reject(outage),
    { retry, waitOut: 10 },
  )
  await expect(writing).rejects.toMatchObject({ cause: outage, unsent: [1, 2] })
  expect(failed).toEqual([])
})

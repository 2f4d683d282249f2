import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { batchWriter } from '@batch/writer'
import { expect, test } from 'vitest'
import { AUTO_CASES, MANY, onFakeClock, tunableSink } from '../../../testing/tunable-sink.js'

test.each(AUTO_CASES)('a writer grows to its caps and no further under %o', async (options, caps) => {
  const { handler, most } = tunableSink()
  const writer = batchWriter(handler, options)
  await onFakeClock(() => pipeline(Readable.from(MANY), writer))
  expect([most, writer.stats.delivered]).toEqual([caps, MANY.length])
})

test('a running writer can be set to auto', async () => {
  const { handler, most } = tunableSink()
  const writer = batchWriter(handler, { flatten: true })
  writer.adjust({ size: 'auto' })
  await onFakeClock(() => pipeline(Readable.from([MANY]), writer))
  expect(most.size).toBeGreaterThan(100)
  expect(most.concurrency).toBe(1)
})

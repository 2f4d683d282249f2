import { flow } from '@batch/flow'
import { expect, test } from 'vitest'
import { AUTO_CASES, MANY, onFakeClock, tunableSink } from '../../../testing/tunable-sink.js'

test.each(AUTO_CASES)('write grows to its caps and no further under %o', async (options, caps) => {
  const { handler, most } = tunableSink()
  const { delivered } = await onFakeClock(() => flow(MANY).write(handler, options))
  expect([most, delivered]).toEqual([caps, MANY.length])
})

test('a step that delivers no batches refuses auto', () => {
  expect(() => flow([]).map(String, { concurrency: 'auto' })).toThrow(
    "concurrency must be a number in map (write, which delivers batches, can tune it), got 'auto'",
  )
  expect(() => flow([]).batch({ size: 'auto' })).toThrow(/size.*handler/)
})

import { Readable } from 'node:stream'
import { flow, fromLines } from '@batch/flow'
import { lines } from '@batch/stream'
import { readLines } from '@batch/text'
import { afterEach, describe, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

describe.each([
  ['readLines', (text, most) => Readable.from(readLines([text], { maxLength: most })).toArray()],
  [
    'fromLines',
    (text, most) =>
      flow([text])
        .through(fromLines({ maxLength: most }))
        .toArray(),
  ],
  ['lines', (text, most) => lines({ maxLine: most }).end(text).toArray()],
])('%s', (_, read) => {
  test.each([
    ['a\rb\rc\r', 1],
    ['a\rb\n', 1],
    ['a\rb\nc\n', 0],
    ['a\r\n', 0],
  ])('warns where CRs have left the whole input one line: %j', async (text, warnings) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    await read(text, 100)
    expect(warn.mock.calls).toEqual(Array(warnings).fill([expect.stringContaining('a CR alone')]))
  })

  test('warns of CRs where that one line is too long', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    await expect(read('a\r'.repeat(20), 10)).rejects.toThrow('Line 1 is longer')
    expect(warn).toHaveBeenCalledOnce()
  })
})

import { Readable } from 'node:stream'
import { readLines } from '@batch/text'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

const read = (text, most) => Readable.from(readLines([text], { maxLength: most })).toArray()

test.each([
  ['a\rb\rc\r', 1],
  ['a\rb\n', 1],
  ['a\rb\nc\n', 0],
  ['a\r\n', 0],
])('a warning tells where CRs have left the whole input one line: %j', async (text, warnings) => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  await read(text, 100)
  expect(warn.mock.calls).toEqual(Array(warnings).fill([expect.stringContaining('a CR alone')]))
})

test('it tells of CRs where that one line is too long', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  await expect(read('a\r'.repeat(20), 10)).rejects.toThrow('Line 1 is longer')
  expect(warn).toHaveBeenCalledOnce()
})

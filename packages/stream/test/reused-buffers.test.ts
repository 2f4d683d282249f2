import { batch, lines } from '@batch/stream'
import { BatchStream } from '@batch/stream/web'
import { expect, test } from 'vitest'

test.each([
  ['batch', batch, ['aa,bb,cc']],
  ['lines', lines, ['aabbcc']],
])('%s gives a reused buffer as it was written', async (_name, make, expected) => {
  const stream = make()
  const buffer = Buffer.alloc(2)
  for (const letter of 'abc') await new Promise(done => stream.write(buffer.fill(letter), done))
  expect((await stream.end().toArray()).map(String)).toEqual(expected)
})

test('BatchStream gives a reused buffer as it was written', async () => {
  const { readable, writable } = new BatchStream()
  const writer = writable.getWriter()
  const buffer = Buffer.alloc(2)
  for (const letter of 'abc') await writer.write(buffer.fill(letter))
  await writer.close()
  expect(String((await readable.getReader().read()).value)).toBe('aa,bb,cc')
})

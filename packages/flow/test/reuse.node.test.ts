import { Readable } from 'node:stream'
import { createGzip, gunzipSync } from 'node:zlib'
import { flow, fromLines, seq } from '@batch/flow'
import { throughStream, toReadable, toTransform } from '@batch/flow/node'
import { expect, test } from 'vitest'

function* numbers() {
  yield* [1, 2, 3]
}

async function* later() {
  yield* numbers()
}

function* reusing() {
  const buffer = Buffer.alloc(2)
  for (const letter of 'abc') yield buffer.fill(letter)
}

test.each([
  ['generator', numbers],
  ['async generator', later],
  ['Node stream', () => Readable.from(numbers())],
  ['web stream', () => ReadableStream.from(numbers())],
])('a second end over a %s says that it was used', async (_name, make) => {
  const whole = flow(make())
  expect(await whole.toArray()).toEqual([1, 2, 3])
  await expect(whole.toArray()).rejects.toThrow('has been used')
  const source = make()
  expect(await flow(source).take(1).toArray()).toEqual([1])
  await expect(flow.concat([0], source).toArray()).rejects.toThrow('has been used')
})

test('a seq runs again over a Set, but not over its iterator', () => {
  const set = new Set([1, 2])
  const [again, once] = [seq(set), seq(set.values())]
  expect([again.toArray(), again.toArray(), once.toArray()].map(String)).toEqual(['1,2', '1,2', '1,2'])
  expect(() => once.toArray()).toThrow('has been used')
})

test('chains may share out an iterator that cannot be closed', () => {
  const shared = [1, 2, 3].values()
  expect([1, 2, 3].map(() => seq(shared).take(2).toArray())).toEqual([[1, 2], [3], []])
})

test('a source that reuses its buffer reaches streams and text steps as it was given', async () => {
  const zipped = await flow(reusing()).through(throughStream(createGzip)).toArray()
  expect(String(gunzipSync(Buffer.concat(zipped)))).toBe('aabbcc')
  expect((await toReadable(reusing(), { objectMode: false }).toArray()).join('')).toBe('aabbcc')
  expect(await flow(reusing()).through(fromLines()).toArray()).toEqual(['aabbcc'])
})

test('toTransform gives a reused buffer as it was written', async () => {
  const stream = toTransform(items => items.batch({ size: 3 }))
  const read = stream.toArray()
  for (const bytes of reusing()) await new Promise(done => stream.write(bytes, done))
  stream.end()
  expect(String(await read)).toBe('aa,bb,cc')
})

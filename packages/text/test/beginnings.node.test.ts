import { gzipSync } from 'node:zlib'
import { readLines } from '@batch/text'
import { expect, test } from 'vitest'

const latin1 = text => Buffer.from(text, 'latin1')
const cuts = bytes => [[bytes], [...bytes].map(byte => Uint8Array.of(byte))]

async function read(chunks) {
  const lines = []
  for await (const line of readLines(chunks)) lines.push(line)
  return lines
}

test.each(['Zoë\n😀', 'a\nb', '\nb', 'abc', 'Имя\nЯн', '名前,年齢\n田中,3', '{"上":1}\n2', 'x'.repeat(300)])(
  'UTF-16 with no mark is read in either byte order: %#',
  async text => {
    for (const bytes of [Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()])
      for (const chunks of cuts(bytes)) expect(await read(chunks)).toEqual(text.split('\n'))
  },
)

test.each(['a\0b\nc', 'ab\0\nc', 'one\0two\0', 'PAR1,PAR2\n1,2', 'PK', 'BZh9'])('%j is UTF-8', async text => {
  for (const chunks of cuts(Buffer.from(text))) expect(await read(chunks)).toEqual(text.split('\n'))
})

test.each(['\r\n', 'a\n', 'ab\n', 'P\n', 'é\r\n'])('the first line %j does not wait for more', async line => {
  async function* live() {
    yield Buffer.from(line)
    await new Promise(() => {})
  }
  expect((await readLines(live()).next()).value).toBe(line.trim())
})

test('bytes and text stay in order', async () => {
  expect(await read([Buffer.from('a'), 'b\n', Buffer.from('c')])).toEqual(['ab', 'c'])
})

test.each([
  ['gzip', gzipSync('a\n')],
  ['.xlsx', latin1('PK\x03\x04\x14\0')],
  ['zstd', latin1('\x28\xb5\x2f\xfd\0')],
  ['bzip2', latin1('BZh91AY&SY\n')],
  ['.xls ', latin1('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')],
  ['Parquet', latin1('PAR1\x15\x04')],
  ['UTF-32', latin1('\xff\xfe\0\0a\0\0\0')],
])('%s is named for what it is', async (name, bytes) => {
  for (const chunks of cuts(bytes)) await expect(read(chunks)).rejects.toThrow(name)
})

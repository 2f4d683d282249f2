import { gzipSync } from 'node:zlib'
import { readCsv } from '@batch/csv'
import { describe, expect, test } from 'vitest'

const latin1 = text => Buffer.from(text, 'latin1')
const read = (source, options?) => readCsv(source, options).toArray()
const singly = bytes => [...bytes].map(byte => Uint8Array.of(byte))
const tableOf = names => `id,name\n${names.map((name, id) => `${id},${name}\n`).join('')}`
const namesIn = async (source, options?) => (await read(source, options)).map(row => row.name)

describe('bytes that are not UTF-8', () => {
  test.each([
    ['shift_jis', '田中', '\x93c\x92\x86'],
    ['gbk', '王', '\xcd\xf5'],
    ['euc-kr', '서울', '\xbc\xad\xbf\xef'],
    ['big5', '台北', '\xa5x\xa5_'],
    ['macintosh', 'Müller', 'M\x9fller'],
    ['macintosh', 'José', 'Jos\x8e'],
    ['cp850', 'Köln', 'K\x94ln'],
    ['windows-1250', 'Wrocław', 'Wroc\xb3aw'],
    ['windows-1250', 'Dvořák', 'Dvo\xf8\xe1k'],
    ['windows-1251', 'Ян', '\xdf\xed'],
    ['windows-1254', 'Yılmaz', 'Y\xfdlmaz'],
    ['koi8-r', 'Уфа', '\xf5\xc6\xc1'],
    ['iso-2022-jp', '田中', '\x1b$BEDCf\x1b(B'],
  ])('one name in %s, %s, is refused with an encoding that reads it', async (encoding, name, bytes) => {
    const file = latin1(tableOf([...Array(30).fill('Smith'), bytes]))
    for (const source of [[file], singly(file)])
      await expect(read(source)).rejects.toThrow(new RegExp(`^Line 32 .*${encoding}.*the encoding option`))
    expect((await namesIn(file, { encoding })).at(-1)).toBe(name)
  })

  test.each([
    'CAFÉ® è',
    'è CAFÉ®',
    'CAFÉ®',
    'Þórður Søren São Muñoz Straße ÆØÅ',
    '20°C m² £5 Nº «été» 5µm §§',
  ])('Windows-1252 is read, with a row for each of %s', async words => {
    const names = words.split(' ')
    const file = latin1(tableOf(names))
    expect(await namesIn(file)).toEqual(names)
    expect(await namesIn(singly(file))).toEqual(names)
  })

  test('an odd word does not outweigh Western ones', async () => {
    const names = ['Müller', 'José', 'Muñoz', 'a±b']
    expect(await namesIn(latin1(tableOf(names)))).toEqual(names)
  })

  test('UTF-16 with no mark may begin with any script', async () => {
    const file = Buffer.from('名前,年齢\n田中,3\n', 'utf16le')
    expect(await read(singly(file))).toEqual([{ 名前: '田中', 年齢: '3' }])
    expect(await read(file.swap16())).toEqual([{ 名前: '田中', 年齢: '3' }])
  })
})

describe('strings', () => {
  test('are not decoded again', async () => {
    expect(await namesIn([tableOf(['Zoë'])], { encoding: 'cp850' })).toEqual(['Zoë'])
    expect(await namesIn([tableOf(['CAFɮ'])])).toEqual(['CAFɮ'])
  })

  test('leave a mark for half a surrogate pair at the end, as elsewhere', async () => {
    expect(await namesIn(['id,name\n1,a\ud83d\n2,b\ud83d'])).toEqual(['a\ufffd', 'b\ufffd'])
  })
})

describe('gzip', () => {
  const file = gzipSync(tableOf(['Zoë', 'Ada']))

  test('is read, however it is cut, and so are files that were joined', async () => {
    expect(await namesIn(singly(file))).toEqual(['Zoë', 'Ada'])
    expect(await namesIn([file, gzipSync('2,Bo\n')])).toEqual(['Zoë', 'Ada', 'Bo'])
  })

  test.each([
    ['is cut short', file.subarray(0, -3)],
    ['fails its check', Buffer.from(file).fill(0, file.length - 8, file.length - 4)],
    ['has other data after it', Buffer.concat([file, latin1('2,Bo\n')])],
  ])('that %s is an error', async (_, bytes) => {
    await expect(read(bytes)).rejects.toThrow(/gzip.*cut short or damaged/)
  })

  test("passes on the source's own error", async () => {
    function* failing() {
      yield file.subarray(0, 12)
      throw new Error('offline')
    }
    await expect(read(failing())).rejects.toThrow('offline')
  })

  test('closes the source when the reader leaves', async () => {
    let closed = false
    function* endless() {
      try {
        for (;;) yield file
      } finally {
        closed = true
      }
    }
    for await (const _ of readCsv(endless(), { size: 1 })) break
    await expect.poll(() => closed).toBe(true)
  })
})

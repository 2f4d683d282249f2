import { execFileSync } from 'node:child_process'
import { PassThrough } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { readCsv } from '@batch/csv'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

const latin1 = text => Buffer.from(text, 'latin1')
const read = (source, options?) => readCsv(source, options).toArray()
const singly = bytes => [...bytes].map(byte => Uint8Array.of(byte))
const tableOf = names => `id,name\n${names.map((name, id) => `${id},${name}\n`).join('')}`
const namesIn = async (source, options?) => (await read(source, options)).map(row => row.name)

function watchWarnings() {
  const warnings = []
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(message => void warnings.push(message))
  onTestFinished(() => spy.mockRestore())
  return warnings
}

/** Encodes by looking each character up among all that one or two bytes decode to. */
function encode(text, encoding) {
  const decoder = new TextDecoder(encoding)
  const codes = new Map()
  for (let code = 0xffff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code]
    codes.set(decoder.decode(Uint8Array.from(bytes)), bytes)
  }
  return Buffer.from([...text].flatMap(char => codes.get(char)))
}

const RUSSIAN = ['Иванов Пётр', 'Смирнова Анна', 'Кузнецов Сергей']

describe('bytes that are not UTF-8', () => {
  test.each([
    ['shift_jis', ['田中 さくら', '佐藤 太郎', '鈴木 ひろし', '東京都の会社']],
    ['gb18030', ['王小明', '北京市', '张伟', '上海有限公司']],
    ['big5', ['陳大文', '台北市', '林小美', '高雄有限公司']],
    ['euc-kr', ['김민준', '서울특별시', '이서연', '부산광역시']],
    ['windows-1251', RUSSIAN],
    ['ibm866', RUSSIAN],
    ['windows-1253', ['Γιώργος Παπαδόπουλος', 'Αθήνα']],
  ])('a table in %s is read, however it is cut', async (encoding, names) => {
    const warnings = watchWarnings()
    const all = [...Array(30).fill('Smith'), ...names]
    const file = encode(tableOf(all).trim(), encoding)
    for (const source of [file, singly(file), gzipSync(file)]) {
      const onLayout = vi.fn()
      expect(await namesIn(source, { onLayout })).toEqual(all)
      expect(onLayout.mock.lastCall[0].encoding).toBe(encoding)
    }
    expect(warnings).toEqual([])
  })

  test('a source may use its buffer again while the detector looks ahead', async () => {
    function* reusing(file) {
      const buffer = Buffer.alloc(7)
      for (let at = 0; at < file.length; at += 7) yield buffer.subarray(0, file.copy(buffer, 0, at))
    }
    expect(await namesIn(reusing(encode(tableOf(RUSSIAN), 'windows-1251')))).toEqual(RUSSIAN)
  })

  test('a close second guess is named', async () => {
    const warnings = watchWarnings()
    const names = ['Michał Wałęsa', 'Paweł Żółć', 'Małgorzata Kamińska', 'Świętokrzyska']
    expect(await namesIn(encode(tableOf(names), 'windows-1250'))).toEqual(names)
    expect(warnings).toEqual([expect.stringContaining('read as windows-1250, but may be iso-8859-2')])
  })

  test.each([
    ['shift_jis', '田中', '\x93c\x92\x86'],
    ['gb18030', '王', '\xcd\xf5'],
    ['big5', '台北', '\xa5x\xa5_'],
    ['macintosh', 'Müller', 'M\x9fller'],
    ['windows-1250', 'Wrocław', 'Wroc\xb3aw'],
    ['windows-1250', 'Dvořák', 'Dvo\xf8\xe1k'],
    ['windows-1254', 'Yılmaz', 'Y\xfdlmaz'],
    ['koi8-r', 'Уфа', '\xf5\xc6\xc1'],
  ])('one name in %s, %s, is read as Windows-1252 with a warning', async (encoding, name, bytes) => {
    const warnings = watchWarnings()
    const file = latin1(tableOf([...Array(30).fill('Smith'), bytes]))
    expect(await namesIn(singly(file))).toEqual(await namesIn(file, { encoding: 'windows-1252' }))
    expect((await namesIn(file, { encoding })).at(-1)).toBe(name)
    expect(warnings).toEqual([expect.stringContaining(`may be ${encoding}; see the encoding option`)])
  })

  test.each([
    ['euc-kr', '서울', '\xbc\xad\xbf\xef'],
    ['iso-2022-jp', '田中', '\x1b$BEDCf\x1b(B'],
  ])('one name in %s, %s, is refused with an encoding that reads it', async (encoding, name, bytes) => {
    const file = latin1(tableOf([...Array(30).fill('Smith'), bytes]))
    for (const source of [[file], singly(file)])
      await expect(read(source)).rejects.toThrow(new RegExp(`^Line 32 .*${encoding}.*the encoding option`))
    expect((await namesIn(file, { encoding })).at(-1)).toBe(name)
  })

  test.each(['£5', '21°C', '1\xa0000', 'Sì'])('a long column of %s stays Windows-1252', async value => {
    watchWarnings()
    const names = Array(200).fill(value)
    expect(await namesIn(latin1(tableOf(names)))).toEqual(names)
  })

  test('UTF-8 that follows a detected encoding is refused', async () => {
    const file = Buffer.concat([
      encode(tableOf([...RUSSIAN, ...RUSSIAN]), 'cp1251'),
      Buffer.from('6,Кузнецов\n'),
    ])
    await expect(read(file)).rejects.toThrow('Line 8 is UTF-8, though earlier lines are not')
  })

  describe('in a live stream', () => {
    function live() {
      const source = new PassThrough()
      const batches = readCsv(source, { size: 1, delimiter: ',', skipRows: 0 })[Symbol.asyncIterator]()
      async function send(bytes) {
        source.write(bytes)
        return (await batches.next()).value[0].name
      }
      return { source, batches, send }
    }

    test('each row comes without a wait for more, and leaving closes the source', async () => {
      const { source, batches, send } = live()
      expect(await send(encode(tableOf([RUSSIAN[1]]), 'cp1251'))).toBe(RUSSIAN[1])
      await batches.return()
      expect(source.destroyed).toBe(true)
    })

    test('a character that has only half arrived does not mislead the detector', async () => {
      const file = encode(tableOf(['東京都の会社 田中さくら', '佐藤']), 'shift_jis')
      expect(await live().send(file.subarray(0, -2))).toBe('東京都の会社 田中さくら')
    })

    test('a first row that looks Western does not silence later ones', async () => {
      const warnings = watchWarnings()
      const { send } = live()
      expect([await send(latin1(tableOf(['São Paulo']))), warnings]).toEqual(['São Paulo', []])
      await send(encode('1,Michał Wałęsa z Białegostoku\n', 'cp1250'))
      expect(warnings).toEqual([expect.stringContaining('may be windows-1250')])
    })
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

  test('the detector is loaded for these only', () => {
    const script = `(async () => {
      for (const encoding of ['utf8', 'utf16le', 'latin1']) {
        await require('@batch/csv').readCsv(Buffer.from('name\\nSão Paulo\\n', encoding)).count()
        console.log(Object.keys(require.cache).some(path => path.includes('jschardet')))
      }
    })()`
    const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8' }
    expect(execFileSync(process.execPath, ['--eval', script], options)).toBe('false\nfalse\ntrue\n')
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

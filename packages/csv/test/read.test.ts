import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { CsvError, readCsv } from '@batch/csv'
import { describe, expect, onTestFinished, test } from 'vitest'
import { runScript } from '../../../testing/script.js'

const latin1 = text => Buffer.from(text, 'latin1')
const read = (input, options) => readCsv(Buffer.from(input), options).toArray()
const collect = source => Readable.from(source).toArray()

/** The rows, or the error's message. The same wherever the input is cut. */
async function outcome(input, options) {
  const bytes = Buffer.from(input)
  const attempt = chunks =>
    readCsv(chunks, options)
      .toArray()
      .catch(error => (error instanceof CsvError ? error.message : error))
  const whole = await attempt([bytes])
  for (let at = 0; at <= bytes.length; at++)
    expect(await attempt([bytes.subarray(0, at), bytes.subarray(at)])).toEqual(whole)
  expect(await attempt([...bytes].map(byte => Uint8Array.of(byte)))).toEqual(whole)
  return whole
}

describe('ordinary files', () => {
  test('a BOM, CRLF, a quoted line end and quotes', async () => {
    expect(await outcome('\ufeffname,note\r\nZoë,"a\r\n""b"""\r\n')).toEqual([
      { name: 'Zoë', note: 'a\r\n"b"' },
    ])
  })

  const CLEAN = 'a;b\n1,5;é€\n2;x\n'
  test.each([
    ['semicolons', CLEAN],
    ['tabs', CLEAN.replaceAll(';', '\t')],
    ['pipes', CLEAN.replaceAll(';', '|')],
    ['commas', 'a,b\n"1,5",é€\n2,x\n'],
    ['a sep= line', `sep=:\r\n${CLEAN.replaceAll(';', ':')}`],
    ['UTF-16LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
    ['Windows-1252', latin1(CLEAN.replace('€', '\x80'))],
    ['lone CRs', CLEAN.replaceAll('\n', '\r')],
    ['mixed line ends', 'a;b\r\n1,5;é€\n2;x\r'],
    ['no last newline', CLEAN.trim()],
    ['blank rows', '\na;b\n\n1,5;é€\n;\n  \n2;x\n\n\x1a'],
    ['a title', `Report\n${CLEAN}`],
    ['a padded title', `Report;\n;\n${CLEAN}`],
    ['a title with a comma', `Sales, north\nMade today\n\n${CLEAN}`],
    ['spaces around names', CLEAN.replace('a;b', 'a ; b')],
  ])('%s', async (_, input) => {
    expect(await outcome(input)).toEqual([
      { a: '1,5', b: 'é€' },
      { a: '2', b: 'x' },
    ])
  })

  test('a title with the delimiter in it, set apart from the table', async () => {
    expect(await outcome('Sales, north\n\na,b,c\n1,2,3\n')).toEqual([{ a: '1', b: '2', c: '3' }])
  })

  test('one column, a header alone, and nothing', async () => {
    expect(await outcome('name\nAda\n""\n')).toEqual([{ name: 'Ada' }, { name: '' }])
    expect([await outcome('a,b'), await outcome(''), await outcome('a', { skipRows: 3 })]).toEqual([
      [],
      [],
      [],
    ])
  })

  test('a quote inside an unquoted field is text', async () => {
    expect(await outcome(`a,b\n5" disk,37°36'37.8"N\n`)).toEqual([{ a: '5" disk', b: `37°36'37.8"N` }])
  })

  test('odd names lose no column, pollute nothing and are not run', async () => {
    const [row] = await read('__proto__,a,a,a_2,,"""]);throw 1;//"\n1,2,3,4,5,6\n')
    expect(Object.keys(row)).toEqual(['__proto__', 'a', 'a_3', 'a_2', 'column_5', '"]);throw 1;//'])
    expect([Object.values(row).join(''), Object.getPrototypeOf(row)]).toEqual(['123456', Object.prototype])
    expect(await read(",'];throw 1//\n1,2\n", { delimiter: ',' })).toStrictEqual([
      { column_1: '1', "'];throw 1//": '2' },
    ])
  })

  test('it reads where code cannot be generated', () => {
    const script = `import { readCsv } from '@batch/csv'; readCsv(['a,b\\n1,2']).toArray().then(rows => console.log(rows))`
    expect(runScript(script, { NODE_OPTIONS: '--disallow-code-generation-from-strings' }).stdout).toBe(
      "[ { a: '1', b: '2' } ]\n",
    )
  })
})

describe('what is refused names the line and the option', () => {
  test.each([
    ['a,b;c\n1,2;3\n', /^Line 1 could have "," or ";".*delimiter/, { delimiter: ';' }],
    [
      'price\n1,5\n2,5\n',
      /^Line 1 could be the header, or a title above line 2.*skipRows/,
      { skipRows: 0, delimiter: ';' },
    ],
    ['name\nSmith, J\nDoe, K\n', /^Line 1 could be the header/, { skipRows: 1 }],
    [
      'a,b\n"x\n",\xc3\xa9\n\xe9,1\n',
      /^Line 4 is not UTF-8, though earlier lines are.*encoding/,
      { encoding: 'latin1' },
    ],
    ['a,b\n\xe9,1\n\xc3\xa9,2\n', /^Line 3 is UTF-8, though earlier lines are not/, { encoding: 'latin1' }],
    [
      'a,b\n\xcf\xf0\xe8\xe2\xe5\xf2,1\n',
      /^Line 2 is not UTF-8, and does not look/,
      { encoding: 'windows-1251' },
    ],
    ['a,b\n1,2\n3,"x\n4,5\n', /^Line 3 opens a quote that never closes.*quote/, { quote: false }],
    ['a,b\n"5" disk,1\n', /^Line 2 has text after a closing quote/, { quote: false }],
    ['a,b\n\xe9,\xc3\xa9\n', /^Line 2 mixes UTF-8 with other bytes/, { encoding: 'latin1' }],
    ['a,b\n1,2\n3\n', /^Line 3 has 1 field, not 2.*onBadRow/, { onBadRow() {} }],
  ])('%j', async (text, message, settled) => {
    expect(await outcome(latin1(text))).toMatch(message)
    expect(await outcome(latin1(text), settled)).toBeInstanceOf(Array)
  })

  test('bytes that the given encoding lacks, damaged UTF-16, and binary files', async () => {
    expect(await outcome(latin1('a,b\n\xe9,1\n'), { encoding: 'utf8' })).toMatch(/^Line 2 is not valid utf-8/)
    expect(await outcome(latin1('a,b\n\x82,1\n'), { encoding: 'shift_jis' })).toMatch(
      /^Line 2 is not valid shift_jis/,
    )
    await expect(read(Buffer.from('\ufeffa,b\n\ud800x', 'utf16le'))).rejects.toThrow('damaged UTF-16')
    expect(await outcome('PK\x03\x04\x00\x00\n')).toMatch(/^Line 1 holds NUL bytes/)
  })

  test.each([
    ['a,b\n1,2\n3,"x\n', 'text,more\n', /^Line 3 opens a quote that does not close within/],
    ['"a,b\n', '""text"",more\n', /^Line 1 opens a quote that does not close within/],
    ['a,b\n1,2\n', 'no line end', /^Line 3 starts a record of more than/],
  ])('an endless record after %j is refused at the limit', async (start, filler, message) => {
    let chunks = 0
    function* endless() {
      yield start
      for (const chunk = Buffer.alloc(filler.length * 6000, filler); ; chunks++) yield chunk
    }
    await expect(readCsv(endless()).count()).rejects.toThrow(message)
    expect(chunks).toBeLessThan(300)
  })

  test('maxRecordBytes counts bytes', async () => {
    expect(await outcome('a,b\nééé,1\n', { maxRecordBytes: 8 })).toHaveLength(1)
    expect(await outcome('a,b\n1,2\nééé,12\n', { maxRecordBytes: 8 })).toMatch(
      /^Line 3 starts a record of more than 8/,
    )
  })

  test.each([
    { delimiter: ',,' },
    { delimiter: '"' },
    { quote: '' },
    { encoding: 'x' },
    { skipRows: -1 },
    { columns: [] },
    { map: 1 },
    { size: 0 },
  ])('the option %j is refused at once', options =>
    expect(() => readCsv('none.csv', options)).toThrow(`${Object.keys(options)[0]} must be`),
  )
})

describe('bad rows', () => {
  const TEXT = 'a,b\n"1\n",2\n3,4,5\n6,7,8\n9,0\n'

  test('come after the rows before them', async () => {
    const reader = readCsv([TEXT])[Symbol.asyncIterator]()
    expect((await reader.next()).value).toEqual([{ a: '1\n', b: '2' }])
    await expect(reader.next()).rejects.toThrow('Line 4 has 3 fields, not 2')
  })

  test('go to onBadRow, which is awaited', async () => {
    const bad = []
    expect(await read(TEXT, { onBadRow: row => sleep(1).then(() => bad.push(row)) })).toHaveLength(2)
    const reason = 'has 3 fields, not 2'
    expect(bad).toEqual([
      { line: 4, raw: '3,4,5', reason },
      { line: 5, raw: '6,7,8', reason },
    ])
  })
})

test.each([
  [
    'a,b\n1,2\n',
    { header: false },
    [
      ['a', 'b'],
      ['1', '2'],
    ],
  ],
  ['1;2,5\n', { columns: ['a', 'b'], delimiter: ';' }, [{ a: '1', b: '2,5' }]],
  ['1,5;2;3\n', { columns: ['a', 'b', 'c'] }, [{ a: '1,5', b: '2', c: '3' }]],
  ['Title\n"a",b\n1,2\n', { columns: ['a', 'b'] }, [{ a: '1', b: '2' }]],
  ['x,y\n1,2\n', { columns: ['a', 'b'], header: true }, [{ a: '1', b: '2' }]],
  ['"x\ny,z\na,b\n1,2\n', { skipRows: 2 }, [{ a: '1', b: '2' }]],
  ["a,b\n'1,''',\"\n", { quote: "'" }, [{ a: "1,'", b: '"' }]],
  ['a,b,c\n,"",\n', { nullOnEmpty: true }, [{ a: null, b: '', c: null }]],
  [
    'a,b\r\n\r\n"1\r\n",2\r\n3,4',
    { detail: true, map: ({ line, raw, data }) => [line, raw, data.b] },
    [
      [3, '"1\r\n",2', '2'],
      [5, '3,4', '4'],
    ],
  ],
  [
    'a\n1\n2\n3\n0\n',
    { map: ({ a }) => ({ 1: null, 2: Promise.resolve(2), 3: Promise.resolve(), 0: 0 })[a] },
    [2, 0],
  ],
])('%j with %j', async (input, options, rows) => {
  expect(await outcome(input, options)).toEqual(rows)
})

describe('batches', () => {
  const THREE = 'n,k\n1,a\n2,b\n3,a'

  test.each([THREE, `${THREE}\n`])('close by size', async text => {
    expect((await collect(readCsv([text], { size: 2 }))).map(rows => rows.length)).toEqual([2, 1])
  })

  test('hold 10,000 rows by default, and close by key', async () => {
    expect((await collect(readCsv([`a,b\n${'1,2\n'.repeat(10_001)}`]))).map(rows => rows.length)).toEqual([
      10_000, 1,
    ])
    expect((await collect(readCsv([THREE], { key: row => row.k }))).map(rows => rows.length)).toEqual([2, 1])
  })

  test('can be counted and reduced, once', async () => {
    const reader = readCsv([THREE], { size: 2 })
    expect(await reader.count()).toBe(3)
    await expect(reader.count()).rejects.toThrow('only once')
    const add = (text, row, index) => `${text}${index}:${row.n} `
    expect(await readCsv([THREE]).reduce(add, '')).toBe('0:1 1:2 2:3 ')
    expect(await collect(readCsv([THREE], { size: 2 }).reduceBatches(add, () => ''))).toEqual([
      '0:1 1:2 ',
      '2:3 ',
    ])
  })

  test('are read only as they are asked for, and leaving closes the source', async () => {
    const log = []
    function* source() {
      try {
        yield 'a,b\n'
        for (let n = 0; ; n++) yield `${log.push(n)},x\n`
      } finally {
        log.push('closed')
      }
    }
    for await (const _ of readCsv(source(), { size: 3 })) {
      await sleep(10)
      break
    }
    expect(log).toEqual([0, 1, 2, 'closed'])
  })

  test('keep a deadline on a live stream', async () => {
    const live = new PassThrough()
    live.write('a,b\n1,2\n')
    for await (const rows of readCsv(live, { every: 5 })) {
      expect(rows).toEqual([{ a: '1', b: '2' }])
      break
    }
    expect(live.destroyed).toBe(true)
  })

  test("come out before the source's own error", async () => {
    async function* source() {
      yield 'a\n1\n'
      throw new Error('lost')
    }
    const reader = readCsv(source())[Symbol.asyncIterator]()
    expect((await reader.next()).value).toEqual([{ a: '1' }])
    await expect(reader.next()).rejects.toThrow('lost')
  })
})

test('a source is a path, a URL, a Node or web stream, or chunks', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'csv-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const [path, text] = [join(folder, 'a.csv'), 'a,b\n1,😀\n']
  writeFileSync(path, text)
  for (const source of [
    path,
    pathToFileURL(path),
    Readable.from([Buffer.from(text)]),
    new Blob([text]).stream(),
    text.split(''),
  ]) {
    expect(await readCsv(source).toArray()).toEqual([{ a: '1', b: '😀' }])
  }
  await expect(readCsv(join(folder, 'none')).count()).rejects.toThrow('ENOENT')
  await expect(readCsv([1]).count()).rejects.toThrow('bytes or text')
  expect(() => readCsv(5)).toThrow('source must be')
})

import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PassThrough, Readable, Writable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { readXlsx, xlsxWriter } from '@batch/connect/xlsx'
import { readCsv } from '@batch/csv'
import { afterAll, describe, expect, test, vi } from 'vitest'
import yazl from 'yazl'
import { describeWith, program } from '../../../testing/services.js'
import { failureOf, numbered, readAll, writeAll } from './rows.js'

const dir = mkdtempSync(join(tmpdir(), 'batch-xlsx-test-'))
afterAll(() => rmSync(dir, { recursive: true }))
const folder = () => mkdtempSync(join(dir, 'each-'))

async function written(rows, options = {}) {
  const path = join(folder(), 'book.xlsx')
  await writeAll(rows, xlsxWriter(path, options))
  return path
}

/** A workbook from the XML of its parts. */
function workbook(rows, { strings = '', styles = '', settings = '' } = {}) {
  const zip = new yazl.ZipFile()
  const relation = (type, target) => `<Relationship Id="${type}" Type="http://x/${type}" Target="${target}"/>`
  const parts = {
    'xl/s.xml': `<x:worksheet xmlns:x="x"><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
    '_rels/.rels': `<r>${relation('officeDocument', '/xl/book.xml')}</r>`,
    'xl/_rels/book.xml.rels': `<r>${relation('worksheet', 's.xml')}${relation('sharedStrings', 't.xml')}${relation('styles', 'f.xml')}</r>`,
    'xl/book.xml': `<workbook>${settings}<sheet name="Data" r:id="worksheet"/></workbook>`,
    'xl/t.xml': `<sst>${strings}</sst>`,
    'xl/f.xml': `<styleSheet>${styles}</styleSheet>`,
  }
  for (const [path, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), path)
  zip.end()
  return buffer(zip.outputStream)
}
const cells = async (xml, parts = {}) => readAll(readXlsx(await workbook(xml, parts), { header: false }))

const TEXTS = ['=1+1', '+1', '@SUM(A1)', '007', ' a  b ', 'x\ny', '<&>"', '_x0041_', 'bell\x07', 'é😀']

describe('writing', () => {
  test('what is written is read back', async () => {
    const rows = [
      ...[...TEXTS, 'a\r\nb', '\ud800'].map((text, n) => ({ text, n, at: null, yes: null })),
      { text: '', n: -0.1, at: new Date('2024-02-29T23:59:58.123Z'), yes: false },
      { text: null, n: 1e300, at: new Date('1900-03-01'), yes: true },
    ]
    expect(
      await readAll(
        readXlsx(await written(rows, { sheet: 'R&D', size: 3, concurrency: 3 }), { sheet: 'R&D' }),
      ),
    ).toEqual(rows)
  })

  test('what Excel has no exact form for is text', async () => {
    const path = await written([[5n, 2n ** 63n, 2 ** 53 - 1, new Date('1850-01-01'), { a: [1] }]], {
      columns: [...'abcde'],
      header: false,
    })
    expect(await readAll(readXlsx(path, { header: false }))).toEqual([
      [5, '9223372036854775808', '9007199254740991', '1850-01-01T00:00:00.000Z', '{"a":[1]}'],
    ])
  })

  test('no rows make a workbook all the same', async () => {
    expect(await readAll(readXlsx(await written([], { columns: ['a'] }), { header: false }))).toEqual([['a']])
    expect(await readAll(readXlsx(await written([])))).toEqual([])
  })

  test('a row that does not fit is rejected alone', async () => {
    const errors = []
    const rows = [
      { a: 'x'.repeat(32_767) },
      { a: 'x'.repeat(32_768) },
      { b: 1 },
      { a: NaN },
      { a: Buffer.alloc(1) },
      { a: 2 },
    ]
    const path = await written(rows, {
      onFailure: list => errors.push(...list.map(({ error }) => error.message)),
    })
    expect(await readAll(readXlsx(path))).toEqual([rows[0], rows[5]])
    expect(errors).toEqual([
      "The value of 'a' has 32768 characters; a cell holds at most 32767",
      "A row has the key 'b', which is not a column of the sheet (a)",
      "The value of 'a' is NaN, which a cell cannot hold",
      "The value of 'a' is binary, which a cell cannot hold",
    ])
  })

  test('one row too many is an error that leaves the earlier file as it was', async () => {
    const [place, onFailure] = [folder(), vi.fn()]
    writeFileSync(join(place, 'book.xlsx'), 'earlier')
    const writer = xlsxWriter(join(place, 'book.xlsx'), {
      columns: ['a'],
      flatten: true,
      size: 41_943,
      onFailure,
    })
    const error = await failureOf(writeAll([Array(1_048_576).fill([null])], writer))
    expect([error.message, error.failed.length]).toEqual([expect.stringContaining('at most 1048576 rows'), 1])
    expect([
      readdirSync(place),
      readFileSync(join(place, 'book.xlsx'), 'utf8'),
      onFailure.mock.calls,
    ]).toEqual([['book.xlsx'], 'earlier', []])
  })

  test('a stalled destination stops the source', async () => {
    let read = 0
    function* endless() {
      for (;;) yield { n: read++, noise: `${Math.random()}` }
    }
    const destination = new PassThrough()
    const writer = Readable.from(endless()).pipe(xlsxWriter(destination))
    for (
      let before = -1;
      read > before && read < 200_000;
      await new Promise(resolve => setTimeout(resolve, 200))
    )
      before = read
    expect(read).toBeLessThan(200_000)
    await new Promise(resolve => writer.destroy(new Error('enough')).on('error', resolve))
    expect(destination.destroyed).toBe(true)
  })

  test('under auto too, a write that has timed out is not sent again', async () => {
    const stuck = new Writable({ write() {} })
    const errors = []
    const onAttempt = ({ error }) => error && errors.push(error.name)
    const writer = xlsxWriter(stuck, { timeout: 100, size: 200_000, onAttempt })
    writer.adjust({ size: 'auto' })
    await expect(writeAll(numbered(100_000), writer)).rejects.toThrow('Timed out')
    expect(errors).toEqual(['TimeoutError'])
  })

  test("a destination's error is the writer's", async () => {
    const full = new Writable({ write: (_bytes, _encoding, done) => done(new Error('disk full')) })
    await expect(writeAll(numbered(50_000), xlsxWriter(full))).rejects.toThrow('disk full')
    await expect(writeAll([], xlsxWriter(join(dir, 'no/such/book.xlsx')))).rejects.toThrow('ENOENT')
  })

  test.each(['', 'a/b', "'a", 'x'.repeat(32)])('the sheet name %j is refused', sheet => {
    expect(() => xlsxWriter(join(dir, 'never.xlsx'), { sheet })).toThrow('sheet must be 1 to 31 characters')
  })
})

describe('reading', () => {
  const table = async (rows, options = {}) => {
    const padded = rows.map(row => Array.from({ length: 4 }, (_, at) => row[at]))
    return readAll(readXlsx(await written(padded, { columns: [...'abcd'], header: false }), options))
  }

  test.each([
    ['nothing', []],
    ['empty rows', [[], []]],
    ['a title', [['Sales']]],
    ['a title and a date', [['Sales'], [new Date(0)], []]],
    ['notes that stand apart', [['By', 'Ann'], []]],
  ])('the header is found below %s', async (_above, above) => {
    const rows = await table([...above, ['id', ' name ', 2024], [1, 'a', 5], [], [2, null, 6]])
    expect(rows).toEqual([
      { id: 1, name: 'a', 2024: 5 },
      { id: 2, name: null, 2024: 6 },
    ])
  })

  test('one column with a stray note is no title', async () => {
    expect(await table([['name'], ['Al'], ['Bo', 'new'], ['Cy']])).toEqual([
      { name: 'Al' },
      { name: 'Bo', column_2: 'new' },
      { name: 'Cy' },
    ])
  })

  test('a doubtful header is an error that skipRows settles', async () => {
    const rows = [['id'], [1, 2], [3, 4]]
    await expect(table(rows)).rejects.toThrow(
      "Row 1 of 'Sheet1' could be the header, or a title above row 2; see the skipRows",
    )
    expect(await table(rows, { skipRows: 0 })).toEqual([
      { id: 1, column_2: 2 },
      { id: 3, column_2: 4 },
    ])
    expect(await table(rows, { skipRows: 1 })).toEqual([{ 1: 3, 2: 4 }])
  })

  test('no column is lost, whatever its name', async () => {
    const [row] = await table([
      [null, 'a', 'a', '__proto__'],
      [null, 1, 2, 3],
    ])
    expect(Object.entries(row)).toEqual([
      ['a', 1],
      ['a_2', 2],
      ['__proto__', 3],
    ])
  })

  test('formats tell dates from times and numbers, from 1900 or 1904', async () => {
    const codes = ['&quot;day&quot; 0.0', '[Red]0.00E+00', '[h]:mm', '[$-409]mmm', 'h:mm AM/PM']
    const formats = codes.map((code, at) => `<numFmt numFmtId="${170 + at}" formatCode="${code}"/>`).join('')
    const styles = `<numFmts>${formats}</numFmts><cellXfs>${[170, 171, 172, 173, 174, 14].map(id => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>`
    const row = `<row>${[2, 2, 2, 61, 0.5, 1].map((n, s) => `<c s="${s}"><v>${n}</v></c>`).join('')}<c t="d"><v>2024-01-02T03:04:05</v></c></row>`
    const iso = new Date('2024-01-02T03:04:05Z')
    expect(await cells(row, { styles })).toEqual([
      [2, 2, 2, new Date('1900-03-01'), '12:00:00', new Date('1900-01-01'), iso],
    ])
    expect((await cells(row, { styles, settings: '<workbookPr date1904="1"/>' }))[0][5]).toEqual(
      new Date('1904-01-02'),
    )
  })

  test('rich text is joined, without its phonetic hints', async () => {
    const strings =
      '<si><t/></si><si><r><rPr><b/></rPr><t>東</t></r> <r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si>'
    expect(await cells('<x:row><x:c r="B1" t="s"><x:v>1</x:v></x:c></x:row>', { strings })).toEqual([
      [null, '東京'],
    ])
  })

  test('more shared strings than are kept in memory are found, in any order', async () => {
    const texts = numbered(60_000, n => `${'é'.repeat(40)} ${n}`)
    const order = texts.map((_, at) => (at * 7919) % texts.length)
    const rows = await cells(order.map(at => `<row><c t="s"><v>${at}</v></c></row>`).join(''), {
      strings: texts.map(text => `<si><t>${text}</t></si>`).join(''),
    })
    expect(rows.join()).toBe(order.map(at => texts[at]).join())
  })

  test.each([
    ['<c><f>A1</f></c>', "Cell A2 of 'Data' is a formula with no saved result"],
    ['<c r="AB2" t="s"><v>9</v></c>', "Cell AB2 of 'Data' is damaged"],
    ['<c><v>1</c>', 'xl/s.xml:1:'],
  ])('%s is an error, after the rows before it', async (cell, message) => {
    const batches = readXlsx(await workbook(`<row><c><v>1</v></c></row><row>${cell}</row>`), {
      header: false,
    })
    expect((await batches.next()).value).toEqual([[1]])
    await expect(batches.next()).rejects.toThrow(message)
  })

  test('a wrong file or sheet is named', async () => {
    await expect(readAll(readXlsx(Buffer.from('a,b\n1,2\n')))).rejects.toThrow('This is no .xlsx workbook')
    await expect(readAll(readXlsx(join(dir, 'none.xlsx')))).rejects.toThrow('ENOENT')
    await expect(readAll(readXlsx(await workbook(''), { sheet: 'data' }))).rejects.toThrow(
      "no sheet 'data'; it has 'Data'",
    )
  })

  test.runIf(process.platform === 'linux')('leaving early closes the file', async () => {
    const path = await written(numbered(20_000))
    // A descriptor may close while `ls` lists it, which makes `ls` fail. Its output is good all the same.
    const openFiles = () => spawnSync('ls', ['-l', `/proc/${process.pid}/fd`], { encoding: 'utf8' }).stdout
    for await (const rows of readXlsx(path, { size: 5 })) {
      expect([rows.length, openFiles()]).toEqual([5, expect.stringContaining(path)])
      break
    }
    await vi.waitFor(() => expect(openFiles()).not.toContain(path))
  })
})

await describeWith(program('soffice'), () => {
  function convert(path, format) {
    const out = folder()
    execFileSync(
      'soffice',
      [
        `-env:UserInstallation=${pathToFileURL(join(dir, 'profile'))}`,
        '--headless',
        '--convert-to',
        format,
        '--outdir',
        out,
        path,
      ],
      { stdio: 'ignore' },
    )
    return join(out, readdirSync(out)[0])
  }

  test('LibreOffice opens what we write, and takes no text for a formula', async () => {
    const rows = TEXTS.map((text, n) => ({
      text,
      n: n + 0.5,
      day: new Date('2024-02-29'),
      at: new Date('2024-02-29T13:05:09Z'),
    }))
    const csv = convert(await written(rows), 'csv:Text - txt - csv (StarCalc):44,34,76')
    expect(await readCsv(csv).toArray()).toEqual(
      rows.map(({ text, n }) => ({ text, n: `${n}`, day: '2024-02-29', at: '2024-02-29 13:05:09' })),
    )
  }, 120_000)

  test('we read what LibreOffice saves', async () => {
    const path = convert(join(import.meta.dirname, 'fixtures/orders.fods'), 'xlsx')
    expect(await readAll(readXlsx(path, { sheet: 'Orders' }))).toEqual([
      {
        item: 'big red box',
        due: new Date('2024-02-29'),
        count: 3,
        total: 7.5,
        note: 'big red box!',
        paid: true,
      },
      {
        item: 'Zoë',
        due: new Date('2024-03-01T13:05:09Z'),
        count: null,
        total: '#DIV/0!',
        note: null,
        paid: false,
      },
    ])
    expect(await readAll(readXlsx(path, { header: false }))).toEqual([['cover']])
  }, 120_000)
})

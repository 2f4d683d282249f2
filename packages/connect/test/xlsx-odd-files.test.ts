import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { readXlsx } from '@batch/connect/xlsx'
import { afterAll, describe, expect, test } from 'vitest'
import yazl from 'yazl'
import { numbered, readAll } from './rows.js'

const dir = mkdtempSync(join(tmpdir(), 'batch-xlsx-test-'))
afterAll(() => rmSync(dir, { recursive: true }))

const sheet = rows => `<worksheet><sheetData>${rows}</sheetData></worksheet>`
const row = cells => `<row>${cells}</row>`
const inline = text => `<c t="inlineStr"><is><t>${text}</t></is></c>`
const ONE = row('<c><v>1</v></c>')
const relation = (id, type) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${id}.xml"/>`
const tabs = (...ids) =>
  `<workbook>${ids.map(id => `<sheet name="${id}" r:id="${id}"/>`).join('')}</workbook>`

/** A workbook whose first sheet has these rows. It refers to styles and strings, but has only those in `parts`. */
function workbook(rows, parts = {}, compress = true) {
  const zip = new yazl.ZipFile()
  const types = {
    a: 'worksheet',
    b: 'worksheet',
    chart: 'chartsheet',
    styles: 'styles',
    strings: 'sharedStrings',
  }
  const relations = Object.entries(types).map(([id, type]) => relation(id, type))
  const all = { workbook: tabs('a'), a: sheet(rows), ...parts }
  zip.addBuffer(Buffer.from(`<r>${relations.join('')}</r>`), 'xl/_rels/workbook.xml.rels')
  for (const [name, xml] of Object.entries(all))
    zip.addBuffer(Buffer.from(xml), `xl/${name}.xml`, { compress })
  zip.end()
  return buffer(zip.outputStream)
}
const read = async (source, options = {}) => readAll(readXlsx(await source, { header: false, ...options }))

function saved(bytes) {
  const path = join(mkdtempSync(join(dir, 'each-')), 'book.xlsx')
  writeFileSync(path, bytes)
  return path
}

describe('values', () => {
  test.each([
    ['<c t="inlineStr"><v>0</v><is><t>Ada</t></is></c>', 'Ada'],
    ['<c t="inlineStr"><v>Ada</v></c>', 'Ada'],
    ['<c t="inlineStr"><is><r><t>東</t></r><rPh><t>トウ</t></rPh></is></c>', '東'],
    ['<c t="str"><f>B1</f><v>Ada</v><is><t>Ada</t></is></c>', 'Ada'],
    ['<c><f>1+1</f><v>2</v><is><t>2</t></is></c>', 2],
    ['<c r="a1"><v>2</v></c>', 2],
    ['<c t="b"><v>TRUE</v></c>', true],
    ['<c><v>1234567890123456789</v></c>', '1234567890123456789'],
    ['<c><v>100000000000000000000</v></c>', 1e20],
    ['<c t="d"><v>2024-01-02 03:04:05</v></c>', new Date('2024-01-02T03:04:05Z')],
  ])('%s is %j', async (cell, value) => {
    expect(await read(workbook(row(cell)))).toEqual([[value]])
  })

  const UNITS = [
    '0.00 CHF',
    '0.0 kWh',
    '0 days',
    '# h',
    '0s',
    'USD 0.00',
    'General kWh',
    'Standard',
    '@ days',
  ]
  test.each([
    ...[...UNITS, '0.0;yyyy', '0.0 "a;yy"', '[&lt;1]h:mm;0.0'].map(code => [code, 12.5, 12.5]),
    ['[&lt;1]h:mm;0.0', 0.5, '12:00:00'],
    ['mm:ss.00', 0.5, '12:00:00'],
    ['hh:mm:00', 0.5, '12:00:00'],
    ['"[h]" d/m', 45_351, new Date('2024-02-29')],
    ['ggge', 45_351, new Date('2024-02-29')],
    ['yyyy-mm-dd;0.0', -2, -2],
    ['yyyy-mm-dd;@', -1, new Date('1899-12-29')],
    ['yyyy-mm-dd', 20_240_229, 20_240_229],
  ])('under the format %s, %d is %j', async (code, number, value) => {
    const styles = `<s><numFmts><numFmt numFmtId="170" formatCode='${code}'/></numFmts><cellXfs><xf numFmtId="170"/></cellXfs></s>`
    expect(await read(workbook(row(`<c><v>${number}</v></c>`), { styles }))).toEqual([[value]])
  })

  test.each([
    row('<c r="A1"><v>1</v></c><c r="A1"><v>2</v></c>'),
    row('<c r="1"><v>1</v></c>'),
    row('<c t="b"><v>maybe</v></c>'),
    row('<c t="d"><v>2024-13-45</v></c>'),
    row('<c t="s"><v>0</v></c>'),
    '<c><v>1</v></c>',
  ])('%s is damaged', async rows => {
    await expect(read(workbook(rows))).rejects.toThrow('is damaged')
  })
})

describe('sheets', () => {
  const parts = { workbook: tabs('chart', 'a', 'b'), b: sheet(ONE) }

  test('an empty first sheet beside one with data is an error that the sheet option settles', async () => {
    const book = workbook(row(inline('')), parts)
    await expect(read(book)).rejects.toThrow("The sheet 'a' is empty, but 'b' is not; see the sheet option")
    expect([await read(book, { sheet: 'a' }), await read(book, { sheet: 'b' })]).toEqual([[], [[1]]])
  })

  test('no rows are no error if all sheets are empty, or all rows are skipped', async () => {
    expect(await read(workbook('', { ...parts, b: sheet('') }))).toEqual([])
    expect(await read(workbook(ONE, parts), { skipRows: 1 })).toEqual([])
  })

  test('a missing first sheet is not passed over', async () => {
    await expect(read(workbook(ONE, { workbook: tabs('lost', 'a') }))).rejects.toThrow("'lost' is missing")
  })
})

describe('files', () => {
  test('bytes after the zip are ignored', async () => {
    const bytes = Buffer.concat([await workbook(ONE), Buffer.from('\r\n')])
    expect([await read(bytes), await read(saved(bytes))]).toEqual([[[1]], [[1]]])
  })

  test('a part may be in UTF-16', async () => {
    expect(await read(workbook('', { a: Buffer.from(`\ufeff${sheet(ONE)}`, 'utf16le') }))).toEqual([[1]])
  })

  test.each([
    ['a', row(inline('Ada')) + ONE.repeat(20_000), {}],
    ['strings', row('<c t="s"><v>0</v></c>'), { strings: '<sst><si><t>Ada</t></si></sst>' }],
  ])('a changed byte in the part %s is an error before any row', async (part, rows, parts) => {
    const bytes = await workbook(rows, parts, false)
    bytes.write('Adb', bytes.indexOf('Ada'))
    await expect(readXlsx(bytes, { size: 1 }).next()).rejects.toThrow(`damaged: xl/${part}.xml fails its CRC`)
  })

  test('packed bytes that cannot be unpacked are called damaged', async () => {
    const bytes = await workbook(ONE)
    bytes[bytes.indexOf('xl/a.xml') + 'xl/a.xml'.length] = 0xff
    await expect(read(saved(bytes))).rejects.toThrow('damaged: xl/a.xml cannot be unpacked')
  })

  test.each([
    ['use readCsv', 'a,b\n'],
    ['an old .xls', '\xd0\xcf\x11\xe0\0'],
    ['HTML', '<html>'],
    ['cut short', 'PK\x03\x04'],
    ['empty', ''],
  ])('another kind of file is named: %s', async (message, text) => {
    await expect(read(saved(Buffer.from(text, 'latin1')))).rejects.toThrow(message)
  })
})

describe('limits', () => {
  const [LONGEST, HUGE] = ['x'.repeat(32_767), 'x'.repeat(1_100_000)]
  const strings = `<sst><si><t>${LONGEST}</t></si></sst>`

  test("Excel's last cell may hold its longest text", async () => {
    const cell = `<c r="XFD1048576" t="str"><v>${'_x000D_'.repeat(32_767)}</v></c>`
    const [cells] = await read(workbook(`<row r="1048576">${cell}</row>`))
    expect([cells.length, cells.at(-1)]).toEqual([16_384, '\r'.repeat(32_767)])
  })

  test.each([
    ['a far column', '16384 columns', row('<c r="XFE1"><v>1</v></c>'), {}],
    ['a far row', '1048576 rows', '<row r="1048577"><c><v>1</v></c></row>', {}],
    ['a long cell', '32767 characters', row(inline(`${LONGEST}x`)), {}],
    ['a long shared string', '32767 characters', '', { strings: `<si>${'<t>xx</t>'.repeat(20_000)}</si>` }],
    ['a long row', '8000000 characters', row('<c t="s"><v>0</v></c>'.repeat(300)), { strings }],
    ['a huge text', '1000000 characters', row(inline(HUGE)), {}],
    ['a huge attribute', '1000000 characters', `<row a="${HUGE}"/>`, {}],
    ['a huge comment', '1000000 characters', `<!--${HUGE}-->`, {}],
    ['large nested tags', '1000000 characters', `<a b="${LONGEST}">`.repeat(50), {}],
    ['deep nesting', '100 levels', '<a>'.repeat(200), {}],
    ['endless styles', '1000000 cell styles', '', { styles: `<cellXfs>${'<xf/>'.repeat(1_000_001)}` }],
    ['endless sheets', '30000 sheets', '', { workbook: tabs(...Array(30_001).fill('a')) }],
  ])(
    '%s is refused at %s',
    async (_what, limit, rows, parts) => {
      await expect(read(workbook(rows, parts))).rejects.toThrow(`over the limit of ${limit}`)
    },
    30_000,
  )

  test('a zip bomb is refused by the size that it declares', async () => {
    const bytes = await workbook(ONE)
    // In the zip's directory, the unpacked size stands 22 bytes before the name.
    bytes.writeUInt32LE(300_000_000, bytes.lastIndexOf('xl/a.xml') - 22)
    await expect(read(bytes)).rejects.toThrow('over the limit of 200 times its packed size')
  })

  async function countInSmallHeap(book) {
    const program = `import { readXlsx } from '@batch/connect/xlsx'
      let count = 0
      for await (const rows of readXlsx(process.argv[1], { header: false })) count += rows.length
      process.stdout.write(String(count))`
    const flags = ['--max-old-space-size=128', '--input-type=module', '-e', program, saved(await book)]
    return Number(execFileSync(process.execPath, flags, { cwd: import.meta.dirname }))
  }

  test('rows that reach the last column do not fill the heap', async () => {
    expect(await countInSmallHeap(workbook(row('<c r="XFD1"><v>1</v></c>').repeat(1200)))).toBe(1200)
  }, 60_000)

  test('more text than the heap holds is read', async () => {
    const text = `<si><t>€${'x'.repeat(32_000)}</t></si>`
    const rows = numbered(2500, n => row(`<c t="s"><v>${n - 1}</v></c>`)).join('')
    expect(await countInSmallHeap(workbook(rows, { strings: `<sst>${text.repeat(2500)}</sst>` }))).toBe(2500)
  }, 60_000)
})

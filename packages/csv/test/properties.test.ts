import { text } from 'node:stream/consumers'
import { readCsv, toCsv } from '@batch/csv'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const RUNS = { seed: 5, numRuns: 400 }
const soup = (parts, maxLength) => fc.string({ unit: fc.constantFrom(...parts), maxLength, size: 'max' })
const cell = soup([...'ab1,;|\t"\n\r =é😀'], 5)
const table = (cell, least = 1) =>
  fc
    .integer({ min: least, max: 4 })
    .chain(width => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }))

test('for any bytes, rows and errors do not depend on where chunks are cut', async () => {
  const bytes = soup([...'aa1,,,;"\n\n\r \xe9', '\xc3\xa9', '""'], 60).map(text =>
    Buffer.from(text, 'latin1'),
  )
  async function outcome(chunks, header) {
    const log = []
    const options = { header, detail: true, map: row => log.push(row), onBadRow: row => log.push(row) }
    await readCsv(chunks, options)
      .count()
      .catch(error => log.push(error.message))
    return log
  }
  const property = fc.asyncProperty(
    bytes,
    fc.array(fc.nat(60)),
    fc.boolean(),
    async (bytes, cuts, header) => {
      const ends = [...cuts.sort((a, b) => a - b), Infinity]
      const chunks = ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end))
      expect(await outcome(chunks, header)).toEqual(await outcome([bytes], header))
    },
  )
  await fc.assert(property, { ...RUNS, numRuns: 2000 })
})

test('what is written is read back, with no help but the header', async () => {
  const property = fc.asyncProperty(
    table(fc.option(cell)),
    fc.constantFrom(...',;\t|'),
    fc.boolean(),
    async (cells, delimiter, bom) => {
      const rows = cells.map(row =>
        Object.fromEntries(row.map((value, at) => [` c${at}`, at ? value : (value ?? '')])),
      )
      const written = toCsv(rows, { delimiter, bom, escapeFormulas: false })
      expect(await readCsv(written, { nullOnEmpty: true }).toArray()).toEqual(rows)
    },
  )
  await fc.assert(property, RUNS)
})

test('it reads generated files as csv-parse does', async () => {
  const field = fc.oneof(
    soup([...'ab1 é'], 3).map(text => `x${text}`),
    cell.map(text => `"${text.replaceAll('"', '""')}"`),
    fc.constant('5" disk'),
  )
  const property = fc.asyncProperty(
    table(field),
    fc.constantFrom(...',;\t|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
    async (rows, delimiter, newline, last) => {
      const csv = rows.map(row => row.join(delimiter)).join(newline) + (last ? newline : '')
      const theirs = parse(csv, { delimiter, record_delimiter: newline, relax_quotes: true })
      expect(await readCsv([csv], { header: false, delimiter }).toArray()).toEqual(theirs)
    },
  )
  await fc.assert(property, RUNS)
})

test('csv-parse reads what is written', async () => {
  const property = fc.asyncProperty(table(cell), async rows => {
    expect(parse(await text(toCsv(rows, { escapeFormulas: false })))).toEqual(rows)
  })
  await fc.assert(property, RUNS)
})

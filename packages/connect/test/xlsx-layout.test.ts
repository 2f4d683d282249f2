import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { readXlsx, xlsxWriter } from '@batch/connect/xlsx'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { objectsOf, tables } from '../../../testing/tables.js'
import { readAll, writeAll } from './rows.js'

const COLUMNS = [...'abcdefg']

async function read(rows, options = {}) {
  const sink = new PassThrough()
  const bytes = buffer(sink)
  const padded = rows.map(row => COLUMNS.map((_, at) => row[at] || null))
  await writeAll(padded, xlsxWriter(sink, { columns: COLUMNS, header: false }))
  return readAll(readXlsx(await bytes, options))
}

test('a header may have a blank corner', async () => {
  expect(
    await read([
      ['', 'Status'],
      ['Ada', 'open'],
      ['Bo', 'closed'],
    ]),
  ).toEqual([
    { column_1: 'Ada', Status: 'open' },
    { column_1: 'Bo', Status: 'closed' },
  ])
})

test('a title of two cells is skipped, and onLayout tells of it', async () => {
  const told = []
  const rows = [
    ['Sales', '', 'March'],
    ['id', 'name', 'city', 'n'],
    [1, 'Ada', 'Leeds', 3],
  ]
  expect(await read(rows, { onLayout: layout => told.push(layout) })).toEqual([
    { id: 1, name: 'Ada', city: 'Leeds', n: 3 },
  ])
  expect(told).toEqual([{ sheet: 'Sheet1', headerLine: 2, skipped: ['Sales\t\tMarch'] }])
})

test('a sheet gives its table or a refusal, and one that starts with its header is never refused', async () => {
  const property = fc.asyncProperty(tables, async table => {
    const result = await read([...table.title, table.names, ...table.rows]).catch(error => error)
    if (table.title.length && result instanceof Error) expect(result.message).toContain('skipRows')
    else expect(result).toEqual(objectsOf(table, null))
  })
  await fc.assert(property, { seed: 16, numRuns: 150 })
})

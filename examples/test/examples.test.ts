import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { readXlsx } from '@batch/connect/xlsx'
import { readCsv } from '@batch/csv'
import Database from 'better-sqlite3'
import { afterAll, expect, test } from 'vitest'
import { POSTGRES_URL } from '../../testing/addresses.js'
import { describeWith } from '../../testing/services.js'
import { postgres } from './postgres.js'

const dir = mkdtempSync(join(tmpdir(), 'batch-examples-'))
afterAll(() => rmSync(dir, { recursive: true }))

const cwd = join(import.meta.dirname, '..')
const run = (...args) =>
  execFileSync('../node_modules/.bin/tsx', args, {
    cwd,
    env: { ...process.env, POSTGRES_URL },
    encoding: 'utf8',
  })
const select = (file, sql) => new Database(join(dir, file)).prepare(sql).raw().all()

await describeWith(
  { name: 'better-sqlite3', remedy: 'run scripts/build-sqlite', probe: () => new Database().close() },
  () => {
    test('a CSV goes into SQLite, and its bad rows into a rejects file', async () => {
      expect(run('csv-to-sqlite.ts', 'people.csv', join(dir, 'people.db'), join(dir, 'rejects.csv'))).toMatch(
        /^3 rows loaded/,
      )
      expect(select('people.db', 'SELECT * FROM people')).toEqual([
        [1, 'Zoë', 34],
        [2, 'Okafor, Ada', 51],
        [5, 'Ravi', null],
      ])
      expect((await readCsv(join(dir, 'rejects.csv')).toArray()).map(Object.values).sort()).toEqual([
        ['4', '3,Lars,-7', expect.stringContaining('CHECK')],
        ['5', '4,Mei,28,Oslo', expect.stringContaining('4 fields')],
        ['6', '1,Zoë again,34', expect.stringContaining('UNIQUE')],
      ])
    })

    test('a paged API goes into two tables, and can do so again', () => {
      for (const _ of [1, 2])
        expect(run('api-to-tables.ts', join(dir, 'shop.db'))).toBe('250 orders and 375 lines saved\n')
      expect(select('shop.db', 'SELECT (SELECT count(*) FROM orders), count(*) FROM lines')).toEqual([
        [250, 375],
      ])
    })
  },
)

await describeWith(postgres, () => {
  test('a query goes into a workbook', async () => {
    const query = "SELECT n, DATE '2024-02-28' + n AS day FROM generate_series(1, 2500) n"
    expect(run('postgres-to-xlsx.ts', query, join(dir, 'report.xlsx'))).toMatch(/^2500 rows saved/)
    const { value: rows } = await readXlsx(join(dir, 'report.xlsx'), { sheet: 'Report', size: 5000 }).next()
    expect([rows.length, rows[0]]).toEqual([2500, { n: 1, day: new Date('2024-02-29') }])
  })
})

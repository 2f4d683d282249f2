import { randomUUID } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { mysqlWriter } from '@batch/connect/mysql'
import { loadCsv, postgresWriter } from '@batch/connect/postgres'
import { sqliteWriter } from '@batch/connect/sqlite'
import { readCsv } from '@batch/csv'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { MYSQL_URL, POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { openSqlite } from './open-sqlite.js'
import { writeAll } from './rows.js'

const pgPool = new pg.Pool({ connectionString: POSTGRES_URL })
const mysqlPool = mysql.createPool({ uri: MYSQL_URL, timezone: 'Z' })
const sqliteDb = openSqlite()
afterAll(() => Promise.all([pgPool.end(), mysqlPool.end()]))

const byWriter = (open, db) => ({
  writer: (table, options) => open(db, table, options),
  write: (table, rows, options) => writeAll(rows, open(db, table, options)),
})
const postgres = {
  ...byWriter(postgresWriter, pgPool),
  run: async sql => (await pgPool.query(sql)).rows,
  text: 'v::text',
}
const csvLoad = {
  ...postgres,
  write(table, rows, options) {
    const field = text => (/^$|,/.test(text) ? `"${text}"` : text)
    const lines = rows.map(({ id, v }) => `${id},${field(v)}\n`)
    return loadCsv(pgPool, table, Buffer.from(`id,v\n${lines.join('')}`), options)
  },
}
const maria = {
  ...byWriter(mysqlWriter, mysqlPool),
  run: async sql => (await mysqlPool.query(sql))[0],
  text: 'CAST(v AS CHAR)',
}
const sqlite = {
  ...byWriter(sqliteWriter, sqliteDb),
  run: sql => (sql.startsWith('SELECT') ? sqliteDb.prepare(sql).all() : sqliteDb.exec(sql)),
  text: 'CAST(v AS TEXT)',
}

async function create(db, type) {
  const table = `values_${randomUUID().slice(0, 8)}`
  await db.run(`CREATE TABLE ${table} (id INT PRIMARY KEY, v ${type})`)
  onTestFinished(() => db.run(`DROP TABLE ${table}`))
  return table
}

const FAILS = 'the row fails'
const strict = { strict: true }

/** Writes each value in a row of its own, and gives the text of what is stored, with the errors and warnings. */
async function load(db, type, values, options = {}) {
  const table = await create(db, type)
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const errors = []
  const onFailure = failures => errors.push(...failures.map(({ error }) => error))
  const rows = values.map((v, id) => ({ id, v }))
  const stop = await db.write(table, rows, { ...options, onFailure }).then(
    () => undefined,
    error => error.cause ?? error,
  )
  const stored = values.map(() => FAILS)
  for (const { id, v } of await db.run(`SELECT id, ${db.text} AS v FROM ${table}`)) stored[id] = v
  return { stored, errors, stop, warnings: warn.mock.calls.map(([warning]) => warning.message) }
}

/** `outcomes` pairs each value with what is stored. */
async function expectStored(db, type, options, outcomes) {
  const { stored, errors, stop, warnings } = await load(
    db,
    type,
    outcomes.map(([value]) => value),
    options,
  )
  expect(stop).toBeUndefined()
  expect(outcomes.map(([value], at) => [value, stored[at]])).toEqual(outcomes)
  expect(errors).toHaveLength(stored.filter(each => each === FAILS).length)
  expect(warnings).toEqual([])
}

function readsText(db) {
  test.each([
    ['dmy', '2031-02-03', '2024-01-25', FAILS],
    ['mdy', '2031-03-02', FAILS, '1999-12-31'],
    ['ymd', FAILS, '2025-01-24', FAILS],
  ])('dates are read in the order %s', (dateOrder, first, second, third) =>
    expectStored(db, 'DATE', { dateOrder }, [
      ['03.02.2031', first],
      ['25/01/24', second],
      ['12-31-99', third],
      ['2024-03-04', '2024-03-04'],
      ['31/02/2024', FAILS],
    ]),
  )

  test('under strict, a date that can be read in two ways stops the work and blames no row', async () => {
    const { stored, errors, stop } = await load(db, 'DATE', ['2024-01-01', '03.02.2031'], strict)
    expect(stop.option).toBe('dateOrder')
    expect(stop.message).toMatch(/'v' is '03.02.2031', which could be 2031-02-03 or 2031-03-02.*dateOrder/)
    expect(errors).toEqual([])
    expect(stored[1]).toBe(FAILS)
  })

  test('under strict, a date with one reading is stored, and one with none is a bad row', () =>
    expectStored(db, 'DATE', strict, [
      ['25/01/2024', '2024-01-25'],
      ['1/25/2024', '2024-01-25'],
      ['03.03.2024', '2024-03-03'],
      ['99/99/9999', FAILS],
    ]))

  test('without options, dates that can be read in two ways get one warning', async () => {
    const { stored, warnings } = await load(db, 'DATE', ['03/02/01', '04/02/01'])
    expect(stored).not.toContain(FAILS)
    expect(warnings).toEqual([expect.stringMatching(/'v'.*dateOrder/)])
  })

  test('decimalComma reads a comma, with or without thousands, and refuses a decimal point', () =>
    expectStored(db, 'DECIMAL(10,2)', { decimalComma: true }, [
      ['12,55', '12.55'],
      ['-1.234,55', '-1234.55'],
      ['1\u00a0234,55', '1234.55'],
      ['12.55', FAILS],
      ['0.125', FAILS],
      ['1,234.55', FAILS],
    ]))

  test('nullText is NULL, but not in a text column', async () => {
    const options = { nullText: ['', 'N/A', '-1'] }
    await expectStored(db, 'INT', options, [
      ['', null],
      ['N/A', null],
      ['-1', null],
      ['-12', '-12'],
    ])
    await expectStored(db, 'INT', { nullText: '' }, [['', null]])
    await expectStored(db, 'TEXT', options, [
      ['', ''],
      ['N/A', 'N/A'],
    ])
  })
}

function guardsServer(db, wallTime) {
  test('under strict, a number that would be rounded fails its row', () =>
    expectStored(db, 'DECIMAL(6,2)', strict, [
      ['1.005', FAILS],
      ['1e-3', FAILS],
      ['1.500', '1.50'],
      ['1.005e1', '10.05'],
      ['0.000', '0.00'],
    ]))

  test('without strict, numbers are rounded, with one warning', async () => {
    const { stored, warnings } = await load(db, 'DECIMAL(6,2)', ['1.005', '2.005'])
    expect(stored).toEqual(['1.01', '2.01'])
    expect(warnings).toEqual([expect.stringMatching(/'v' is '1.005'.*2 decimals.*strict/)])
  })

  test('a row that strict refuses has its reason and the option', async () => {
    const { errors } = await load(db, 'DECIMAL(6,2)', ['1.005'], strict)
    expect(errors[0].message).toContain("'v' is '1.005', which the column rounds to 2 decimals")
    expect(errors[0].option).toBe('strict')
  })

  test('under strict, a zone or a fraction that would be cut fails its row', () =>
    expectStored(db, wallTime, { strict: true, dateOrder: 'dmy' }, [
      ['2024-03-01T10:00+05:00', FAILS],
      ['2024-03-01 10:00:00 EST', FAILS],
      ['2024-03-01 10:00:00.5', FAILS],
      ['2024-03-01 10:00:00.000', '2024-03-01 10:00:00'],
      ['01.03.2024 10:00', '2024-03-01 10:00:00'],
    ]))

  test('under strict, a date takes no time but midnight', () =>
    expectStored(db, 'DATE', strict, [
      ['2024-03-01 10:00', FAILS],
      ['2024-03-01T00:00:01', FAILS],
      ['20240301T1000', FAILS],
      ['today', FAILS],
      ['2024-03-01 00:00:00', '2024-03-01'],
    ]))
}

function takesRows(db) {
  test('half of a surrogate pair fails its row', () =>
    expectStored(db, 'TEXT', {}, [
      ['a\ud83d', FAILS],
      ['a😀', 'a😀'],
    ]))

  test('a header finds its columns in any case, and an empty unnamed column is left out', async () => {
    const table = await create(db, 'TEXT')
    const failed = []
    const onFailure = failures => failed.push(...failures.map(({ error }) => error.message))
    const rows = readCsv(Buffer.from('ID,V,\n1,a,\n2,b,more\n3,c,\n'))
    await pipeline(rows, db.writer(table, { flatten: true, onFailure }))
    expect(await db.run(`SELECT v FROM ${table} ORDER BY id`)).toEqual([{ v: 'a' }, { v: 'c' }])
    expect(failed).toEqual([expect.stringContaining("'column_3', which is not a column")])
  })

  test('two keys for one column fail their row', async () => {
    const table = await create(db, 'TEXT')
    await expect(db.write(table, [{ id: 1, v: 'a', V: 'b' }])).rejects.toThrow("'v' and 'V' both stand for v")
  })
}

function readsBooleans(db) {
  test('under strict, words for true and false are 1 and 0', () =>
    expectStored(db, 'BOOLEAN', strict, [
      ['true', '1'],
      ['FALSE', '0'],
      ['1', '1'],
      ['maybe', FAILS],
    ]))
}

function guardsMoney(db) {
  const money = { ...db, text: 'v::numeric::text' }
  test('under strict, an amount of money is not changed', async () => {
    await expectStored(money, 'money', strict, [
      ['12,50', FAILS],
      ['1.005', FAILS],
      ['-', FAILS],
      ['$1,234.50', '1234.50'],
    ])
    await expectStored(money, 'money', { decimalComma: true }, [
      ['12,50', '12.50'],
      ['1.234', '1234.00'],
    ])
  })
}

const POSTGRES = {
  name: 'PostgreSQL',
  remedy: 'start one, or set POSTGRES_URL',
  probe: () => pgPool.query('SELECT 1'),
}
const MYSQL = {
  name: 'MySQL',
  remedy: 'start one, or set MYSQL_URL',
  probe: () => mysqlPool.query('SELECT 1'),
}

await describeWith(POSTGRES, () => {
  readsText(postgres)
  guardsServer(postgres, 'timestamp(0)')
  guardsMoney(postgres)
  takesRows(postgres)

  test('under strict, numbers and Dates are held to the same as text', async () => {
    await expectStored(postgres, 'numeric(6,2)', strict, [
      [0.1 + 0.2, FAILS],
      [0.3, '0.30'],
    ])
    await expectStored(postgres, 'date', strict, [
      ['March 1 2024', '2024-03-01'],
      [new Date(2024, 2, 1, 10), FAILS],
      [new Date(2024, 2, 1), '2024-03-01'],
    ])
  })

  test('half of a surrogate pair in an array fails its row', () =>
    expectStored(postgres, 'text[]', {}, [
      [['\ud83d'], FAILS],
      [['a'], '{a}'],
    ]))

  test('a domain has the scale of its type', async () => {
    const domain = `price_${randomUUID().slice(0, 8)}`
    await postgres.run(`CREATE DOMAIN ${domain} AS numeric(6,2)`)
    onTestFinished(() => postgres.run(`DROP DOMAIN ${domain}`))
    await expectStored(postgres, domain, strict, [
      ['1.005', FAILS],
      ['1.05', '1.05'],
    ])
  })
})

await describeWith({ ...POSTGRES, name: 'PostgreSQL, by loadCsv' }, () => {
  readsText(csvLoad)
  guardsServer(csvLoad, 'timestamp(0)')
  guardsMoney(csvLoad)

  test('a value is checked behind quoted text and many other numbers', async () => {
    const names = Array.from({ length: 60 }, (_, at) => `n${at}`)
    const table = await create(postgres, `TEXT, ${names.map(name => `${name} numeric(6,2)`)}`)
    const line = (id, last) => `${id},"a ""b"", é",${'1.50,'.repeat(59)}${last}\n`
    const csv = `id,v,${names}\n${line(1, '"1.25"')}${line(2, '1.005')}${line(3, '')}`
    const lines = []
    const onFailure = failures => lines.push(...failures.map(({ item }) => item.line))
    await loadCsv(pgPool, table, Buffer.from(csv), { strict: true, onFailure })
    expect(lines).toEqual([3])
    expect(await postgres.run(`SELECT n59 FROM ${table} ORDER BY id`)).toEqual([
      { n59: '1.25' },
      { n59: null },
    ])
  })
})

await describeWith(MYSQL, () => {
  readsText(maria)
  guardsServer(maria, 'DATETIME')
  takesRows(maria)
  readsBooleans(maria)

  test('a fraction with an exponent fails its row in an integer column', () =>
    expectStored(maria, 'INT', {}, [
      ['1.5E+00', FAILS],
      ['4e-1', FAILS],
      ['1.5E+01', '15'],
    ]))

  test("under strict, a Date is a day if it is midnight in the driver's zone", () =>
    expectStored(maria, 'DATE', strict, [
      [new Date('2024-03-01'), '2024-03-01'],
      [new Date('2024-03-01T10:00Z'), FAILS],
    ]))
})

describe('sqliteWriter', () => {
  readsText(sqlite)
  takesRows(sqlite)
  readsBooleans(sqlite)

  test('under strict, a numeric column holds only numbers, with all their digits', () =>
    expectStored(sqlite, 'NUMERIC', strict, [
      ['', null],
      ['12,50', FAILS],
      ['N/A', FAILS],
      ['12345678901234567890.5', FAILS],
      ['1e999', FAILS],
      ['9007199254740993', '9007199254740993'],
      ['1.005', '1.005'],
    ]))

  test('without strict, text stays text in a numeric column, with one warning', async () => {
    const { stored, warnings } = await load(sqlite, 'REAL', ['12,50', ''])
    expect(stored).toEqual(['12,50', ''])
    expect(warnings).toEqual([expect.stringContaining('decimalComma')])
  })

  test.each([{ dateOrder: 'dym' }, { nullText: [0] }, { strict: 'yes' }, { decimalComma: ',' }])(
    '%o is refused',
    options => {
      expect(() => sqlite.writer('t', options)).toThrow(Object.keys(options)[0])
    },
  )
})

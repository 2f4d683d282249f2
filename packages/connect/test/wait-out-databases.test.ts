import { randomUUID } from 'node:crypto'
import { mysqlWriter } from '@batch/connect/mysql'
import { loadCsv, postgresWriter } from '@batch/connect/postgres'
import { sqliteWriter } from '@batch/connect/sqlite'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { MYSQL_URL, POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { openSqlite } from './open-sqlite.js'
import { failureOf, numbered, writeAll } from './rows.js'
import { unreliable } from './unreliable-line.js'

const table = `wait_${randomUUID().slice(0, 8)}`
const waiting = { waitOut: '30s', retry: { delay: 1, maxDelay: 10 } }
const people = (count, isBad = _id => false) =>
  numbered(count, id => ({ id, name: `row ${id}.`, age: isBad(id) ? -1 : 1 }))
const ids = rows => rows.map(({ id }) => id)
const toCsv = rows => Buffer.from(['id,name,age', ...rows.map(row => Object.values(row).join())].join('\n'))

/** From each cut on, the line is down until it has refused five connections. */
function downAfterCuts(line) {
  line.onCut = () => {
    const until = line.refused + 5
    Object.defineProperty(line, 'down', { get: () => line.refused < until, configurable: true })
  }
}

const postgres = {
  name: 'PostgreSQL',
  url: POSTGRES_URL,
  open: connectionString => new pg.Pool({ connectionString, max: 2 }),
  async connect(url) {
    const client = new pg.Client(url).on('error', () => {})
    await client.connect()
    return client
  },
  rowsOf: result => result.rows,
  readOnly: 'SET default_transaction_read_only = on',
  writers: {
    postgresWriter: (db, name, rows, options) => writeAll(rows, postgresWriter(db, name, options)),
    loadCsv: (db, name, rows, options) => loadCsv(db, name, toCsv(rows), options),
  },
}
const mariadb = {
  name: 'MariaDB',
  url: MYSQL_URL,
  open: uri => mysql.createPool({ uri, connectionLimit: 2 }),
  connect: async url => (await mysql.createConnection(url)).on('error', () => {}),
  rowsOf: ([rows]) => rows,
  readOnly: 'SET SESSION TRANSACTION READ ONLY',
  writers: { mysqlWriter: (db, name, rows, options) => writeAll(rows, mysqlWriter(db, name, options)) },
}

for (const server of [postgres, mariadb]) {
  const { name, url, open, connect, rowsOf, readOnly, writers } = server
  const direct = open(url)
  const stored = async () => ids(rowsOf(await direct.query(`SELECT id FROM ${table} ORDER BY id`)))
  const probe = () => direct.query('SELECT 1')

  await describeWith({ name, remedy: 'start one, or set POSTGRES_URL or MYSQL_URL', probe }, () => {
    beforeEach(async () => {
      await direct.query(`DROP TABLE IF EXISTS ${table}`)
      await direct.query(
        `CREATE TABLE ${table} (id INT PRIMARY KEY, name TEXT, age ${server === mariadb ? 'INT UNSIGNED' : 'INT CHECK (age >= 0)'})`,
      )
    })
    afterAll(() => direct.query(`DROP TABLE ${table}`).finally(() => direct.end()))

    for (const [writer, write] of Object.entries(writers)) {
      test(`${writer} sets aside just the bad rows, through outages at the start, in a batch and in a bisect`, async () => {
        const [pool, line] = await unreliable(url, open)
        downAfterCuts(line)
        line.cut()
        const cuts = ['row 150.', 'row 150.', 'row 420.', 'row 777.']
        const onAttempt = () => {
          line.cutOn ??= cuts.shift()
        }
        const isBad = id => [3, 149, 150, 421, 1000].includes(id)
        const failures = []
        const onFailure = some => failures.push(...some)
        const rows = people(1000, isBad)
        const stats = await write(pool, table, rows, { ...waiting, size: 100, onAttempt, onFailure })

        expect(await stored()).toEqual(ids(rows).filter(id => !isBad(id)))
        expect(failures.map(({ item, error }) => [item.id ?? item.line - 1, error.message])).toEqual(
          ids(rows)
            .filter(isBad)
            .map(id => [id, expect.stringMatching(/age/)]),
        )
        expect([stats.delivered, stats.failed]).toEqual([995, 5])
        expect(line.refused).toBeGreaterThanOrEqual(20)
      })

      test(`${writer} stops at the limit, with the rows unsent`, async () => {
        const [pool, line] = await unreliable(url, open)
        line.down = true
        const onFailure = vi.fn()
        const error = await failureOf(write(pool, table, people(3), { ...waiting, waitOut: 100, onFailure }))
        expect([error.cause.outage, error.failed, error.unsent.length]).toEqual([true, [], 3])
        expect(onFailure).not.toHaveBeenCalled()
      })

      test(`${writer} leaves a read-only connection for a new one`, async () => {
        const pool = open(url)
        onTestFinished(() => pool.end())
        await pool.query(readOnly)
        expect(await write(pool, table, people(3), waiting)).toMatchObject({ delivered: 3, retries: 1 })
      })

      test(`${writer} does not wait for a missing table, and blames no row`, async () => {
        const [onAttempt, onFailure] = [vi.fn(), vi.fn()]
        const error = await failureOf(
          write(direct, 'misspelt', people(9), { ...waiting, onAttempt, onFailure }),
        )
        expect(error.message).toContain('misspelt')
        expect([onAttempt.mock.calls.length, onFailure.mock.calls.length]).toEqual([1, 0])
      })

      test(`${writer} does not wait for a single connection that is lost`, async () => {
        const [, line] = await unreliable(url, open)
        line.cutOn = 'BEGIN'
        const onFailure = vi.fn()
        const options = { ...waiting, waitOut: Infinity, onFailure }
        const error = await failureOf(write(await connect(line.url), table, people(3), options))
        expect([error.message, onFailure.mock.calls]).toEqual([
          expect.stringMatching(/closed|not queryable/),
          [],
        ])
      })

      test(`${writer} waits after a timeout, and blames no row`, async () => {
        const other = await connect(url)
        onTestFinished(() => other.end())
        await other.query('BEGIN')
        await other.query(`INSERT INTO ${table} (id) VALUES (2)`)
        const onFailure = vi.fn()
        const onAttempt = vi.fn().mockImplementationOnce(() => void other.query('ROLLBACK'))
        await write(direct, table, people(3), { ...waiting, timeout: 500, onAttempt, onFailure })
        expect(onAttempt.mock.calls[0][0].error.name).toBe('TimeoutError')
        expect([await stored(), onFailure.mock.calls]).toEqual([[1, 2, 3], []])
      })
    }

    if (server === mariadb) {
      test('a commit whose answer is lost is harmless under onConflict', async () => {
        const [pool, line] = await unreliable(url, open)
        downAfterCuts(line)
        line.cutAfter = 'COMMIT'
        const stats = await writers.mysqlWriter(pool, table, people(3), { ...waiting, onConflict: 'ignore' })
        expect([stats.delivered, await stored(), line.refused]).toEqual([3, [1, 2, 3], 5])
      })
      return
    }

    test('a commit whose answer is lost is not repeated, however long the outage', async () => {
      const [pool, line] = await unreliable(url, open)
      line.cutAfter = 'COMMIT'
      // Without waitOut, the server is asked nine times.
      line.onCut = () =>
        Object.defineProperty(line, 'down', { get: () => line.refused < 9, configurable: true })
      const stats = await writers.postgresWriter(pool, table, people(3), { ...waiting, onFailure() {} })
      expect([stats.delivered, stats.retries, await stored(), line.refused]).toEqual([3, 0, [1, 2, 3], 9])
    })

    test('a commit whose outcome is still unknown at the limit stops the work', async () => {
      const [pool, line] = await unreliable(url, open)
      line.cutAfter = 'COMMIT'
      line.onCut = () => (line.down = true)
      const error = await failureOf(writers.loadCsv(pool, table, people(3), { waitOut: 100, onFailure() {} }))
      expect(error.message).toMatch(/whether transaction \d+ was committed/)
    })

    test('loadCsv waits to check the header of a file with no rows', async () => {
      const [pool, line] = await unreliable(url, open)
      downAfterCuts(line)
      line.cut()
      await expect(loadCsv(pool, table, Buffer.from('id,nmae\n'), waiting)).rejects.toThrow("'nmae'")
    })
  })
}

const sqlite = () =>
  openSqlite('CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT, age INTEGER CHECK (age >= 0))')

test('a full SQLite database is waited out', async () => {
  const db = sqlite()
  db.exec('PRAGMA max_page_count = 2')
  const onAttempt = vi.fn(() => onAttempt.mock.calls.length === 3 && db.exec('PRAGMA max_page_count = 1000'))
  const stats = await writeAll(
    people(1000),
    sqliteWriter(db, 'people', { ...waiting, size: 1000, onAttempt }),
  )
  expect([stats.delivered, onAttempt.mock.calls[2][0].error.message]).toEqual([
    1000,
    'database or disk is full',
  ])
})

test('a bad row gets no retry under waitOut', async () => {
  const onAttempt = vi.fn()
  const options = { waitOut: Infinity, retry: 5, onAttempt, onFailure() {} }
  const stats = await writeAll(
    people(1, () => true),
    sqliteWriter(sqlite(), 'people', options),
  )
  expect([stats.failed, onAttempt.mock.calls.length]).toEqual([1, 1])
})

test('a batch of rows that the database has all called bad draws no warning of an outage', async () => {
  const warnings = [vi.spyOn(process, 'emitWarning'), vi.spyOn(console, 'warn')]
  const stats = await writeAll(
    people(50, () => true),
    sqliteWriter(sqlite(), 'people', { onFailure() {} }),
  )
  expect([stats.failed, warnings.flatMap(spy => spy.mock.calls)]).toEqual([50, []])
})

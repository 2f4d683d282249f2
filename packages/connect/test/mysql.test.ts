import { randomUUID } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { mysqlWriter, readMysql } from '@batch/connect/mysql'
import mysql from 'mysql2/promise'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { MYSQL_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { numbered, readAll, writeAll } from './rows.js'
import { serverContract } from './server-contract.js'
import { sqlContract } from './sql-contract.js'

const open = uri => mysql.createPool({ uri, connectionLimit: 2, namedPlaceholders: true })
const pool = open(MYSQL_URL)
const schema = `test_${randomUUID().slice(0, 8)}`
const sql = text => pool.query({ sql: text, namedPlaceholders: false })

/** MySQL 5.7 ignores a CHECK, so there a trigger stands in for it. */
async function sqlWithChecks(text) {
  const result = await sql(text)
  const [, table, column, rule] = /^CREATE TABLE (\S+) .*CHECK \((\w+) ([^)]+)\)/.exec(text) ?? []
  if (table && (await sql('SELECT VERSION() AS version'))[0][0].version.startsWith('5.7.'))
    await sql(`CREATE TRIGGER ${table}_check BEFORE INSERT ON ${table} FOR EACH ROW
      IF NOT (NEW.${column} ${rule}) THEN SIGNAL SQLSTATE '45000'; END IF`)
  return result
}

async function single(use) {
  const connection = await mysql.createConnection(MYSQL_URL)
  await use(connection, text => connection.query(text)).finally(() => connection.end())
}

await describeWith(
  { name: 'MariaDB', remedy: 'start one, or set MYSQL_URL', probe: () => sql('SELECT 1') },
  () => {
    beforeAll(() => sql(`CREATE DATABASE ${schema} CHARACTER SET utf8mb4`))
    afterAll(() => sql(`DROP DATABASE ${schema}`).finally(() => pool.end()))
    const types = { mark: '`', date: 'DATETIME(3)', binary: 'BLOB', list: 'JSON' }
    const setup = {
      db: () => pool,
      url: MYSQL_URL,
      open,
      single,
      schema,
      types,
      placeholder: '?',
      sql: sqlWithChecks,
      writer: mysqlWriter,
      reader: readMysql,
    }
    sqlContract(setup)
    serverContract(setup)

    test('a batch is cut to fit the packet limit, and a row that cannot is rejected', async () => {
      const [[{ packet }]] = await sql('SELECT @@max_allowed_packet AS packet')
      await sql(`CREATE TABLE ${schema}.big (body LONGTEXT)`)
      const rows = [0.4, 0.4, 0.4, 1].map(share => ({ body: 'é'.repeat((packet * share) / 2) }))
      const errors = []
      const onFailure = list => errors.push(list[0].error.message)
      expect(await writeAll(rows.slice(0, 3), mysqlWriter(pool, `${schema}.big`, { size: 3 }))).toMatchObject(
        {
          delivered: 3,
          batches: 1,
        },
      )
      await writeAll(rows.slice(3), mysqlWriter(pool, `${schema}.big`, { onFailure }))
      expect(errors).toEqual([expect.stringContaining('does not fit in max_allowed_packet')])
    })

    test('leaves no statement prepared, and takes the callback form of the driver', async () => {
      await single(async ({ connection }, run) => {
        await writeAll(
          numbered(10),
          mysqlWriter(connection, `${schema}.people`, { flushWhen: rows => rows.at(-1).id % 3 === 1 }),
        )
        const [counts] = await run(
          "SHOW SESSION STATUS WHERE Variable_name IN ('Com_stmt_prepare', 'Com_stmt_close')",
        )
        expect(counts.map(row => row.Value)).toEqual(['4', '4'])
      })
    })

    test('reading and writing on one connection is an error, not a hang, and the connection stays usable', async () => {
      await writeAll(numbered(500), mysqlWriter(pool, `${schema}.people`))
      await single(async connection => {
        const rows = readMysql(connection, `SELECT id + 500 AS id FROM ${schema}.people`, { size: 10 })
        const copying = pipeline(
          rows,
          mysqlWriter(connection, `${schema}.people`, { flatten: true, size: 10 }),
        )
        await expect(copying).rejects.toThrow('pass a pool, or a second connection')
        await rows.return()
        expect(await readAll(readMysql(connection, 'SELECT 1 AS one'))).toEqual([{ one: 1 }])
      })
    })
  },
)

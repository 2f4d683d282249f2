import { randomUUID } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { postgresWriter, readPostgres } from '@batch/connect/postgres'
import pg from 'pg'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { failureOf, numbered, readAll, writeAll } from './rows.js'
import { serverContract } from './server-contract.js'
import { sqlContract } from './sql-contract.js'

const open = connectionString =>
  new pg.Pool({ connectionString, max: 2, connectionTimeoutMillis: 5000 }).on('error', () => {})
const pool = open(POSTGRES_URL)
const schema = `test_${randomUUID().slice(0, 8)}`

async function single(use) {
  const client = new pg.Client(POSTGRES_URL)
  await client.connect()
  await use(client, sql => client.query(sql)).finally(() => client.end())
}

await describeWith(
  { name: 'PostgreSQL', remedy: 'start one, or set POSTGRES_URL', probe: () => pool.query('SELECT 1') },
  () => {
    beforeAll(() => pool.query(`CREATE SCHEMA ${schema}`))
    afterAll(() => pool.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => pool.end()))
    const types = { mark: '"', date: 'timestamptz', binary: 'bytea', list: 'text[]' }
    const database = { db: () => pool, url: POSTGRES_URL, open, single, schema, types, placeholder: '$1' }
    const setup = { ...database, sql: sql => pool.query(sql), writer: postgresWriter, reader: readPostgres }
    sqlContract(setup)
    serverContract(setup)

    test('plain inserts go by COPY, and by INSERT into a view', async () => {
      await single(async client => {
        await client.query(`CREATE TEMP VIEW adults AS SELECT * FROM ${schema}.people`)
        const query = vi.spyOn(client, 'query')
        await writeAll([{ id: 1 }], postgresWriter(client, `${schema}.people`))
        await writeAll([{ id: 2 }], postgresWriter(client, 'adults'))
        const verbs = query.mock.calls.flatMap(([sql]) => /^(COPY|INSERT)/.exec(sql.text ?? sql)?.[0] ?? [])
        expect(verbs).toEqual(['COPY', 'INSERT'])
      })
    })

    test('arrays of any type and depth, and times with no zone, come back', async () => {
      await pool.query(
        `CREATE TABLE ${schema}.lists (grid int[], big bigint[], bins bytea[], docs jsonb[], at timestamp, yes boolean)`,
      )
      const row = {
        grid: [
          [1, 2],
          [3, null],
        ],
        big: [1, 2n ** 60n],
        bins: [Buffer.from([0, 92])],
        docs: [{ a: '"\\' }],
        at: new Date(1e12),
        yes: true,
      }
      await writeAll([row], postgresWriter(pool, `${schema}.lists`))
      expect(await readAll(readPostgres(pool, `SELECT * FROM ${schema}.lists`))).toEqual([row])
    })

    test('an upsert can match by another unique key, and needs one', async () => {
      await pool.query(`CREATE TABLE ${schema}.mails (mail text UNIQUE, n int)`)
      const write = options =>
        writeAll(
          [
            { mail: 'a', n: 1 },
            { mail: 'a', n: 2 },
          ],
          postgresWriter(pool, `${schema}.mails`, options),
        )
      expect((await failureOf(write({ onConflict: 'update' }))).message).toContain(
        'see the conflictColumns option',
      )
      await write({ onConflict: 'update', conflictColumns: ['mail'] })
      expect((await pool.query(`SELECT n FROM ${schema}.mails`)).rows).toEqual([{ n: 2 }])
    })

    test('an error early in a long COPY leaves the connection usable', async () => {
      const rows = numbered(100_000, id => ({
        id: id === 2 ? 'two' : id,
        name: id === 3 ? 'nul \0' : 'x'.repeat(50),
      }))
      const stats = await writeAll(
        [rows],
        postgresWriter(pool, `${schema}.people`, { size: 100_000, flatten: true, onFailure() {} }),
      )
      expect(stats).toMatchObject({ delivered: 99_998, failed: 2 })
    })

    test('one client can read and write at once, and keeps no cursor', async () => {
      await single(async client => {
        const ids = readPostgres(client, 'SELECT generate_series(1, 50) AS id', { size: 7 })
        await pipeline(ids, postgresWriter(client, `${schema}.people`, { flatten: true, size: 5 }))
        expect((await client.query('SELECT name FROM pg_cursors')).rows).toEqual([])
      })
      expect((await pool.query(`SELECT FROM ${schema}.people`)).rowCount).toBe(50)
    })
  },
)

import { randomUUID } from 'node:crypto'
import { PassThrough } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { postgresWriter, readPostgres } from '@batch/connect/postgres'
import { readSqlite, sqliteWriter } from '@batch/connect/sqlite'
import { readXlsx, xlsxWriter } from '@batch/connect/xlsx'
import { toCsv } from '@batch/csv'
import { ObjectId } from 'mongodb'
import pg from 'pg'
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { openSqlite } from './open-sqlite.js'
import { INTERNAL, SAMPLES } from './postgres-samples.js'
import { failureOf, readAll, writeAll } from './rows.js'

const pool = new pg.Pool({ connectionString: POSTGRES_URL, max: 2, connectionTimeoutMillis: 5000 })
const schema = `test_${randomUUID().slice(0, 8)}`
const read = (sql, options?) => readAll(readPostgres(pool, sql, options))

async function connected() {
  const client = new pg.Client(POSTGRES_URL)
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

/** Its settings are local to a transaction, so they hold behind a pooler and reach nobody else. */
async function session(settings) {
  const client = await connected()
  await client.query('BEGIN')
  for (const setting of Object.entries(settings))
    await client.query('SELECT set_config($1, $2, true)', setting)
  return client
}

/** Writes the rows to a new table, and gives what the server then has, as text. */
async function stored(columns, rows) {
  const table = `${schema}.t${randomUUID().slice(0, 8)}`
  await pool.query(`CREATE TABLE ${table} (${columns})`)
  await writeAll(rows, postgresWriter(pool, table))
  return (await read(`SELECT * FROM ${table}`, { exact: true })).map(Object.values)
}

/** Makes a table with a column for each built-in type and for an array of it. Gives the columns' names. */
async function createSamples(table) {
  const { rows: types } = await pool.query(`
    SELECT typname AS name FROM pg_type
    WHERE typnamespace = 'pg_catalog'::regnamespace AND typtype IN ('b', 'r', 'm')
      AND oid NOT IN (SELECT typarray FROM pg_type)`)
  const names = types.map(({ name }) => name).filter(name => !INTERNAL.test(name))
  expect(names.filter(name => !SAMPLES[name])).toEqual([])
  const columns = names.flatMap(name => [name, `_${name}`])
  const rows = Array.from({ length: 10 }, (_, at) => {
    const values = names.flatMap(name => {
      const sample = SAMPLES[name][at]
      const value = `${sample === undefined ? 'NULL' : pg.escapeLiteral(sample)}::pg_catalog."${name}"`
      return [value, name.endsWith('2vector') || name === 'oidvector' ? 'NULL' : `ARRAY[${value}, NULL]`]
    })
    return `(${at}, ${values})`
  })
  await pool.query(`
    CREATE TABLE ${table} (id int PRIMARY KEY, ${columns.map(name => `"${name}" pg_catalog."${name}"`)});
    INSERT INTO ${table} VALUES ${rows}`)
  return columns
}

await describeWith(
  { name: 'PostgreSQL', remedy: 'start one, or set POSTGRES_URL', probe: () => pool.query('SELECT 1') },
  () => {
    let columns = []
    beforeAll(async () => {
      await pool.query(`CREATE SCHEMA ${schema}`)
      columns = await createSamples(`${schema}.samples`)
    })
    afterAll(() => pool.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => pool.end()))
    beforeEach(() => void vi.stubEnv('TZ', 'Europe/Berlin'))
    afterEach(() => void vi.unstubAllEnvs())

    const odd = { DateStyle: 'SQL, DMY', IntervalStyle: 'sql_standard', extra_float_digits: '-3' }
    test.each(
      [true, false].flatMap(exact => [
        [exact, 'Europe/Berlin', 'error', { TimeZone: 'Asia/Kathmandu' }],
        [exact, 'America/St_Johns', 'update', { TimeZone: 'Europe/Berlin', ...odd }],
      ]),
    )(
      'every built-in type is copied unchanged (exact: %s, in %s)',
      async (exact, zone, onConflict, settings) => {
        vi.stubEnv('TZ', zone)
        const [from, to] = [await session(settings), await session({ TimeZone: 'America/Lima' })]
        await to.query(`CREATE TABLE ${schema}.copies (LIKE ${schema}.samples INCLUDING ALL)`)
        await pipeline(
          readPostgres(from, `SELECT * FROM ${schema}.samples`, { exact, size: 4 }),
          postgresWriter(to, `${schema}.copies`, { flatten: true, onConflict }),
        )
        const pairs = columns.map(name => `('${name}', a."${name}"::text, b."${name}"::text)`)
        const { rows: changed } = await to.query(`
        SELECT pair.* FROM ${schema}.samples a LEFT JOIN ${schema}.copies b USING (id),
          LATERAL (VALUES ${pairs}) pair (type, was, became)
        WHERE was IS DISTINCT FROM became`)
        await Promise.all([from, to].map(client => client.query('ROLLBACK')))
        expect(changed).toEqual([])
      },
    )

    test("a read leaves the session's style as it was", async () => {
      const client = await session(odd)
      for await (const rows of readPostgres(client, "SELECT date '2024-03-01' AS day")) {
        expect(rows).toEqual([{ day: new Date(2024, 2, 1) }])
        expect((await client.query('SHOW DateStyle')).rows).toEqual([{ DateStyle: 'SQL, DMY' }])
      }
      const cast = readPostgres(client, "SELECT date '2024-03-01'::text AS day")
      expect(await readAll(cast)).toEqual([{ day: '01/03/2024' }])
    })

    test('values have the types that pg gives, by parsers that the user has set too', async () => {
      const sql = `SELECT date '2024-03-01' AS a, now() AS b, '{1.10}'::numeric[] AS c, point(1, 2) AS d,
        interval '1 day' AS e, '"x"'::jsonb AS f, ARRAY['[1]'::jsonb] AS g, 1.10 AS h, 1 AS __proto__`
      const client = await session({})
      client.setTypeParser(1700, Number)
      expect(await readAll(readPostgres(client, sql))).toEqual((await client.query(sql)).rows)
    })

    const TIMES = `SELECT date '2024-03-01' AS day, timestamp '2024-03-31 02:30' AS wall,
      timestamptz '2024-03-01 10:00:00.123456Z' AS instant, ARRAY[date '2024-03-01'] AS days,
      '{12345678901234567890.10}'::numeric[] AS sums`
    const asText = {
      day: '2024-03-01',
      wall: '2024-03-31 02:30:00',
      instant: '2024-03-01T10:00:00.123456Z',
      days: '["2024-03-01"]',
      sums: '[12345678901234567890.10]',
    }

    test('days, wall times and digits are kept in CSV', async () => {
      const lines = await text(toCsv(await read(TIMES)))
      expect(lines.split(/\r?\n/)[1]).toBe(
        '2024-03-01,2024-03-31 02:30:00,2024-03-01T10:00:00.123456Z,"[""2024-03-01""]",[12345678901234567890.10]',
      )
    })

    test('days, wall times and digits are kept in SQLite, and on the way back', async () => {
      const db = openSqlite()
      db.exec('CREATE TABLE t (day DATE, wall TIMESTAMP, instant TIMESTAMP, days JSON, sums JSON)')
      await writeAll(await read(TIMES), sqliteWriter(db, 't'))
      expect(await readAll(readSqlite(db, 'SELECT * FROM t', { exact: true }))).toEqual([asText])
      const back = await readAll(readSqlite(db, 'SELECT instant, sums FROM t'))
      expect(await stored('instant timestamp, sums jsonb', back)).toEqual([
        ['2024-03-01 11:00:00.123456', asText.sums],
      ])
    })

    test('days, wall times and digits are kept in a workbook', async () => {
      const file = new PassThrough()
      const [bytes] = await Promise.all([buffer(file), writeAll(await read(TIMES), xlsxWriter(file))])
      expect(await readAll(readXlsx(bytes))).toEqual([
        { ...asText, day: new Date('2024-03-01T00:00Z'), wall: new Date('2024-03-31T02:30Z') },
      ])
    })

    test('a value that has been changed is written as it now is', async () => {
      const [row] = await read(
        `SELECT date '2024-03-01' AS day, '{1.10}'::numeric[] AS sums, '{"a": [1.10]}'::jsonb AS doc, '"1"'::jsonb AS word`,
      )
      row.day.setDate(2)
      row.sums.push(2)
      row.doc.a[0] = 3
      row.word = '4'
      expect(await stored('day date, sums numeric[], doc jsonb, word jsonb', [row])).toEqual([
        ['2024-03-02', '{1.1,2}', '{"a": [3]}', '4'],
      ])
    })

    test('a wall time in a column of instants is the instant that its Date was', async () => {
      const rows = await read("SELECT timestamp '2024-03-01 12:00:00.000001' AS at")
      const [[at]] = await stored('at timestamptz', rows)
      expect(
        await read("SELECT $1 = timestamptz '2024-03-01 11:00:00.000001Z' AS same", { values: [at] }),
      ).toEqual([{ same: true }])
    })

    test('collections, ids and bigints are written as what they hold', async () => {
      const id = new ObjectId()
      const row = {
        a: new Map([['n', 2n ** 64n]]),
        b: id,
        c: new Set([id]),
        d: Float32Array.of(0.5),
        e: [{ n: 1n }],
      }
      expect(await stored('a jsonb, b text, c text[], d real[], e json[]', [row])).toEqual([
        ['{"n": 18446744073709551616}', `${id}`, `{${id}}`, '{0.5}', '{"{\\"n\\":1}"}'],
      ])
      expect(await read(`SELECT '{"n": 18446744073709551616}'::jsonb AS a`)).toEqual([
        { a: { n: 2n ** 64n } },
      ])
    })

    test('an error about an element of an array names the column and the row', async () => {
      const rows = [{ id: 7 }, { id: 8, days: [new Date(NaN)] }]
      expect((await failureOf(stored('id int, days date[]', rows))).message).toContain(
        "The value of 'days' is an invalid date (in the row with id = 8, days = [Array])",
      )
    })

    test.each([true, false])('columns that share a name are all read (exact: %s)', async exact => {
      expect(await read("SELECT 'a' AS id, 'b' AS id", { exact })).toEqual([{ id: 'a', id_2: 'b' }])
    })

    test('behind a pooler, a client has neither a cursor nor a transaction open between batches', async () => {
      // A pooler greets its clients with a process id that is not the server's.
      const client = Object.assign(await connected(), { processID: -1 })
      const ids = []
      for await (const rows of readPostgres(client, 'SELECT generate_series(1, 7) AS id', { size: 2 })) {
        ids.push(rows.map(row => row.id))
        const open = await client.query(
          'SELECT FROM pg_cursors UNION SELECT WHERE now() <> statement_timestamp()',
        )
        expect(open.rowCount).toBe(0)
      }
      expect(ids).toEqual([[1, 2], [3, 4], [5, 6], [7]])
    })
  },
)

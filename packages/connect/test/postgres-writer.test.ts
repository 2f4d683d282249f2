import { randomUUID } from 'node:crypto'
import { connect, createServer } from 'node:net'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { loadCsv, postgresWriter, readPostgres } from '@batch/connect/postgres'
import pg from 'pg'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { failureOf, numbered, writeAll } from './rows.js'
import { sheetDates } from './sheet-dates.js'

const pool = new pg.Pool({ connectionString: POSTGRES_URL, max: 2, connectionTimeoutMillis: 5000 })
const schema = `test_${randomUUID().slice(0, 8)}`
const table = `${schema}.t`
const create = columns => pool.query(`DROP TABLE IF EXISTS ${table}; CREATE TABLE ${table} (${columns})`)
const stored = async () => (await pool.query(`SELECT * FROM ${table} ORDER BY 1`)).rows.map(Object.values)
const write = (rows, options = {}, db = pool) => writeAll(rows, postgresWriter(db, table, options))

async function rejected(rows, options = {}, db = pool) {
  const failures = []
  await write(rows, { ...options, onFailure: list => failures.push(...list) }, db)
  return failures.map(({ item }) => item.id)
}

function openPool(options) {
  const opened = new pg.Pool({ connectionString: POSTGRES_URL, ...options })
  onTestFinished(() => opened.end())
  return opened
}

async function openClient(options = {}) {
  const client = new pg.Client({ connectionString: POSTGRES_URL, ...options })
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

const FATAL = 'SFATAL\0C57P01\0Mterminating connection due to administrator command\0\0'
const LAST_WORDS = Buffer.concat([Buffer.from([69, 0, 0, 0, FATAL.length + 4]), Buffer.from(FATAL)])
const isReady = bytes => bytes.subarray(-6, -1).equals(Buffer.from('Z\0\0\0\x05'))

/** The address of a proxy that ends connections at random, as a killed backend or a cut line does. */
async function deadly(seed, chance) {
  const dies = () => {
    seed = (seed * 48_271) % 2_147_483_647
    return seed / 2_147_483_647 < chance
  }
  const { hostname, port } = new URL(POSTGRES_URL)
  const proxy = createServer({ noDelay: true }, client => {
    const server = connect({ port: Number(port), host: hostname, noDelay: true })
    for (const socket of [client, server]) socket.on('error', () => {})
    client.on('close', () => server.destroy())
    server.on('close', () => client.end())
    client.on('data', bytes => (dies() ? client.destroy() : server.write(bytes)))
    server.on('data', bytes => {
      if (isReady(bytes) && dies()) client.end(Buffer.concat([bytes, LAST_WORDS]))
      else if (dies()) client.destroy()
      else client.write(bytes)
    })
  })
  await new Promise(resolve => proxy.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void proxy.close())
  return Object.assign(new URL(POSTGRES_URL), { host: `127.0.0.1:${proxy.address().port}` }).href
}

await describeWith(
  { name: 'PostgreSQL', remedy: 'start one, or set POSTGRES_URL', probe: () => pool.query('SELECT 1') },
  () => {
    beforeAll(() => pool.query(`CREATE SCHEMA ${schema}`))
    afterAll(() => pool.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => pool.end()))

    test('with connections killed at random, each row is stored exactly once', async () => {
      await create('id int')
      const unlucky = openPool({ connectionString: await deadly(20_240_301, 0.03) })
      const options = { size: 20, concurrency: 3, retry: { retries: 50, delay: 0 } }
      const { retries } = await write(numbered(3000), options, unlucky)
      expect(retries).toBeGreaterThan(5)
      expect((await stored()).flat()).toEqual(numbered(3000, id => id))
    }, 60_000)

    test('with connections killed at random, loadCsv stores each good row exactly once', async () => {
      await create('id int')
      const unlucky = openPool({ connectionString: await deadly(20_240_302, 0.03) })
      const csv = Buffer.from(`id\n${numbered(1000, id => (id % 50 ? id : 'bad')).join('\n')}`)
      const options = { size: 10, retry: { retries: 200, delay: 0 }, onFailure() {} }
      const { retries, failed } = await loadCsv(unlucky, table, csv, options)
      expect([retries > 5, failed]).toEqual([true, 20])
      expect((await stored()).flat()).toEqual(numbered(1000, id => id).filter(id => id % 50))
    }, 60_000)

    test("a workbook's day and time are stored as the sheet shows them, in any time zone", async () => {
      await create('day date, wall timestamp, instant timestamptz')
      await write(await sheetDates())
      const { rows } = await pool.query(`SELECT day::text, wall::text, instant FROM ${table}`)
      const instant = new Date('2024-03-10T02:30Z')
      expect(rows).toEqual([{ day: '2024-03-01', wall: '2024-03-10 02:30:00', instant }])
    })

    test.each([
      ['pool', openPool],
      ['client', openClient],
    ])('a query_timeout during COPY on a %s is a passing fault', async (_, open) => {
      await create('id int')
      const [db, locker] = [await open({ query_timeout: 200 }), await openClient()]
      await locker.query(`BEGIN; LOCK ${table} IN SHARE MODE`)
      const unlocked = sleep(700).then(() => locker.query('COMMIT'))
      const { retries } = await write(numbered(2), { retry: { retries: 20, delay: 1 } }, db)
      await unlocked
      expect([retries > 0, await stored()]).toEqual([true, [[1], [2]]])
    })

    test('a copy that leaves no connection to write on says that the pool is too small', async () => {
      await create('id int')
      const small = openPool({ max: 1 })
      vi.useFakeTimers({ toFake: ['Date'] })
      const hurry = setInterval(() => vi.setSystemTime(Date.now() + 5000), 50)
      const ids = readPostgres(small, 'SELECT generate_series(1, 100000) AS id')
      const error = await failureOf(pipeline(ids, postgresWriter(small, table, { flatten: true })))
      clearInterval(hurry)
      vi.useRealTimers()
      expect(error.message).toContain('The pool is too small (max: 1)')
    })

    test.each(['error', 'update', 'ignore'])('generated columns load (onConflict: %s)', async onConflict => {
      await create(
        'id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, twice int GENERATED ALWAYS AS (id * 2) STORED',
      )
      await write([{ id: 7, twice: 14 }], { onConflict })
      expect(await stored()).toEqual([[7, 14]])
    })

    test('an update may leave out a NOT NULL column, and a new row may not', async () => {
      await create('id varchar(9) PRIMARY KEY, name text NOT NULL, n int')
      await write([{ id: 1, name: 'Al' }])
      const rows = numbered(2, id => ({ id, n: 5 }))
      expect([await rejected(rows, { onConflict: 'update' }), await stored()]).toEqual([
        [2],
        [['1', 'Al', 5]],
      ])
    })

    test.each(['error', 'ignore'])(
      'a bad value fails its row, by name (onConflict: %s)',
      async onConflict => {
        await create('id int PRIMARY KEY, words tsvector')
        const rows = numbered(3, id => ({ id, words: id === 2 ? "'open" : 'fine' }))
        const { message } = await failureOf(write(rows, { onConflict }))
        expect(message).toMatch(/in column 'words' of the row with id = '?2/)
        expect(await rejected(rows, { onConflict })).toEqual([2])
      },
    )

    test('row security fails a row, and a missing privilege stops the work', async () => {
      await create('id int')
      const client = await openClient()
      await client.query(`BEGIN; ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY;
        CREATE POLICY odd ON ${table} USING (id % 2 = 1); GRANT USAGE ON SCHEMA ${schema} TO PUBLIC;
        SET LOCAL ROLE pg_monitor`)
      expect((await failureOf(rejected(numbered(3), {}, client))).cause.code).toBe('42501')
      await client.query(`SET LOCAL ROLE NONE; GRANT ALL ON ${table} TO PUBLIC; SET LOCAL ROLE pg_monitor`)
      expect(await rejected(numbered(3), {}, client)).toEqual([2])
      await client.query('ROLLBACK')
    })

    test('a sequence that has run out stops the work', async () => {
      await create('id int, n int GENERATED BY DEFAULT AS IDENTITY (MAXVALUE 2)')
      expect((await failureOf(rejected(numbered(5)))).cause.code).toBe('2200H')
    })

    test.each(['', 'INITIALLY DEFERRED'])('a row loads before its parent, beside bad rows %s', async when => {
      await create(`id int PRIMARY KEY, parent int REFERENCES ${table} ${when}`)
      const rows = [3, 'bad', 6, 99, 4, null].map((parent, at) => ({ id: at + 1, parent }))
      expect((await rejected(rows)).sort()).toEqual([2, 4, 5])
      expect((await stored()).map(([id]) => id)).toEqual([1, 3, 6])
    })
  },
)

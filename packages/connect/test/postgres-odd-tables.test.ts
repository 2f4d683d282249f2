import { randomUUID } from 'node:crypto'
import { loadCsv, postgresWriter } from '@batch/connect/postgres'
import pg from 'pg'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { numbered, writeAll } from './rows.js'

const schema = `test_${randomUUID().slice(0, 8)}`
const settings = { connectionString: POSTGRES_URL, options: `-c search_path=${schema}`, max: 2 }
const pool = new pg.Pool({ ...settings, connectionTimeoutMillis: 5000 })
const create = columns => pool.query(`DROP TABLE IF EXISTS "user" CASCADE; CREATE TABLE "user" (${columns})`)
const stored = async () => (await pool.query('SELECT * FROM "user" ORDER BY 1')).rows.map(Object.values)
const toCsv = rows => Buffer.from([Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'))

const trigger = body =>
  pool.query(`CREATE OR REPLACE FUNCTION judge() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE n int; BEGIN IF NEW.id % 2 = 0 THEN ${body}; END IF; RETURN NEW; END $$;
    CREATE TRIGGER judge BEFORE INSERT ON "user" FOR EACH ROW EXECUTE FUNCTION judge()`)

function warnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  return () => spy.mock.calls.map(([warning]) => String(warning))
}

const ways = {
  loadCsv: (rows, options = {}, db = pool) => loadCsv(db, 'user', toCsv(rows), options),
  postgresWriter: (rows, options = {}, db = pool) => writeAll(rows, postgresWriter(db, 'user', options)),
}

await describeWith(
  {
    name: 'PostgreSQL with a search path',
    remedy: 'start one, or set POSTGRES_URL',
    probe: () => pool.query('SELECT 1'),
  },
  () => {
    beforeAll(() => pool.query(`CREATE SCHEMA ${schema}`))
    afterAll(() => pool.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => pool.end()))
    afterEach(() => vi.restoreAllMocks())

    describe.each(Object.entries(ways))('%s', (_, write) => {
      async function failuresOf(rows, options = {}) {
        const failures = []
        await write(rows, { ...options, onFailure: more => failures.push(...more) })
        return failures
      }

      test('a name of 72 bytes finds the column that the server has cut', async () => {
        const name = 'я'.repeat(36)
        await create(`"${name}" int`)
        await write([{ [name]: 1 }])
        expect(await stored()).toEqual([[1]])
      })

      test.each(['serial', 'int GENERATED ALWAYS AS IDENTITY'])(
        'ids that pass the sequence of a %s key get one warning, whose statement mends it',
        async type => {
          await create(`id ${type} PRIMARY KEY, n int`)
          const warned = warnings()
          await write([{ n: 0 }])
          await write(
            numbered(4, id => ({ id: id + 1 })),
            { size: 2 },
          )
          expect(warned()).toHaveLength(1)
          await pool.query(warned()[0].split('run: ')[1])
          await pool.query('DELETE FROM "user" WHERE id = 2')
          await write([{ id: 2 }])
          await write([{ n: 0 }])
          expect([warned().length, (await stored()).at(-1)]).toEqual([1, [6, 0]])
        },
      )

      test('rows that a trigger skips are counted in one warning', async () => {
        await create('id int')
        await trigger('RETURN NULL')
        const warned = warnings()
        await failuresOf([...numbered(6), { id: 'x' }], { size: 4 })
        expect(warned()).toEqual([expect.stringContaining('skipped 3 rows')])
      })

      test.each(['ASSERT false', 'SELECT 1 INTO STRICT n WHERE false', "RAISE SQLSTATE 'U0001'"])(
        'a trigger that refuses by %s makes a bad row',
        async body => {
          await create('id int')
          await trigger(body)
          expect([(await failuresOf(numbered(3))).length, await stored()]).toEqual([1, [[1], [3]]])
        },
      )

      test('a statement_timeout on a locked table is retried', async () => {
        await create('id int')
        const [hasty, locker] = [new pg.Pool({ ...settings, statement_timeout: 200 }), await pool.connect()]
        onTestFinished(() => hasty.end())
        await locker.query('BEGIN; LOCK "user" IN SHARE MODE')
        const onAttempt = vi
          .fn()
          .mockImplementationOnce(() => void locker.query('COMMIT').then(() => locker.release()))
        const { retries } = await write(numbered(2), { retry: { retries: 9, delay: 1 }, onAttempt }, hasty)
        expect([retries > 0, await stored()]).toEqual([true, [[1], [2]]])
      })

      test('a read-only connection is left, and the retry takes a new one', async () => {
        await create('id int')
        const failedOver = new pg.Pool(settings)
        onTestFinished(() => failedOver.end())
        await failedOver.query('SET default_transaction_read_only = on')
        const stats = await write(numbered(2), { retry: { retries: 1, delay: 1 } }, failedOver)
        expect(stats).toMatchObject({ delivered: 2, retries: 1 })
      })

      test("a column whose name starts with the table's is named whole", async () => {
        await create('user_id int')
        const [{ error }] = await failuresOf([{ user_id: 'x' }])
        expect(error.message).toMatch(/column '?user_id/)
      })

      test('the search ends on a long shuffled chain with an orphan, and accounts for each row', async () => {
        await create('id int PRIMARY KEY, parent int REFERENCES "user"')
        const chain = numbered(400, n => ((n * 173) % 400) + 1).map(id => ({ id, parent: id - 1 || 1 }))
        const failures = await failuresOf([...chain, { id: 999, parent: 998 }], { size: 500 })
        const ids = (await stored()).map(([id]) => id)
        expect([ids.length + failures.length, ids.includes(1), ids.includes(999)]).toEqual([401, true, false])
      }, 60_000)
    })

    test('loadCsv keeps to maxPending', async () => {
      await create('id int')
      const stats = await ways.loadCsv(numbered(1000), { maxPending: 100 })
      expect(stats.batches).toBeGreaterThanOrEqual(10)
    })

    test('a Map counts towards bytes', async () => {
      await create('id int, data json')
      const rows = numbered(4, id => ({ id, data: new Map([['text', 'x'.repeat(600)]]) }))
      expect(await ways.postgresWriter(rows, { bytes: 1000 })).toMatchObject({ batches: 4 })
    })

    test('loadCsv loads through a view', async () => {
      await create('id int, note text')
      await pool.query('CREATE VIEW users AS SELECT * FROM "user"')
      const text = Buffer.from('id,note\n1,"a,""b"",c"\nx,\n3,""\n4,\n')
      expect(await loadCsv(pool, 'users', text, { onFailure() {} })).toMatchObject({ failed: 1 })
      expect(await stored()).toEqual([
        [1, 'a,"b",c'],
        [3, ''],
        [4, null],
      ])
    })

    test('loadCsv takes strict, dateOrder, decimalComma and nullText', async () => {
      await create('id int, day text, amount numeric(6, 2)')
      await pool.query('ALTER TABLE "user" ALTER day TYPE date USING null')
      const text = 'id;day;amount\n1;2031-01-01;1\n2;03.02.2031;1.234,50\n3;N/A;1,005\nx;;\n5;N/A;2\n'
      const lines = []
      const onFailure = failures => lines.push(...failures.map(({ item }) => item.line))
      const options = { strict: true, dateOrder: 'dmy', decimalComma: true, nullText: 'N/A', onFailure }
      await loadCsv(pool, 'user', Buffer.from(text), options)
      const { rows } = await pool.query('SELECT id, day::text, amount FROM "user" ORDER BY 1')
      expect([lines, rows.map(Object.values)]).toEqual([
        [4, 5],
        [
          [1, '2031-01-01', '1.00'],
          [2, '2031-02-03', '1234.50'],
          [5, null, '2.00'],
        ],
      ])
    })

    test('loadCsv finds bad rows at any spacing, whether or not the server names their line', async () => {
      await create('id int PRIMARY KEY, parent int')
      await pool.query('CREATE TABLE parents AS SELECT 1 AS id; ALTER TABLE parents ADD UNIQUE (id)')
      await pool.query('ALTER TABLE "user" ADD FOREIGN KEY (parent) REFERENCES parents (id)')
      const spoil = id =>
        id % 97 === 0 || id < 40
          ? { id, parent: 'x' }
          : id % 211 === 0
            ? { id, parent: 2 }
            : id % 301 === 0 && { id: 50, parent: 1 }
      await ways.loadCsv(
        numbered(3000, id => spoil(id) || { id, parent: 1 }),
        { onFailure() {} },
      )
      expect((await stored()).map(([id]) => id)).toEqual(numbered(3000, id => id).filter(id => !spoil(id)))
    })
  },
)

import { randomUUID } from 'node:crypto'
import { PassThrough } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { loadCsv } from '@batch/connect/postgres'
import { readCsv } from '@batch/csv'
import fc from 'fast-check'
import pg from 'pg'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'

const pool = new pg.Pool({ connectionString: POSTGRES_URL, max: 2, connectionTimeoutMillis: 5000 })
const schema = `test_${randomUUID().slice(0, 8)}`
let tables = 0

async function create(columns) {
  const table = `${schema}.t${++tables}`
  await pool.query(`CREATE UNLOGGED TABLE ${table} (${columns.replaceAll('SELF', table)})`)
  return table
}

const rowsOf = async (table, columns = '*', order = '1') =>
  (await pool.query({ text: `SELECT ${columns} FROM ${table} ORDER BY ${order}`, rowMode: 'array' })).rows

async function load(table, text, options = {}, db = pool) {
  const failures = []
  const onFailure = more => failures.push(...more)
  const stats = await loadCsv(db, table, Buffer.from(text), { onFailure, ...options })
  return { stats, failures, lines: failures.map(({ item }) => item.line).sort((a, b) => a - b) }
}

async function withClient(use) {
  const client = await pool.connect()
  await use(client).finally(() => client.release(true))
}

const numbers = (count, line = id => id) =>
  Array.from({ length: count }, (_, at) => `${line(at + 1)}\n`).join('')

await describeWith(
  { name: 'PostgreSQL', remedy: 'start one, or set POSTGRES_URL', probe: () => pool.query('SELECT 1') },
  () => {
    beforeAll(() => pool.query(`CREATE SCHEMA ${schema}`))
    afterAll(() => pool.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => pool.end()))

    test('joined files lose their byte-order marks, and a repeated header gets a warning', async () => {
      const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
      const table = await create('sku text, town text')
      await load(table, 'sku,town\nA1,Oslo\n\ufeffB2,Rome\ntown,sku\n')
      expect(warn.mock.calls).toEqual([[expect.stringContaining('line 4 repeats the header in another')]])
      warn.mockRestore()
      expect(await rowsOf(table, 'sku')).toEqual([['A1'], ['B2'], ['town']])
    })

    test.each([
      { size: 'auto', maxSize: 500 },
      { size: 500, concurrency: 'auto' },
    ])('under %o every good row is stored once, in batches of over 100 and up to 500', async options => {
      const table = await create('id int PRIMARY KEY')
      const text = `id\n${numbers(30_000, id => (id === 20_000 ? 'x' : id))}`
      const { stats, lines } = await load(table, text, options)
      expect([lines, await rowsOf(table, 'count(*)::int')]).toEqual([[20_001], [[29_999]]])
      expect(stats.batches).toBeGreaterThanOrEqual(60)
      expect(stats.batches).toBeLessThan(300)
    })

    test('onDelivered gets each stored record once, after its commit, and none of a batch that is rolled back', async () => {
      const text = `id\n${numbers(6, id => (id === 5 ? 'x' : id))}`
      async function delivered(options) {
        const table = await create('id int')
        const told = []
        async function onDelivered(records) {
          const stored = (await rowsOf(table)).flat()
          for (const { line, raw } of records) told.push([line, raw, stored.includes(Number(raw))])
        }
        await load(table, text, { size: 3, onDelivered, ...options }).catch(error => told.push(error.name))
        return told
      }
      const stored = id => [id + 1, `${id}`, true]
      expect(await delivered({})).toEqual([1, 2, 3, 4, 6].map(stored))
      expect(await delivered({ onFailure: undefined })).toEqual([...[1, 2, 3].map(stored), 'BatchError'])
    })

    test('it finds the layout, and matches columns by the header', async () => {
      const table = await create(`id int, "Name" text, kept text DEFAULT 'yes'`)
      const text = 'Staff list\r\n\r\nname;ID\r\nMüller;1\r\n"";2\r\n;3\r\n'
      const onLayout = vi.fn()
      const { stats } = await load(table, gzipSync(Buffer.from(text, 'latin1')), { onLayout })
      expect(await rowsOf(table)).toEqual([
        [1, 'Müller', 'yes'],
        [2, '', 'yes'],
        [3, null, 'yes'],
      ])
      expect(stats).toEqual({ received: 3, delivered: 3, failed: 0, pending: 0, batches: 1, retries: 0 })
      expect(onLayout.mock.lastCall[0]).toMatchObject({
        delimiter: ';',
        encoding: 'windows-1252',
        headerLine: 3,
      })
    })

    test('it detects an encoding', async () => {
      const table = await create('id int, city text')
      await load(table, Buffer.from('id,city\n1,\xcd\xee\xe2\xee\xf1\xe8\xe1\xe8\xf0\xf1\xea\n', 'latin1'))
      expect(await rowsOf(table)).toEqual([[1, 'Новосибирск']])
    })

    test.each([
      ['id,colour\n1,red\n', /'colour' is not a column/],
      ['id,colour\n', /'colour' is not a column/],
      ['id,AB\n1,2\n', /'AB' could be any of/],
      ['id,ID\n1,2\n', /'id' and 'ID' both stand for id/],
    ])('the header of %j is an error, and no row is blamed', async (text, message) => {
      const table = await create('id int, ab int, "Ab" int')
      const onFailure = vi.fn()
      await expect(load(table, text, { onFailure })).rejects.toThrow(message)
      expect(onFailure).not.toHaveBeenCalled()
      expect(await rowsOf(table)).toEqual([])
    })

    test('a line that is \\. is a value, and the rows after it load', async () => {
      const table = await create('n serial, a text')
      await load(table, 'a\nx\n\\.\n\\.\r\ny\u2028\\.\nz\n')
      expect((await rowsOf(table, 'a', 'n')).flat()).toEqual(['x', '\\.', '\\.', 'y\u2028\\.', 'z'])
    })

    test('a delimiter at the end of the header is no column, and a value under it is reported', async () => {
      const table = await create('a int, b int')
      expect((await load(table, 'a,b,\n1,2,\n3,4,\n5,6,7\n8,9,\n')).lines).toEqual([4])
      expect((await rowsOf(table, 'a')).flat()).toEqual([1, 3, 8])
    })

    test('every value arrives as readCsv reads it, or its row is reported', async () => {
      const table = await create('n serial, a text, b text, c text')
      const bits = [
        'x',
        'é',
        '語',
        ' ',
        '"',
        "'",
        '\\',
        '\\.',
        '\\N',
        '#',
        ',',
        ';',
        '\t',
        '\n',
        '\r',
        '\r\n',
        '\0',
      ]
      const soup = fc.array(fc.constantFrom(...bits), { maxLength: 3 }).map(parts => parts.join(''))
      const quoted = soup.map(text => `"${text.replaceAll('"', '""')}"`)
      const plain = fc.constantFrom('', 'x', ' y ', '\\.', '""', '\\N', 'a"b', ' "c" ')
      const field = fc.oneof({ arbitrary: plain, weight: 6 }, { arbitrary: quoted, weight: 3 }, soup)
      const record = fc.record({
        fields: fc.array(field, { minLength: 4, maxLength: 4 }),
        extra: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, -1),
        end: fc.constantFrom('\n', '\n', '\n', '\r\n', '\r', '\n\n'),
      })
      const rarely = value => fc.constantFrom(undefined, undefined, undefined, undefined, value)
      const dialects = fc.record({
        delimiter: fc.constantFrom(',', ',', ';', '\t', ' ', '§', '.'),
        nullOnEmpty: fc.constantFrom(true, true, true, false),
        quote: fc.oneof(rarely("'"), rarely(false)),
        ragged: rarely(true),
        comment: rarely('#'),
        backslashEscapes: rarely(true),
        keepBlankRows: rarely(true),
      })
      const property = fc.asyncProperty(
        fc.array(record, { minLength: 4, maxLength: 12 }),
        fc.integer({ min: 1, max: 3 }),
        dialects,
        async (records, width, dialect) => {
          const names = ['a', 'b', 'c'].slice(0, width)
          const lines = records.map(
            ({ fields, extra, end }) => fields.slice(0, width + extra).join(dialect.delimiter) + end,
          )
          const bytes = Buffer.from(`${names.join(dialect.delimiter)}\n${lines.join('')}`)
          const options = { ...dialect, skipRows: 0 }
          const [good, bad, reported] = [[], [], []]
          const map = ({ line, raw, data }) => {
            const values = Object.values(data)
            if (values.join().includes('\0')) bad.push({ line, raw })
            else good.push(values)
          }
          const onBadRow = ({ line, raw }) => bad.push({ line, raw })
          const onFailure = failures => reported.push(...failures.map(({ item }) => ({ ...item })))
          const endOf = work => work.then(() => 'read', String)

          await pool.query(`DELETE FROM ${table}`)
          const read = await endOf(readCsv(bytes, { ...options, detail: true, map, onBadRow }).count())
          expect(await endOf(loadCsv(pool, table, bytes, { ...options, size: 7, onFailure }))).toBe(read)
          expect(await rowsOf(table, names, 'n')).toEqual(good)
          expect(reported).toEqual(bad)
        },
      )
      await fc.assert(property, { seed: 18, numRuns: 200 })
    })

    test('each bad row comes with its line, text and reason, and all others load', async () => {
      const table = await create('id int PRIMARY KEY, age int CHECK (age >= 0), note text')
      const text = 'id,age,note\n1,1,"two\nlines"\n2,old,"x\ny"\n3,3,\n\n1,4,again\n5,-5,\n6,6\n7,7,\n'
      const { stats, failures } = await load(table, text)
      expect(failures.map(({ item, error }) => [item.line, item.raw, error.code])).toEqual([
        [4, '2,old,"x\ny"', '22P02'],
        [8, '1,4,again', '23505'],
        [9, '5,-5,', '23514'],
        [10, '6,6', undefined],
      ])
      expect(failures[0].error.message).toMatch(/^Line 4 was refused in column age: .*"old"/)
      expect((await rowsOf(table, 'id')).flat()).toEqual([1, 3, 7])
      expect(stats).toMatchObject({ received: 7, delivered: 3, failed: 4 })
    })

    test('the line in the error finds a bad row in a few tries, also below records of several lines', async () => {
      const table = await create('id int, note text')
      const text = numbers(2000, id => `${id === 1234 ? 'x' : id},${id % 7 === 1 ? '"a\nb"' : 'c'}`)
      await withClient(async client => {
        const query = vi.spyOn(client, 'query')
        const { stats } = await load(table, `id,note\n${text}`, {}, client)
        expect(stats).toMatchObject({ delivered: 1999, failed: 1 })
        expect(query.mock.calls.filter(([sent]) => sent.submit).length).toBeLessThanOrEqual(6)
      })
    })

    test.each(['', 'DEFERRABLE INITIALLY DEFERRED'])(
      'a foreign key %s blames no row whose parent comes later in the batch',
      async timing => {
        const table = await create(`id int PRIMARY KEY, parent int REFERENCES SELF ${timing}`)
        const { lines } = await load(table, 'id,parent\n1,5\n2,1\nx,\n4,99\n5,6\n6,\n')
        expect(lines).toEqual([4, 5])
        expect((await rowsOf(table, 'id')).flat()).toEqual([1, 2, 5, 6])
      },
    )

    test('without onFailure, the first bad row stops the load with its line', async () => {
      const table = await create('a int, b int')
      const loading = loadCsv(pool, table, Buffer.from('a,b\n1,1\n2,2\n3,3\n4,4\nx,5\n6\n7,7\n8,8\n'), {
        size: 3,
      })
      const error = await loading.catch(error => error)
      expect(error).toMatchObject({ name: 'BatchError', cause: { line: 6 } })
      expect([...error.failed, ...error.unsent].map(({ line }) => line)).toEqual([5, 6, 7, 8, 9])
      expect((await rowsOf(table, 'a')).flat()).toEqual([1, 2, 3])
    })

    test('more than maxFailures bad rows stop the load', async () => {
      const table = await create('a int')
      await expect(load(table, `a\n${numbers(5000, id => `x${id}`)}`, { maxFailures: 2 })).rejects.toThrow(
        /Line 2 /,
      )
    })

    test('batches keep to size and bytes on several connections, and onAttempt sees single records', async () => {
      const table = await create('a int')
      const text = `a\n${numbers(1000, id => (id % 100 ? 1000 + id : 'none'))}`
      const { stats, lines } = await load(table, text, { bytes: 500, concurrency: 2 })
      expect(stats).toMatchObject({ delivered: 990, failed: 10, batches: 10 })
      expect(lines).toEqual([101, 201, 301, 401, 501, 601, 701, 801, 901, 1001])
      const sizes = []
      await load(table, text, { size: 400, onAttempt: ({ items }) => sizes.push(items.length) })
      expect(sizes).toEqual([400, 400, 200])
      expect(await rowsOf(table, 'count(*)::int')).toEqual([[1980]])
    })

    test('a passing fault during the search is retried, and no row is stored twice', async () => {
      const table = await create('a int')
      await pool.query(`
        CREATE SEQUENCE ${table}_tries;
        CREATE FUNCTION ${table}_once() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF NEW.a = 4 AND nextval('${table}_tries') = 1 THEN RAISE serialization_failure; END IF;
          RETURN NEW;
        END $$;
        CREATE TRIGGER once BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION ${table}_once()`)
      const { stats, lines } = await load(table, 'a\n1\n2\nx\n4\n', { retry: { retries: 1, delay: 0 } })
      expect([stats.retries, lines]).toEqual([1, [4]])
      expect((await rowsOf(table)).flat()).toEqual([1, 2, 4])
    })

    test("in the caller's transaction, the commit is left to them", async () => {
      const table = await create('a int')
      await withClient(async client => {
        await client.query('BEGIN')
        await load(table, '1\nx\n3\n', { header: false }, client)
        expect((await client.query(`SELECT FROM ${table}`)).rowCount).toBe(2)
        await client.query('ROLLBACK')
      })
      expect(await rowsOf(table)).toEqual([])
    })

    test('an abort ends a load whose source is silent', async () => {
      const [source, controller] = [new PassThrough(), new AbortController()]
      const loading = loadCsv(pool, await create('a int'), source, { signal: controller.signal })
      controller.abort(new Error('enough'))
      await expect(loading).rejects.toThrow('enough')
      expect(source.destroyed).toBe(true)
    })

    test('an option that it cannot honour is refused', async () => {
      await expect(load('any', 'a\n1\n', { onConflict: 'update' })).rejects.toThrow(
        /^onConflict must be left out/,
      )
    })
  },
)

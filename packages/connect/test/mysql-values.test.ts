import { randomUUID } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { mysqlWriter, readMysql } from '@batch/connect/mysql'
import mysql from 'mysql2/promise'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { MYSQL_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { failureOf, numbered, readAll, writeAll } from './rows.js'
import { sheetDates } from './sheet-dates.js'

const schema = `test_${randomUUID().slice(0, 8)}`
const url = Object.assign(new URL(MYSQL_URL), { pathname: schema }).href
const admin = mysql.createPool(MYSQL_URL)
const pool = mysql.createPool(url)
const sql = async text => (await pool.query(text))[0]
const stored = (table, options) => readAll(readMysql(pool, `SELECT * FROM ${table} ORDER BY 1`, options))

let tables = 0
async function create(columns, rest = '') {
  const name = `t${++tables}`
  await sql(`CREATE TABLE ${name} (${columns}) ${rest}`)
  return name
}

/** Gives the id and the message of each row that fails. */
async function rejectedOf(rows, table, options = {}, db = pool) {
  const rejected = []
  const onFailure = list => rejected.push(...list.map(({ item, error }) => [item.id, error.message]))
  await writeAll(rows, mysqlWriter(db, table, { onFailure, ...options }))
  return rejected
}
const saying = text => expect.stringContaining(text)

const TEXT = ["''", "'é😀\\\\ \\0\\n''?'", "'007'"]
const BYTES = ["x''", "x'00ff5c27'"]
const shape = text => [`ST_GeomFromText('${text}')`]
/** Awkward values of each type, as SQL. */
const PLAIN_TYPES = {
  TINYINT: [-128, 127],
  BOOLEAN: [0, 2],
  SMALLINT: [-32768],
  'MEDIUMINT UNSIGNED': [16777215],
  'INT(5) ZEROFILL': [7, 4294967295],
  BIGINT: ['-9223372036854775808', '9007199254740993'],
  'BIGINT UNSIGNED': ['18446744073709551615'],
  'DECIMAL(65,30)': ['12345678901234567890123456789012345.000000000000000000000000000001', '-0.10'],
  FLOAT: [0.1, 16777215, '3.4028234e38', '1.17549435e-38'],
  DOUBLE: ['0.30000000000000004', '1.7976931348623157e308', '5e-324'],
  'BIT(1)': [0, 1],
  'BIT(64)': ["x'ffffffffffffffff'", 49],
  DATE: ["'2024-03-01'", "'0001-01-01'", "'9999-12-31'"],
  DATETIME: ["'2024-03-31 02:30:00'", "'2024-03-01 00:00:00'", "'1000-01-01 00:00:00'"],
  'DATETIME(6)': ["'2024-03-10 02:30:00.000123'", "'9999-12-31 23:59:59.999999'"],
  'TIMESTAMP(6) NULL': ["'2024-10-27 02:30:00.123456'", "'2038-01-18 00:00:00'"],
  'TIME(6)': ["'-838:59:59'", "'00:00:00.000120'", "'-00:00:01.5'", "'00:00:00'"],
  YEAR: [0, 1901, 2155],
  'CHAR(20)': TEXT,
  'VARCHAR(20)': [...TEXT, "'a  '"],
  ...Object.fromEntries(['TINYTEXT', 'TEXT', 'MEDIUMTEXT', 'LONGTEXT'].map(type => [type, TEXT])),
  ...Object.fromEntries(
    ['BINARY(4)', 'VARBINARY(4)', 'TINYBLOB', 'BLOB', 'MEDIUMBLOB', 'LONGBLOB'].map(type => [type, BYTES]),
  ),
  "ENUM('2','1','')": ["'1'", "''"],
  "SET('a','2','1')": ["'a,1'", "''", "'1'"],
  JSON: [
    '{"id": 1234567890123456789}',
    '[1.5]',
    'true',
    '1234567890123456789',
    '"123"',
    '"hello"',
    'null',
  ].map(json => `'${json}'`),
}
const EXACT_TYPES = {
  ...PLAIN_TYPES,
  GEOMETRY: ["ST_GeomFromText('POINT(1 2)', 4326)"],
  POINT: shape('POINT(0.1 2)'),
  LINESTRING: shape('LINESTRING(0 0,1 1)'),
  POLYGON: shape('POLYGON((0 0,1 0,1 1,0 0))'),
  MULTIPOINT: shape('MULTIPOINT(0 0,1 1)'),
  MULTILINESTRING: shape('MULTILINESTRING((0 0,1 1))'),
  MULTIPOLYGON: shape('MULTIPOLYGON(((0 0,1 0,1 1,0 0)))'),
  GEOMETRYCOLLECTION: shape('GEOMETRYCOLLECTION(POINT(1 2))'),
}

/** Copies a table with a column of each type, and gives the types whose values the server finds changed. */
async function changedByCopy(types, options) {
  const entries = Object.entries(types)
  const columns = `id INT, ${entries.map(([type], at) => `c${at} ${type}`)}`
  const [from, to] = [await create(columns), await create(columns)]
  const rows = numbered(8, id => `(${id}, ${entries.map(([, values]) => values[id - 1] ?? 'NULL')})`)
  await sql(`INSERT INTO ${from} VALUES ${rows}`)
  await pipeline(readMysql(pool, `SELECT * FROM ${from}`, options), mysqlWriter(pool, to, { flatten: true }))
  const same = entries.map(
    (_, at) =>
      `SUM(a.c${at} <=> b.c${at} AND CAST(a.c${at} AS BINARY) <=> CAST(b.c${at} AS BINARY)) AS c${at}`,
  )
  const [counts] = await sql(`SELECT ${same} FROM ${from} a JOIN ${to} b USING (id)`)
  return entries.filter((_, at) => Number(counts[`c${at}`]) !== rows.length).map(([type]) => type)
}

await describeWith(
  { name: 'MySQL', remedy: 'start one, or set MYSQL_URL', probe: () => admin.query('SELECT 1') },
  () => {
    beforeAll(() => admin.query(`CREATE DATABASE ${schema} CHARACTER SET utf8mb4`))
    afterAll(() =>
      admin.query(`DROP DATABASE ${schema}`).finally(() => Promise.all([admin.end(), pool.end()])),
    )
    afterEach(() => vi.unstubAllEnvs())

    async function connection(options = {}) {
      const opened = await mysql.createConnection({ uri: url, ...options })
      onTestFinished(() => opened.end())
      return opened
    }

    describe.each(['Europe/Berlin', 'America/New_York'])('in %s', zone => {
      test('with exact, a copy changes no value of any type', async () => {
        vi.stubEnv('TZ', zone)
        expect(await changedByCopy(EXACT_TYPES, { exact: true })).toEqual([])
      })

      test('without exact, a copy keeps days, wall times and digits', async () => {
        vi.stubEnv('TZ', zone)
        expect(await changedByCopy(PLAIN_TYPES)).toEqual([])
      })

      test.each(['local', 'Z', '-03:30'])("dates are the driver's own with timezone %s", async timezone => {
        vi.stubEnv('TZ', zone)
        const db = await connection({ timezone })
        const query = "SELECT DATE '2024-03-01' AS day, TIMESTAMP '2024-07-01 02:30:00.123456' AS at"
        const [row] = await readAll(readMysql(db, query))
        expect([row, row.day.getTime()]).toEqual([(await db.execute(query))[0][0], expect.any(Number)])
      })
    })

    test("a workbook's day and time are stored as the sheet shows them, in any time zone", async () => {
      const table = await create('day DATE, wall DATETIME, instant TEXT')
      await writeAll(await sheetDates(), mysqlWriter(pool, table))
      const wall = '2024-03-10 02:30:00'
      expect(await stored(table, { exact: true })).toEqual([{ day: '2024-03-01', wall, instant: wall }])
    })

    test('exact gives text, and bytes for what has none', async () => {
      const table = await create('n INT, f FLOAT, d DATETIME(6), j JSON, b BLOB, none DATE')
      await sql(`INSERT INTO ${table} VALUES (1, 0.1, '2024-03-31 02:30:00.000001', '"a"', x'ff', NULL)`)
      expect(await stored(table, { exact: true })).toEqual([
        { n: '1', f: '0.1', d: '2024-03-31 02:30:00.000001', j: '"a"', b: Buffer.from([255]), none: null },
      ])
    })

    test("a read keeps to the pool's own way with values and tables", async () => {
      const query = "SELECT DATE '2024-03-01' AS day, 'a' AS name"
      const typeCast = (field, next) => (field.name === 'name' ? field.string().toUpperCase() : next())
      const db = await connection({ dateStrings: true, typeCast, nestTables: '_' })
      expect(await readAll(readMysql(db, query))).toEqual([{ _day: '2024-03-01', _name: 'A' }])
    })

    test('two columns of one name both arrive', async () => {
      expect(await readAll(readMysql(pool, 'SELECT 1 AS id, 2 AS id'))).toEqual([{ id: 1, id_2: 2 }])
    })

    test.each([
      ['id IN (?)', [[1, 2]], [1, 2]],
      ["'?' <> ? /* ? */ AND id IN (0, ?)", ['a', [2]], [0, 2]],
      ['id IN (?)', [[]], []],
      ['id NOT IN (?) AND id < 2', [[]], [0, 1]],
      [
        '(id, id) IN (?)',
        [
          [
            [1, 1],
            [2, 0],
          ],
        ],
        [1],
      ],
      ['id IN (?)', [[2n ** 60n + 1n, 1n]], [1]],
      ['JSON_CONTAINS(CAST(? AS CHAR), CONCAT(id))', [[2]], [2]],
    ])('a list is bound in %s (%#)', async (where, values, ids) => {
      const table = await create('id BIGINT')
      await sql(`INSERT INTO ${table} VALUES (0), (1), (2), (${2n ** 60n})`)
      const rows = await readAll(readMysql(pool, `SELECT id FROM ${table} WHERE ${where}`, { values }))
      expect(rows.map(row => row.id)).toEqual(ids)
    })

    test.each([
      ['TEXT', 1234567890123456, '1234567890123456'],
      ['VARCHAR(30)', 0.1 + 0.2, '0.30000000000000004'],
      ["ENUM('2','1')", 1, '1'],
      ['DECIMAL(20,2)', 1234567890123.45, '1234567890123.45'],
      ['BIT(8)', 5n, Buffer.from([5])],
      ['BIT(8)', '1', Buffer.from([1])],
      ['JSON', true, 'true'],
      ['JSON', 1234567890123456, '1234567890123456'],
      ['JSON', new Date(0), '"1970-01-01T00:00:00.000Z"'],
      ['JSON', new Set([2n ** 60n]), '[1152921504606846976]'],
      ['TEXT', { toJSON: () => '65f0' }, '65f0'],
    ])('%s holds %o as it is', async (type, value, text) => {
      const table = await create(`value ${type}`)
      await writeAll([{ value }], mysqlWriter(pool, table))
      expect(await stored(table, { exact: true })).toEqual([{ value: text }])
    })

    test.each([
      ['VARCHAR(5)', 1234567],
      ['INT', 1.5],
      ['INT', '1.5'],
      ['TINYINT', 300],
      ['INT NOT NULL', null],
    ])('%s refuses %o, naming the column and the row', async (type, value) => {
      const table = await create(`id INT PRIMARY KEY, value ${type}`)
      const rows = [
        { value: 1, id: 1 },
        { id: 2, value: 1 },
        { id: 3, value },
      ]
      const { message } = await failureOf(writeAll(rows, mysqlWriter(pool, table, { onConflict: 'update' })))
      expect(message).toMatch(/value.*row.*id(:| =) 3/)
    })

    test.each(['InnoDB', 'MyISAM'])('a lax session is strict for the writer alone (%s)', async engine => {
      const table = await create('id INT, n TINYINT', `ENGINE=${engine}`)
      const db = await connection()
      await db.query("SET sql_mode = ''")
      const rows = [1, 300, 3, 4].map((n, id) => ({ id, n }))
      expect(await rejectedOf(rows, table, {}, db)).toEqual([[1, saying('Out of range')]])
      expect(await stored(table)).toEqual(rows.filter(row => row.n !== 300))
      expect((await db.query('SELECT @@sql_mode AS mode'))[0]).toEqual([{ mode: '' }])
    })

    test('MyISAM does not cut a later row down to size', async () => {
      const table = await create('n TINYINT', 'ENGINE=MyISAM')
      const { message } = await failureOf(writeAll([{ n: 1 }, { n: 300 }], mysqlWriter(pool, table)))
      expect([message, await stored(table)]).toEqual([saying('the row with n = 300'), [{ n: 1 }]])
    })

    test.each(['behind a view', 'under ANSI'])('MyISAM and JSON are known %s', async how => {
      const table = await create('id INT, n INT, j JSON', 'ENGINE=MyISAM')
      const db = await connection()
      await db.query(
        how === 'under ANSI'
          ? "SET sql_mode = 'ANSI,STRICT_TRANS_TABLES'"
          : `CREATE VIEW v${table} AS SELECT * FROM ${table}`,
      )
      const rows = [1, 'x', 3].map((n, id) => ({ id, n, j: true }))
      expect(await rejectedOf(rows, how === 'under ANSI' ? table : `v${table}`, {}, db)).toEqual([
        [1, saying("'x'")],
      ])
      expect(await stored(table)).toEqual([rows[0], rows[2]])
    })

    test.each(["'45001'", "'45001' SET MYSQL_ERRNO = 30001", "'U0001'"])(
      "a trigger's SIGNAL SQLSTATE %s fails only its row",
      async signal => {
        const table = await create('id INT')
        await sql(`CREATE TRIGGER ${table}_check BEFORE INSERT ON ${table} FOR EACH ROW
        IF NEW.id = 2 THEN SIGNAL SQLSTATE ${signal}; END IF`)
        expect((await rejectedOf(numbered(3), table)).map(([id]) => id)).toEqual([2])
      },
    )

    test.each([
      ['', {}],
      ['NO_BACKSLASH_ESCAPES', {}],
      ['ANSI', { namedPlaceholders: true }],
      ['', { charset: 'gbk' }],
      ['NO_BACKSLASH_ESCAPES', { charset: 'sjis' }],
      ['', { charset: 'latin1' }],
      ['', { queryFormat: text => text.replaceAll(':id', '7') }],
    ])('text stays text in the mode %j, with %j', async (mode, options) => {
      const table = await create('id INT, body TEXT')
      const db = await connection(options)
      await db.query(`SET sql_mode = '${mode}'`)
      const texts = [
        "O'Neil",
        'C:\\',
        "\\'), (0, 'x",
        '"a"',
        '¥',
        "縗'",
        '表',
        '😀',
        '\0\n\x1a',
        '? :id',
        '',
        ' -- /*',
      ]
      const rows = texts.map((body, id) => ({ id, body }))
      await writeAll(rows, mysqlWriter(db, table, { size: 11 }))
      expect(await stored(table)).toEqual(rows)
    })

    test('a value is stored alike among few rows and among many', async () => {
      const at = new Date(2024, 2, 1, 10, 0, 0, 120)
      const table = await create(
        'big BIGINT, d DOUBLE, yes BOOLEAN, at DATETIME(3), day DATE, b BLOB, none INT',
      )
      const row = {
        big: 2 ** 60,
        d: 0.1 + 0.2,
        yes: true,
        at,
        day: new Date(2024, 2, 1),
        b: Buffer.from([0, 255, 39]),
        none: null,
      }
      await writeAll(
        numbered(21, () => row),
        mysqlWriter(pool, table, { size: 20 }),
      )
      expect(await sql(`SELECT count(*) AS n FROM ${table} GROUP BY big, d, yes, at, day, b, none`)).toEqual([
        { n: 21 },
      ])
    })

    test('among many rows, those that fill most of a packet are stored', async () => {
      const [{ packet }] = await sql('SELECT @@max_allowed_packet AS packet')
      const table = await create('id INT, body LONGTEXT')
      const shares = { 2: 0.3, 3: 0.3, 5: 0.6 }
      const rows = numbered(12, id => ({ id, body: 'é'.repeat((packet * (shares[id] ?? 0)) / 2) }))
      await writeAll(rows, mysqlWriter(pool, table, { size: 12 }))
      const lengths = await sql(`SELECT char_length(body) AS n FROM ${table} ORDER BY id`)
      expect(lengths).toEqual(rows.map(({ body }) => ({ n: body.length })))
    })

    test.each(['InnoDB', 'MyISAM'])(
      'a read-only server is retried on a new connection (%s)',
      async engine => {
        const table = await create('id INT', `ENGINE=${engine}`)
        const stale = mysql.createPool({ uri: url, connectionLimit: 1 })
        onTestFinished(() => stale.end())
        await stale.query('SET SESSION TRANSACTION READ ONLY')
        const stats = await writeAll(
          numbered(3),
          mysqlWriter(stale, table, { retry: { retries: 1, delay: 1 } }),
        )
        expect([stats.retries, await stored(table)]).toEqual([1, numbered(3)])
      },
    )

    test('a row with no partition, or that a view refuses, fails alone', async () => {
      const table = await create('id INT', 'PARTITION BY LIST (id) (PARTITION p VALUES IN (1, 3, 4))')
      await sql(`CREATE VIEW small AS SELECT id FROM ${table} WHERE id < 4 WITH CHECK OPTION`)
      expect(await rejectedOf(numbered(4), 'small')).toEqual([
        [2, saying('no partition')],
        [4, saying('CHECK OPTION')],
      ])
    })

    test.each(['error', 'update'])(
      'generated columns are left to the server (onConflict: %s)',
      async onConflict => {
        const table = await create('id INT PRIMARY KEY, twice INT AS (id * 2), next INT AS (id + 1) STORED')
        const rows = [{ id: 2, twice: 4, next: 3 }]
        await writeAll(rows, mysqlWriter(pool, table, { onConflict }))
        expect(await stored(table)).toEqual(rows)
      },
    )

    test.each([[[]], [['-FOUND_ROWS']]])(
      'an update may leave out a required column (flags: %j)',
      async flags => {
        const table = await create('id INT PRIMARY KEY, name TEXT NOT NULL, age INT')
        await sql(`INSERT INTO ${table} VALUES (1, 'Al', 1)`)
        const rows = [1, 1, 2].map(id => ({ id, age: 5 }))
        const db = await connection({ flags })
        expect(await rejectedOf(rows, table, { onConflict: 'update' }, db)).toEqual([[2, saying("'name'")]])
        expect(await stored(table)).toEqual([{ id: 1, name: 'Al', age: 5 }])
      },
    )

    test('a copy that leaves no connection to write on says that the pool is too small', async () => {
      const [from, to] = [await create('id INT'), await create('id INT')]
      await writeAll(numbered(400), mysqlWriter(pool, from))
      const small = mysql.createPool({ uri: url, connectionLimit: 1 })
      vi.useFakeTimers({ toFake: ['Date'] })
      const hurry = setInterval(() => vi.setSystemTime(Date.now() + 5000), 50)
      onTestFinished(() => {
        clearInterval(hurry)
        vi.useRealTimers()
        return small.end()
      })
      const ids = readMysql(small, `SELECT a.id FROM ${from} a, ${from} b`)
      const error = await failureOf(pipeline(ids, mysqlWriter(small, to, { flatten: true })))
      expect(error.message).toContain('The pool is too small (connectionLimit: 1)')
    })

    test('a load is whole though its connections are killed, some as they open', async () => {
      const table = await create('id INT PRIMARY KEY')
      const victims = mysql.createPool(url)
      onTestFinished(() => victims.end())
      let seed = 1
      const random = () => {
        seed = (seed * 48271) % 2147483647
        return seed / 2147483647
      }
      const kills = []
      const kill = ({ threadId }, wait) =>
        new Promise(resolve => setTimeout(resolve, wait)).then(() =>
          admin.query(`KILL ${threadId}`).catch(() => {}),
        )
      const maybeKill = (chance, most) => victim =>
        kills.length < 40 && random() < chance && kills.push(kill(victim, random() * most))
      victims.pool.on('connection', maybeKill(0.4, 0)).on('acquire', maybeKill(0.3, 8))

      const retry = { retries: 100, delay: 1, maxDelay: 5 }
      const writer = mysqlWriter(victims, table, { size: 50, concurrency: 3, onConflict: 'ignore', retry })
      const stats = await writeAll(numbered(5000), writer)
      await Promise.all(kills)
      expect([stats.delivered, (await stored(table)).length]).toEqual([5000, 5000])
      expect(stats.retries).toBeGreaterThan(0)
    })
  },
)

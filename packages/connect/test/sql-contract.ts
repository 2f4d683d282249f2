import { BatchError } from '@batch/core'
import { beforeEach, expect, test, vi } from 'vitest'
import { failureOf, numbered, readAll, writeAll } from './rows.js'

/** What holds for every SQL database. `sql` runs a statement, in which `"` is the quote for names. */
export function sqlContract({ db, sql, writer, reader, schema, types, placeholder, single }) {
  const table = name => `${schema}.${name}`
  const write = (rows, options = {}, name = 'people') => writeAll(rows, writer(db(), table(name), options))
  const stored = (name = 'people', from = db()) =>
    readAll(reader(from, `SELECT * FROM ${table(name)} ORDER BY 1`))
  const create = async (name, columns) => {
    await sql(`DROP TABLE IF EXISTS ${table(name)}`)
    await sql(`CREATE TABLE ${table(name)} (${columns})`)
  }

  beforeEach(() =>
    create(
      'people',
      "id INTEGER PRIMARY KEY, name VARCHAR(200) NOT NULL DEFAULT 'nobody', age INTEGER CHECK (age >= 0)",
    ),
  )

  test('promise 7: the writer keeps to its rate, and halves a batch that costs more than all of it', async () => {
    const sent = []
    const onAttempt = ({ items, error }) => error || sent.push(items.length)
    await write(numbered(4), { rate: { limit: 2, per: 10, cost: rows => rows.length }, onAttempt })
    expect([sent, (await stored()).length]).toEqual([[2, 2], 4])
  })

  test('under auto the batches grow within maxSize, and every row is stored', async () => {
    let largest = 0
    const onAttempt = ({ items }) => (largest = Math.max(largest, items.length))
    let count = 0
    function* untilGrown() {
      while (largest <= 100 && count < 200_000) yield { id: ++count }
    }
    await write(untilGrown(), { size: 'auto', maxSize: 300, concurrency: 'auto', onAttempt })
    expect((await stored()).length).toBe(count)
    expect(largest).toBeGreaterThan(100)
    expect(largest).toBeLessThanOrEqual(300)
  })

  test.each(['error', 'update'])(
    'values of every kind come back as they went in (onConflict: %s)',
    async onConflict => {
      await create(
        'kinds',
        `id INTEGER PRIMARY KEY, t TEXT, d ${types.date}, big BIGINT, bin ${types.binary}, j JSON, list ${types.list}, f DOUBLE PRECISION`,
      )
      const text = 'tab\tnew\nline\r\\N \\. back\\slash \'"; -- ? $1 :x é😀'
      const rows = [
        {
          id: 1,
          t: text,
          d: new Date('2024-02-29T23:59:58.123Z'),
          big: 2n ** 63n - 1n,
          bin: Buffer.from([0, 9, 10, 92, 255]),
          j: { text, n: [1, null] },
          list: [text, null, '', 'NULL'],
          f: 0.1,
        },
        {
          id: 2,
          t: '',
          d: new Date('1950-01-01T00:00:00Z'),
          big: -5,
          bin: Buffer.alloc(0),
          j: [1, { a: 2 }],
          list: [],
          f: 1e300,
        },
        { id: 3, t: null, d: null, big: null, bin: null, j: null, list: null, f: null },
        { id: 4, t: '\\N', d: null, big: -(2n ** 53n) - 1n, bin: null, j: {}, list: null, f: -2 },
      ]
      await write(rows, { onConflict }, 'kinds')
      expect((await stored('kinds')).map(row => ({ ...row, bin: row.bin && Buffer.from(row.bin) }))).toEqual(
        rows,
      )
    },
  )

  test('a whole number in a text column has no decimals', async () => {
    await write([{ id: 1, name: 12345678901 }])
    expect((await stored())[0].name).toBe('12345678901')
  })

  test('names are quoted, however odd', async () => {
    const [name, column] = ["a.b c'; --", 'select ? $1 :x `"']
    const quote = each => types.mark + each.replaceAll(types.mark, types.mark.repeat(2)) + types.mark
    await create(quote(name), `id INTEGER PRIMARY KEY, ${quote(column)} TEXT`)
    for (const onConflict of ['error', 'update', 'ignore']) {
      await writeAll([{ id: 1, [column]: onConflict }], writer(db(), [schema, name], { onConflict }))
    }
    expect(await stored(quote(name))).toEqual([{ id: 1, [column]: 'update' }])
  })

  test("a key that a row lacks gets the column's default, whatever the other rows have", async () => {
    await write([{ id: 1 }, { name: 'Bo', id: 2 }, { id: 3, name: 'Cy' }, { id: 4, name: undefined, age: 9 }])
    expect((await stored()).map(Object.values)).toEqual([
      [1, 'nobody', null],
      [2, 'Bo', null],
      [3, 'Cy', null],
      [4, 'nobody', 9],
    ])
  })

  test('with columns, a row may be an array, and chunks may be batches', async () => {
    await write([[['Al', 1], { id: 2, name: 'Bo' }]], { columns: ['name', 'id'], flatten: true })
    expect((await stored()).map(row => row.name)).toEqual(['Al', 'Bo'])
  })

  test.each([
    [{ id: 2, nmae: 'Bo' }, {}, "the key 'nmae', which is not a column of"],
    [{ id: 2, age: 1 }, { columns: ['id'] }, "the key 'age'"],
    [{}, {}, 'A row has no values'],
    ['2', {}, 'A row must be an object, got 2'],
    [[2], {}, 'only with the columns option'],
    [[2, 3], { columns: ['id'] }, 'A row has 2 values for 1 columns'],
    [{ id: 2, name: new Date(NaN) }, {}, "The value of 'name' is an invalid date"],
    [{ id: 2, name: { n: 1n } }, {}, "The value of 'name'"],
  ])('the row %o is an error, and its batch is not written', async (row, options, message) => {
    const error = await failureOf(write([{ id: 1 }, row], options))
    expect([error.message, error.failed.length, await stored()]).toEqual([
      expect.stringContaining(message),
      2,
      [],
    ])
  })

  test('a batch past the parameter limit is written, or not at all', async () => {
    const rows = numbered(25_000, id => ({ id, name: 'x', age: 1 }))
    const options = { size: Infinity, onConflict: 'update' }
    await failureOf(write([...rows, { id: 0, name: 'x', age: -1 }], options))
    expect(await stored()).toEqual([])
    expect(await write(rows, options)).toMatchObject({ batches: 1, delivered: 25_000 })
    expect(await stored()).toHaveLength(25_000)
  })

  test('in an upsert the later of two rows wins, and what a row lacks stays', async () => {
    await write([{ id: 1, name: 'Al', age: 30 }])
    const rows = [
      { id: 1, name: 'x' },
      { id: 2, name: 'y' },
      { id: 1, name: 'Ann' },
      { id: '02', name: 'Bo' },
      { id: 2, age: 5 },
      { id: 1 },
    ]
    await write(rows, { onConflict: 'update' })
    expect((await stored()).map(Object.values)).toEqual([
      [1, 'Ann', 30],
      [2, 'Bo', 5],
    ])
  })

  test('ignore keeps the first row, and hides no other fault', async () => {
    await write([{ id: 1, name: 'Al' }, { id: 1, name: 'x' }, { id: 2 }], { onConflict: 'ignore' })
    await failureOf(
      write(
        [
          { id: 3, name: null },
          { id: 4, name: 'y' },
        ],
        { onConflict: 'ignore' },
      ),
    )
    expect((await stored()).map(row => row.name)).toEqual(['Al', 'nobody'])
  })

  test('bad rows are not retried, and reach onFailure alone', async () => {
    const rows = numbered(8, id => ({ id, age: 1 }))
    Object.assign(rows, {
      2: { id: 3, age: -1 },
      4: { id: 1, age: 1 },
      6: { id: 7, oops: 1 },
      7: { id: 8, name: 'x'.repeat(500), age: 2n },
    })
    const rejected = []
    const stats = await write(rows, {
      retry: 2,
      bytes: 300,
      onFailure: list => rejected.push(...list.map(({ item }) => item.id)),
    })
    expect([rejected.sort(), stats.retries]).toEqual([[1, 3, 7, 8], 0])
    expect((await stored()).map(row => row.id)).toEqual([1, 2, 4, 6])
  })

  test('a missing table stops the work, with no retry and no row rejected', async () => {
    const [onFailure, onAttempt] = [vi.fn(), vi.fn()]
    const error = await failureOf(
      write(numbered(4), { retry: 2, bisect: true, onFailure, onAttempt }, 'missing'),
    )
    expect(error).toBeInstanceOf(BatchError)
    expect([error.message, error.failed.length]).toEqual([expect.stringContaining('missing'), 4])
    expect([onFailure.mock.calls.length, onAttempt.mock.calls.length]).toEqual([0, 1])
  })

  test('writers can share one connection', async () => {
    await create('others', 'id INTEGER CHECK (id <> 5)')
    await single(async connection => {
      const options = { size: 2, concurrency: 3, onFailure() {} }
      await Promise.all(
        ['people', 'others'].map(name => writeAll(numbered(9), writer(connection, table(name), options))),
      )
    })
    expect([(await stored()).length, (await stored('others')).length]).toEqual([9, 8])
  })

  test("the caller's transaction is joined, not committed", async () => {
    await single(async (connection, run) => {
      await run('BEGIN')
      await writeAll(
        [{ id: 1 }, { id: 1 }, { id: 2 }],
        writer(connection, table('people'), { onFailure() {} }),
      )
      expect(await stored('people', connection)).toHaveLength(2)
      await run('ROLLBACK')
    })
    expect(await stored()).toEqual([])
  })

  test('a read comes in batches, with its values bound', async () => {
    await write(numbered(5, id => ({ id, name: "it's" })))
    const sizes = []
    const query = `SELECT id FROM ${table('people')} WHERE name = ${placeholder}`
    for await (const rows of reader(db(), query, { size: 2, values: ["it's"] })) sizes.push(rows.length)
    expect(sizes).toEqual([2, 2, 1])
  })

  test('reads that are left early or fail give their connection back', async () => {
    await write(numbered(3000), { size: 3000 })
    for (let round = 0; round < 4; round++) {
      const huge = `SELECT a.id FROM ${table('people')} a, ${table('people')} b, ${table('people')} c`
      for await (const rows of reader(db(), huge, { size: 10 })) if (rows.length) break
      await expect(readAll(reader(db(), `SELECT nonsense FROM ${table('people')}`))).rejects.toThrow(
        'nonsense',
      )
    }
    await sql(`DROP TABLE ${table('people')}`)
  })

  test.each([
    [() => writer(undefined, 't'), 'must be a'],
    [() => writer(db(), ''), 'table must be one or more names'],
    [() => writer(db(), 't', { onConflict: 'upsert' }), "onConflict must be 'error', 'update' or 'ignore'"],
    [() => writer(db(), 't', { bisect: 'yes' }), 'bisect must be'],
    [() => reader(db(), 'SELECT 1', { size: 0 }), 'size must be a whole number'],
  ])('misuse %# throws at once', (misuse, message) => {
    expect(misuse).toThrow(message)
  })
}

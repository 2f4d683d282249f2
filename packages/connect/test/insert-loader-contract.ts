import { expect, test } from 'vitest'
import { failureOf, numbered } from './rows.js'

export function batchOf(rows, columns, rest = {}) {
  const blocks = [rows.slice(0, 2), rows.slice(2)].map(part => ({ count: part.length, rows: () => part }))
  const shape = columns && { columns, delimiter: ',' }
  return { blocks, shape, mostBadRows: Infinity, signal: new AbortController().signal, ...rest }
}

/** What the loaders that INSERT have in common. `open` makes a table of these columns, and gives a loader for it. */
export function insertLoaderContract(open) {
  const COLUMNS = "id INT PRIMARY KEY, n INT NOT NULL, note VARCHAR(9) DEFAULT 'none'"
  const stored = async loader =>
    (await loader.query({ sql: `SELECT * FROM ${loader.target.sql} ORDER BY 1` })).map(row =>
      Object.values(row).join(),
    )
  const recordIn = log => bad => ({ sql: `INSERT INTO ${log.target.sql} VALUES (?)`, values: [bad.size] })
  const MIXED = [['1', '1'], ['2', null], ['1', '3'], ['4', 'N/A'], ['5'], ['6', '6']]

  test('the good rows are stored with their record, and each bad row has its own reason', async () => {
    const [loader, log] = [await open(COLUMNS, { strict: true }), await open('bad INT')]
    const bad = await loader.store(batchOf(MIXED, ['id', 'n'], { record: recordIn(log) }))
    expect([...bad].map(([at, { message }]) => [at, message])).toEqual([
      [1, expect.stringMatching(/null/i)],
      [2, expect.stringMatching(/Duplicate|UNIQUE/)],
      [3, expect.stringContaining('N/A')],
      [4, 'A row has 1 values for 2 columns'],
    ])
    expect([await stored(loader), await stored(log)]).toEqual([['1,1,none', '6,6,none'], ['4']])
  })

  test('bad rows are found all over a large batch', async () => {
    const loader = await open(COLUMNS)
    const rows = numbered(5000, id => [`${id}`, id % 700 ? '1' : null])
    const bad = await loader.store(batchOf(rows, ['id', 'n']))
    expect([[...bad.keys()], (await stored(loader)).length]).toEqual([numbered(7, n => n * 700 - 1), 4993])
  })

  test('with too many bad rows nothing is stored, and the first reason is thrown', async () => {
    const loader = await open(COLUMNS, { strict: true })
    const error = await failureOf(loader.store(batchOf(MIXED, ['id', 'n'], { mostBadRows: 3 })))
    expect([error.message, loader.faultOf(error), await stored(loader)]).toEqual([
      expect.stringMatching(/null/i),
      'data',
      [],
    ])
  })

  test('a record that is refused stores nothing, and blames no row', async () => {
    const [loader, log] = [await open(COLUMNS), await open('bad INT PRIMARY KEY')]
    await log.query(recordIn(log)(new Map()))
    const error = await failureOf(loader.store(batchOf([['1', '1']], ['id', 'n'], { record: recordIn(log) })))
    expect([loader.faultOf(error), await stored(loader)]).toEqual(['lasting', []])
  })

  test('a value is converted once, though its row is tried again', async () => {
    const loader = await open('id INT NOT NULL, amount DOUBLE', { decimalComma: true })
    await loader.store(
      batchOf(
        [
          ['1', '1,125'],
          [null, '2'],
        ],
        ['id', 'amount'],
      ),
    )
    expect(await stored(loader)).toEqual(['1,1.125'])
  })

  test.each([
    ['update', '1,2,none'],
    ['ignore', '1,1,none'],
  ])('onConflict may be %s, and a field may be left out', async (onConflict, row) => {
    const loader = await open(COLUMNS, { onConflict })
    const bad = await loader.store(
      batchOf(
        [
          ['1', 'x', '1'],
          ['1', 'y', '2'],
        ],
        ['id', undefined, 'n'],
      ),
    )
    expect([bad.size, await stored(loader)]).toEqual([0, [row]])
  })

  test('the keys of JSON rows find their columns, and an unknown key fails its row', async () => {
    const loader = await open(COLUMNS)
    const bad = await loader.store(
      batchOf([
        { ID: 1, n: 1 },
        { id: 2, m: 2 },
        { note: 'é', n: 3, id: 3 },
      ]),
    )
    expect([[...bad.keys()], await stored(loader)]).toEqual([[1], ['1,1,none', '3,3,é']])
  })
}

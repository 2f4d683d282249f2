import { readSqlite, sqliteWriter } from '@batch/connect/sqlite'
import { expect, test } from 'vitest'
import { openSqlite } from './open-sqlite.js'
import { failureOf, readAll, writeAll } from './rows.js'

async function holding(rows, options = {}) {
  const db = openSqlite()
  db.exec('CREATE TABLE t (id INTEGER, doc JSON, note TEXT)')
  await writeAll(rows, sqliteWriter(db, 't', options))
  return db
}

class Point {
  x = 1
}

class Secret {
  #content = 1
  get content() {
    return this.#content
  }
}

const circle = { list: [] }
circle.list.push(circle)

test.each([
  [new Map([[1, new Set(['a'])]]), '{"1":["a"]}'],
  [
    { point: new Point(), gone: undefined, at: new Date(0) },
    '{"point":{"x":1},"at":"1970-01-01T00:00:00.000Z"}',
  ],
  [[Int16Array.of(1, -2), undefined, 1n], '[[1,-2],null,1]'],
  [new URL('file:///a'), '"file:///a"'],
])('%o is stored as the JSON %s', async (doc, json) => {
  expect((await holding([{ doc }])).prepare('SELECT doc FROM t').get()).toEqual({ doc: json })
})

test.each([
  [{ n: NaN }, 'it holds NaN'],
  [[new Date(NaN)], 'it holds an invalid date'],
  [{ pattern: /a/ }, 'it holds an instance of RegExp, whose content is hidden'],
  [new Secret(), 'it holds an instance of Secret, whose content is hidden'],
  [new Map([[{}, 1]]), 'it holds a Map whose keys are not distinct as text'],
  [circle, 'it is circular'],
])('%o fails its row, which the error names', async (doc, reason) => {
  const rows = [{ id: 7 }, { id: 8, doc }]
  const problem = `The value of 'doc' has no JSON form: ${reason}`
  expect((await failureOf(holding(rows))).message).toContain(`${problem} (in the row with id = 8`)
  const messages = []
  await holding(rows, { onFailure: ([{ error }]) => messages.push(error.message) })
  expect(messages).toEqual([expect.stringContaining(`${problem} (in the row with id = 8`)])
})

test('long integers in JSON come back whole, and an object that stands for a string is bare in text', async () => {
  const db = await holding([{ doc: { n: 2n ** 70n }, note: new URL('file:///a') }])
  expect(await readAll(readSqlite(db, 'SELECT doc, note FROM t'))).toEqual([
    { doc: { n: 2n ** 70n }, note: 'file:///a' },
  ])
})

test('a JSON string or null is the same in a copy', async () => {
  const docs = [{ doc: '"123"' }, { doc: 'null' }, { doc: null }]
  const copy = await holding(await readAll(readSqlite(await holding(docs), 'SELECT doc FROM t')))
  expect(copy.prepare('SELECT doc FROM t').all()).toEqual(docs)
})

test('columns that share a name are all read', async () => {
  const rows = readSqlite(await holding([]), 'SELECT 1 AS id, 2 AS id')
  expect(await readAll(rows)).toEqual([{ id: 1, id_2: 2 }])
})

test('a boolean in a JSON column comes back as a boolean', async () => {
  const db = await holding([{ doc: true }, { doc: false }])
  expect(await readAll(readSqlite(db, 'SELECT doc FROM t'))).toEqual([{ doc: true }, { doc: false }])
})

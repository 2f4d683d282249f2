import { sqliteWriter } from '@batch/connect/sqlite'
import { expect, test } from 'vitest'
import { openSqlite } from './open-sqlite.js'
import { numbered, writeAll } from './rows.js'

async function load(rows, { rule = 'CHECK (n > 0)', setup = '', ...options } = {}) {
  const db = openSqlite(`${setup};
    CREATE TABLE t (id INTEGER PRIMARY KEY, parent REFERENCES t DEFERRABLE INITIALLY DEFERRED, n ${rule})`)
  const failed = []
  const onFailure = list => failed.push(...list.map(({ item, error }) => [item[0], error.message]))
  await writeAll(rows, sqliteWriter(db, 't', { columns: ['id', 'parent', 'n'], onFailure, ...options }))
  return {
    stored: db.prepare('SELECT id, n FROM t').all().map(Object.values).join(' '),
    failed: new Map(failed),
  }
}

const row = (id, parent = null, n = 1) => [id, parent, n]

test('a row loads before its parent, and only bad rows and their descendants fail', async () => {
  const rows = [row(1, 7), row(2, 3), row(3, 4), row(4, null, -1), row(5, 99), row(6, 7), row(7, 6)]
  const { stored, failed } = await load(rows)
  expect([stored, [...failed.keys()].sort()]).toEqual(['1,1 6,1 7,1', [2, 3, 4, 5]])
  expect(failed.get(5)).toBe("FOREIGN KEY constraint failed (in column 'parent' of the row with id = 5)")
})

test('the later of two updates wins, though the earlier had to wait for its parent', async () => {
  const rows = [row(1, 3), row(1, null, 2), row(2, null, -1), row(3)]
  expect((await load(rows, { onConflict: 'update' })).stored).toBe('1,2 3,1')
})

test('with foreign keys off, a row needs no parent', async () => {
  const { stored } = await load([row(1, 99), row(2, null, -1)], { setup: 'PRAGMA foreign_keys = OFF' })
  expect(stored).toBe('1,1')
})

test('a constraint that rolls everything back fails only its row', async () => {
  const rows = [row(1), row(2), row(3, null, 3)]
  const { stored, failed } = await load(rows, { rule: 'UNIQUE ON CONFLICT ROLLBACK' })
  expect([stored, [...failed.keys()]]).toEqual(['1,1 3,3', [2]])
})

test('a long chain in any order loads beside an orphan', async () => {
  const chain = numbered(400, n => (n * 173) % 401).map(id => row(id, id - 1 || null))
  const { stored, failed } = await load([...chain, row(500, 999)], { size: 401 })
  expect([stored.split(' ').length, [...failed.keys()]]).toEqual([400, [500]])
})

test('a long chain that hangs from an orphan fails, and the other rows load', async () => {
  const chain = numbered(400, n => (n * 173) % 401).map(id => row(id, id - 1))
  const { stored, failed } = await load([...chain, row(500), row(501, 500)], { size: 402 })
  expect([stored, failed.size]).toEqual(['500,1 501,1', 400])
})

import { sqliteWriter } from '@batch/connect/sqlite'
import { expect, test } from 'vitest'
import { openSqlite } from './open-sqlite.js'
import { failureOf, numbered, writeAll } from './rows.js'

function open(options = {}, columns = 'id INTEGER PRIMARY KEY, note TEXT') {
  const db = openSqlite(`CREATE TABLE t (${columns})`)
  const sizes = []
  const onAttempt = ({ items }) => sizes.push(items.length)
  return { db, sizes, writer: sqliteWriter(db, 't', { flatten: true, onAttempt, ...options }) }
}

test('by default a batch goes at 100 rows, and fills on to a cap while the slot is busy', async () => {
  const { writer, sizes } = open()
  await writeAll([numbered(10_150)], writer)
  expect([sizes, writer.tuning.size]).toEqual([[100, 10_000, 50], 10_000])
})

test('large rows fill a batch sooner', async () => {
  const { writer, sizes } = open()
  const note = 'x'.repeat(100_000)
  await writeAll([numbered(300, id => ({ id, note }))], writer)
  expect(sizes).toEqual([100, 167, 33])
})

test('a size that is given or adjusted is kept to', async () => {
  const [given, adjusted] = [open({ size: 150 }), open()]
  adjusted.writer.adjust({ size: 150 })
  for (const { writer, sizes } of [given, adjusted]) {
    await writeAll([numbered(400)], writer)
    expect(sizes).toEqual([150, 150, 100])
  }
})

test('under auto SQLite gets one batch at a time, and large rows still fill a batch sooner', async () => {
  const concurrencies = new Set()
  const onAttempt = () => concurrencies.add(small.writer.tuning.concurrency)
  const small = open({ size: 10, concurrency: 'auto', onAttempt })
  await writeAll([numbered(2000)], small.writer)
  expect([...concurrencies]).toEqual([1])

  const large = open({ size: 'auto' })
  const note = 'x'.repeat(1_000_000)
  await writeAll([numbered(20, id => ({ id, note }))], large.writer)
  expect(large.sizes).toEqual([16, 4])
})

test('in SQLite a row may hold a generated column, and an update may leave out a NOT NULL one', async () => {
  const { db, writer } = open(
    { onConflict: 'update' },
    'id INTEGER PRIMARY KEY, name NOT NULL, n, twice AS (n * 2)',
  )
  writer.write([
    { id: 1, name: 'Al', n: 1, twice: 2 },
    { id: 1, n: 4 },
  ])
  await writer.flush()
  expect(db.prepare('SELECT * FROM t').all()).toEqual([{ id: 1, name: 'Al', n: 4, twice: 8 }])
  const { message } = await failureOf(writeAll([[{ id: 2, n: 1 }]], writer))
  expect(message).toContain('t.name (in the row with id = 2)')
})

import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { readSqlite, sqliteWriter } from '@batch/connect/sqlite'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { describeWith } from '../../../testing/services.js'
import { failureOf, numbered, readAll, writeAll } from './rows.js'
import { sqlContract } from './sql-contract.js'

const require = createRequire(import.meta.url)
// Each is tested where it runs without more set-up: the native one is built for one version of Node.
const name = Number.parseInt(process.versions.node, 10) >= 24 ? 'node:sqlite' : 'better-sqlite3'
const open = (path = ':memory:') => new (require(name).DatabaseSync ?? require(name))(path, { timeout: 0 })

await describeWith({ name, remedy: 'run scripts/build-sqlite', probe: () => open().close() }, () => {
  const state = {}
  const db = () => state.db
  beforeAll(() => {
    state.db = open()
    db().exec("ATTACH ':memory:' AS extra")
  })
  afterAll(() => db().close())
  const sql = text => db().exec(text)
  const types = { mark: '"', date: 'DATETIME', binary: 'BLOB', list: 'JSON' }
  sqlContract({
    db,
    sql,
    writer: sqliteWriter,
    reader: readSqlite,
    schema: 'extra',
    types,
    placeholder: '?',
    single: use => use(db(), sql),
  })

  test('booleans come back, and what SQLite would spoil is rejected', async () => {
    sql('CREATE TABLE flags (yes BOOLEAN, n)')
    const errors = []
    const rows = [{ yes: true, n: 1.5 }, { yes: false, n: 0 }, { n: NaN }, { n: 2n ** 63n }]
    await writeAll(
      rows,
      sqliteWriter(db(), 'flags', {
        onFailure: list => errors.push(...list.map(({ error }) => error.message)),
      }),
    )
    expect(await readAll(readSqlite(db(), 'SELECT * FROM flags'))).toEqual(rows.slice(0, 2))
    expect(errors).toEqual([
      expect.stringContaining('is NaN'),
      expect.stringContaining('does not fit in 64 bits'),
    ])
  })

  test('a constraint that is checked at the commit rejects its row too', async () => {
    sql(
      'PRAGMA foreign_keys = ON; CREATE TABLE tree (id INTEGER PRIMARY KEY, up REFERENCES tree DEFERRABLE INITIALLY DEFERRED)',
    )
    const stats = await writeAll(
      [
        { id: 1, up: 1 },
        { id: 2, up: 9 },
      ],
      sqliteWriter(db(), 'tree', { onFailure() {} }),
    )
    expect(stats).toMatchObject({ delivered: 1, failed: 1 })
  })

  test("an error that ends the caller's transaction stops the work", async () => {
    sql('CREATE TABLE strict (id UNIQUE ON CONFLICT ROLLBACK); BEGIN')
    const error = await failureOf(
      writeAll([{ id: 1 }, { id: 1 }], sqliteWriter(db(), 'strict', { onFailure() {} })),
    )
    expect(error.message).toContain('has been rolled back')
  })

  test('a locked database is retried', async () => {
    const dir = mkdtempSync(join(tmpdir(), 'batch-sqlite-'))
    onTestFinished(() => rmSync(dir, { recursive: true }))
    const [ours, other] = [open(join(dir, 'db')), open(join(dir, 'db'))]
    other.exec('CREATE TABLE t (id); BEGIN IMMEDIATE')
    const onAttempt = ({ error }) => error && other.exec('COMMIT')
    expect(await writeAll(numbered(3), sqliteWriter(ours, 't', { retry: 1, onAttempt }))).toMatchObject({
      delivered: 3,
      retries: 1,
    })
    for (const each of [ours, other]) each.close()
  })
})

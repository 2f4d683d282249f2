import { sqliteWriter } from '@batch/connect/sqlite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openSqlite } from './open-sqlite.js'
import { numbered, writeAll } from './rows.js'

const TABLES = `CREATE TABLE t (id INTEGER PRIMARY KEY CHECK (id <> 5));
  CREATE TRIGGER odd BEFORE INSERT ON t WHEN NEW.id % 2 = 0 BEGIN SELECT RAISE(IGNORE); END;
  CREATE VIEW v AS SELECT id FROM t;
  CREATE TRIGGER through INSTEAD OF INSERT ON v BEGIN INSERT INTO t VALUES (NEW.id); END`

async function warningsOf(table, options) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  await writeAll(
    numbered(7),
    sqliteWriter(openSqlite(TABLES), table, { size: 3, onFailure() {}, ...options }),
  )
  await new Promise(setImmediate)
  return warn.mock.calls.map(([message]) => message).filter(message => /skipped/.test(message))
}

test('rows that a trigger skips are counted once, in one warning', async () => {
  expect(await warningsOf('t')).toEqual([expect.stringContaining('"t" skipped 3 rows')])
})

test.each([
  ['t', { onConflict: 'ignore' }],
  ['v', {}],
])('there is no warning for %s with %j', async (table, options) => {
  expect(await warningsOf(table, options)).toEqual([])
})

import { type BatchWriter, batchWriter } from '@batch/writer'
import type { Fault } from '../errors.js'
import { byFault } from '../faults.js'
import type { Row } from '../reading.js'
import { withJsonScalars } from '../sql/json-columns.js'
import { toRuns } from '../sql/runs.js'
import { insertInto, onConflictClause } from '../sql/statements.js'
import {
  allowedColumns,
  conflictKey,
  type TableName,
  type TableOptions,
  type Target,
  toTarget,
} from '../sql/target.js'
import { lostTransaction, NESTED } from '../sql/transaction.js'
import { checkDatabase, prepare, type Sqlite } from './database.js'
import { isJsonType, toStored } from './values.js'

/** better-sqlite3 names its errors, and `node:sqlite` numbers them. */
const CODES: [Fault, RegExp, number[]][] = [
  ['data', /^SQLITE_(TOOBIG|CONSTRAINT|MISMATCH)/, [18, 19, 20]],
  ['passing', /^SQLITE_(BUSY|LOCKED)/, [5, 6]],
]

function faultOf(error: unknown): Fault {
  const { code, errcode } = Object(error)
  return (
    CODES.find(([, names, numbers]) => names.test(code) || numbers.includes(errcode & 0xff))?.[0] ?? 'lasting'
  )
}

interface Table {
  allowed: Set<string>
  key: readonly string[]
  jsonColumns: Set<string>
}

function describe(db: Sqlite, target: Target): Table {
  const [table, schema = null] = target.parts.toReversed()
  const columns = prepare(db, 'SELECT name, type, pk FROM pragma_table_info(?, ?)').all(table, schema) as {
    name: string
    type: string
    pk: number
  }[]
  return {
    jsonColumns: new Set(columns.flatMap(({ name, type }) => (isJsonType(type) ? name : []))),
    allowed: allowedColumns(
      target,
      columns.map(({ name }) => name),
    ),
    key: conflictKey(
      target,
      columns.flatMap(({ name, pk }) => (pk ? name : [])),
    ),
  }
}

/** A savepoint is a transaction of its own, or part of the caller's. Nothing else runs meanwhile. */
function atomically(db: Sqlite, work: () => void): void {
  const { inTransaction, isTransaction = inTransaction } = Object(db)
  db.exec(NESTED.begin)
  try {
    work()
    db.exec(NESTED.commit)
  } catch (error) {
    try {
      db.exec(isTransaction === false ? 'ROLLBACK' : NESTED.undo.join(';'))
    } catch {
      // Some errors roll everything back by themselves.
      if (isTransaction) throw lostTransaction(error)
    }
    throw error
  }
}

/** A Writable of rows for a table. Each batch is one transaction, with one run of a prepared statement per row. */
export function sqliteWriter<T = Row>(
  db: Sqlite,
  table: TableName,
  options: TableOptions<T> = {},
): BatchWriter<T> {
  checkDatabase(db)
  const target = toTarget(table, options, '"')
  let described: Table | undefined

  function write(items: T[]): void {
    described ??= describe(db, target)
    const { allowed, key, jsonColumns } = described
    const restored = withJsonScalars(items, column => jsonColumns.has(column))
    atomically(db, () => {
      for (const { columns, rows } of toRuns(restored, target, allowed)) {
        const sql = `${insertInto(target, columns)}(${columns.map(() => '?')})${onConflictClause(target, columns, key)}`
        const statement = prepare(db, sql)
        const isJson = columns.map(name => jsonColumns.has(name))
        for (const row of rows)
          statement.run(...row.map((value, at) => toStored(value, columns[at] as string, isJson[at])))
      }
    })
  }
  return batchWriter(...byFault(write, options, faultOf))
}

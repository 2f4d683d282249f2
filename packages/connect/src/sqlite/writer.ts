import type { BatchWriter } from '@batch/writer'
import type { Fault } from '../errors.js'
import type { Row } from '../reading.js'
import { addPlace } from '../sql/error-place.js'
import { withJsonScalars } from '../sql/json-columns.js'
import { type Run, toRuns, without } from '../sql/runs.js'
import { insertInto, keptColumns, onConflictClause, storedValue } from '../sql/statements.js'
import { tableWriter } from '../sql/table-writer.js'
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

interface Column {
  name: string
  type: string
  pk: number
  /** 2 and 3 mark a generated column. */
  hidden: number
  required: number
}

interface Table {
  allowed: Set<string>
  key: readonly string[]
  jsonColumns: Set<string>
  generated: readonly string[]
  /** The columns that may not be null, and have no default. */
  required: readonly string[]
}

const COLUMNS = `SELECT name, type, pk, hidden, "notnull" AND dflt_value IS NULL AND NOT hidden AS required
  FROM pragma_table_xinfo(?, ?) WHERE hidden <> 1`

function describe(db: Sqlite, target: Target): Table {
  const [table, schema = null] = target.parts.toReversed()
  const columns = prepare(db, COLUMNS).all(table, schema) as Column[]
  const having = (mark: keyof Column): string[] =>
    columns.flatMap(column => (column[mark] ? column.name : []))
  return {
    jsonColumns: new Set(columns.flatMap(({ name, type }) => (isJsonType(type) ? name : []))),
    allowed: allowedColumns(
      target,
      columns.map(({ name }) => name),
    ),
    key: conflictKey(target, having('pk')),
    generated: having('hidden'),
    required: having('required'),
  }
}

function insert(db: Sqlite, target: Target, table: Table, { columns, rows }: Run): void {
  const { key } = table
  const kept = keptColumns(target, columns, table)
  const cells = [...columns.map(() => '?'), ...kept.map(name => storedValue(target, name, key, () => '?'))]
  const keyPlaces = kept.flatMap(() => key.map(name => columns.indexOf(name)))
  const statement = prepare(
    db,
    `${insertInto(target, [...columns, ...kept])}(${cells})${onConflictClause(target, columns, key)}`,
  )
  const isJson = columns.map(name => table.jsonColumns.has(name))
  for (const row of rows) {
    try {
      const values = row.map((value, at) => toStored(value, columns[at] as string, isJson[at]))
      for (const at of keyPlaces) values.push(values[at])
      statement.run(...values)
    } catch (error) {
      throw faultOf(error) === 'data' ? addPlace(error, { columns, row, key }) : error
    }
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
    const known = described
    const restored = withJsonScalars(items, column => known.jsonColumns.has(column))
    atomically(db, () => {
      for (const run of toRuns(restored, target, known.allowed))
        insert(db, target, known, without(run, known.generated))
    })
  }
  return tableWriter(write, options, faultOf)
}

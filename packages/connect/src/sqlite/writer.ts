import type { BatchContext } from '@batch/core'
import type { BatchWriter } from '@batch/writer'
import { addPlace, convertRow } from '../errors.js'
import type { Row } from '../reading.js'
import { type Run, toRuns, withoutColumns } from '../sql/runs.js'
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
import { ForeignKeys, findBadRows } from './bad-rows.js'
import {
  atomically,
  checkDatabase,
  faultOf,
  isDataFault,
  isInTransaction,
  prepare,
  type Sqlite,
} from './database.js'
import { isJsonType, toStored } from './values.js'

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
  kinds: Map<string, 'json' | 'other'>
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
  const kinds: Table['kinds'] = new Map(
    columns.map(({ name, type }) => [name, isJsonType(type) ? 'json' : 'other']),
  )
  return {
    kinds,
    allowed: allowedColumns(target, [...kinds.keys()]),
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
  const isJson = columns.map(name => table.kinds.get(name) === 'json')
  const convert = (value: unknown, at: number): unknown => toStored(value, columns[at] as string, isJson[at])
  for (const row of rows) {
    const values = convertRow({ columns, row, key }, convert)
    for (const at of keyPlaces) values.push(values[at])
    try {
      statement.run(...values)
    } catch (error) {
      throw faultOf(error) === 'data' ? addPlace(error, { columns, row, key }) : error
    }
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
  const bisects = (options.bisect ?? !!options.onFailure) === true
  let described: Table | undefined

  function runsOf(known: Table, items: T[]): Run[] {
    return toRuns(items, target, known).map(run => withoutColumns(run, known.generated))
  }

  function store(known: Table, items: T[]): void {
    for (const run of runsOf(known, items)) insert(db, target, known, run)
  }

  /** False if nothing is stored, and the batch is left to be halved. */
  function storeGoodRows(known: Table, items: T[], { fail }: BatchContext): boolean {
    try {
      const keys = new ForeignKeys(db, target)
      if (!keys.refersToItself) return false
      const bad = findBadRows(db, items, {
        write: item => store(known, [item]),
        checkParents: item => keys.check(runsOf(known, [item])[0] as Run, known.key),
      })
      const good = items.filter((_, at) => !bad.has(at))
      atomically(db, () => store(known, good))
      for (const [at, error] of bad) fail(at, error)
      return true
    } catch (error) {
      // Halving also copes with a row that ends the whole trial, as one under ON CONFLICT ROLLBACK does.
      if (faultOf(error) === 'passing') throw error
      return false
    }
  }

  function write(items: T[], context: BatchContext): void {
    described ??= describe(db, target)
    const known = described
    try {
      atomically(db, () => store(known, items))
    } catch (error) {
      // In the caller's transaction, what is deferred is theirs to check.
      const mayFindBadRows =
        bisects && items.length > 1 && isDataFault(error) && isInTransaction(db) === false
      if (!(mayFindBadRows && storeGoodRows(known, items, context))) throw error
    }
  }
  return tableWriter(write, options, faultOf, { atOnce: 1 })
}

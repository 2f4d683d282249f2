import { addPlace, convertRow } from '../errors.js'
import { type Run, withoutColumns } from '../sql/runs.js'
import { insertInto, keptColumns, onConflictClause, storedValue } from '../sql/statements.js'
import { allowedColumns, conflictKey, type Target } from '../sql/target.js'
import { type ValueRule, valueRules } from '../sql/value-rules.js'
import { columnType } from './column-type.js'
import { faultOf, prepare, type Sqlite } from './database.js'
import { isJsonType, toStored } from './values.js'

interface Column {
  name: string
  type: string
  pk: number
  /** 2 and 3 mark a generated column. */
  hidden: number
  required: number
}

export interface Table {
  allowed: Set<string>
  key: readonly string[]
  kinds: Map<string, 'json' | 'other'>
  rules: Map<string, ValueRule>
  generated: readonly string[]
  /** The columns that may not be null, and have no default. */
  required: readonly string[]
  isView: boolean
}

const COLUMNS = `SELECT name, type, pk, hidden, "notnull" AND dflt_value IS NULL AND NOT hidden AS required
  FROM pragma_table_xinfo(?, ?) WHERE hidden <> 1`

const VIEWS =
  "SELECT 1 FROM pragma_table_list(?) WHERE type = 'view' AND schema = coalesce(?, schema) COLLATE NOCASE"

export function describe(db: Sqlite, target: Target): Table {
  const [table, schema = null] = target.parts.toReversed()
  const columns = prepare(db, COLUMNS).all(table, schema) as Column[]
  const having = (mark: keyof Column): string[] =>
    columns.flatMap(column => (column[mark] ? column.name : []))
  const kinds: Table['kinds'] = new Map(
    columns.map(({ name, type }) => [name, isJsonType(type) ? 'json' : 'other']),
  )
  return {
    kinds,
    rules: valueRules(
      columns.map(({ name, type }) => [name, columnType(type)]),
      target.values,
    ),
    allowed: allowedColumns(target, [...kinds.keys()]),
    key: conflictKey(target, having('pk')),
    generated: having('hidden'),
    required: having('required'),
    isView: prepare(db, VIEWS).all(table, schema).length > 0,
  }
}

function insertRun(db: Sqlite, target: Target, table: Table, { columns, rows }: Run): number {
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
  let stored = 0
  for (const row of rows) {
    const values = convertRow({ columns, row, key }, convert)
    for (const at of keyPlaces) values.push(values[at])
    try {
      stored += Number(statement.run(...values).changes)
    } catch (error) {
      throw faultOf(error) === 'data' ? addPlace(error, { columns, row, key }) : error
    }
  }
  return rows.length - stored
}

/** Gives the number of rows that the table skipped unasked. What a view's trigger does with a row is not counted. */
export function insert(db: Sqlite, target: Target, table: Table, runs: readonly Run[]): number {
  let skipped = 0
  for (const run of runs) skipped += insertRun(db, target, table, withoutColumns(run, table.generated))
  return target.onConflict === 'error' && !table.isView ? skipped : 0
}

export function warnOfSkipped({ sql }: Target, count: number): void {
  const rows = count === 1 ? '1 row that counts' : `${count} rows that count`
  if (count) process.emitWarning(`A trigger or conflict clause of ${sql} skipped ${rows} as delivered`)
}

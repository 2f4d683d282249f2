import { addPlace, convertRow } from '../errors.js'
import { mergeRuns, parts, type Run, toRuns, withoutColumns } from '../sql/runs.js'
import { insertInto, keptColumns, onConflictClause, storedValue } from '../sql/statements.js'
import type { Target } from '../sql/target.js'
import { copyText } from './copy.js'
import { contextOf, faultOf } from './faults.js'
import type { Table } from './table.js'
import type { Transaction } from './transaction.js'
import { toText } from './values.js'

const MOST_PARAMETERS = 65_535
/** The time to plan a statement grows faster than its number of subqueries. */
const MOST_ROWS_WITH_LOOKUPS = 100

/** Where rows go, and in which transaction. */
export interface Destination {
  transaction: Transaction
  target: Target
  table: Table
}

/** Says in a row's error which row it is, where the server has told, or there is only one. */
function withPlace(
  error: unknown,
  { key }: Table,
  { columns, rows }: Run,
  at?: number,
  column?: string,
): unknown {
  const row = rows.length === 1 ? rows[0] : rows[at ?? -1]
  if (!row || faultOf(error) !== 'data') return error
  return addPlace(error, { columns, row, key, column: column ?? Object(error).column })
}

async function copy({ transaction, target, table }: Destination, run: Run): Promise<number> {
  const sql = `COPY ${target.sql} (${run.columns.map(target.quote)}) FROM STDIN`
  return transaction.copy(sql, copyText(run, table)).catch(error => {
    const { line = 0, column } = contextOf(error)
    throw withPlace(error, table, run, line - 1, column)
  })
}

async function insertPart(
  { transaction, target, table }: Destination,
  run: Run,
  kept: string[],
): Promise<number> {
  const { columns, rows } = run
  const parameters: { value: unknown; at: number; column: string }[] = []
  const list = rows.map((row, at) => {
    const bind = (column: string, value: unknown = row[columns.indexOf(column)]): string =>
      `$${parameters.push({ value, at, column })}`
    const given = columns.map((name, place) =>
      row[place] === undefined ? 'DEFAULT' : bind(name, row[place]),
    )
    return `(${[...given, ...kept.map(name => storedValue(target, name, table.key, bind))]})`
  })
  // As COPY does, this takes a given id even for a column that is GENERATED ALWAYS, where no update may change it.
  const head = insertInto(target, [...columns, ...kept], 'OVERRIDING SYSTEM VALUE ')
  const changeable = columns.filter(name => !table.identities.includes(name))
  const values = parameters.map(({ value }) => value)
  const client = await transaction.client()
  const { rowCount } = await client
    .query(head + list + onConflictClause(target, changeable, table.key), values)
    .catch(error => {
      const parameter = parameters[(contextOf(error).parameter ?? 0) - 1]
      throw withPlace(error, table, run, parameter?.at, parameter?.column)
    })
  return rowCount ?? 0
}

async function insert(destination: Destination, { columns, rows }: Run, mostRows: number): Promise<number> {
  const { target, table } = destination
  const texts = rows.map(row =>
    convertRow({ columns, row, key: table.key }, (value, at) =>
      value === undefined ? value : toText(value, columns[at] as string, table),
    ),
  )
  // One statement may not update a row twice.
  const keyPlaces = target.onConflict === 'update' ? table.key.map(name => columns.indexOf(name)) : [-1]
  const seen = new Set<string>()
  const repeats = (row: unknown[], isFirst: boolean): boolean => {
    if (isFirst) seen.clear()
    return !keyPlaces.includes(-1) && seen.size === seen.add(keyPlaces.map(at => row[at]).join('\0')).size
  }
  const kept = keptColumns(target, columns, table)
  const most = Math.min(
    mostRows,
    kept.length ? MOST_ROWS_WITH_LOOKUPS : Infinity,
    Math.floor(MOST_PARAMETERS / (columns.length + kept.length * table.key.length)),
  )
  let stored = 0
  for (const part of parts(texts, most, repeats))
    stored += await insertPart(destination, { columns, rows: part }, kept)
  return stored
}

/** Writes rows by one COPY, or where that cannot do, by INSERTs of at most `mostRows`. */
export async function store(destination: Destination, items: unknown[], mostRows: number): Promise<void> {
  if (!items.length) return
  const { transaction, target, table } = destination
  const runs = toRuns(items, target, table).map(run => withoutColumns(run, table.generated))
  let stored = 0
  if (target.onConflict === 'error' && table.takesCopy && runs.length === 1)
    stored = await copy(destination, runs[0] as Run)
  else
    for (const run of target.onConflict === 'update' ? runs : [mergeRuns(runs)])
      stored += await insert(destination, run, mostRows)
  transaction.noteRows(
    runs.flatMap(run => run.columns),
    target.onConflict === 'error' ? items.length - stored : 0,
  )
}

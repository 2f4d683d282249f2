import { addPlace, HALF_A_PAIR, isWellFormed, RowError, unknownColumn, ValueError } from '../errors.js'
import { columnFor } from '../load/columns.js'
import type { Row } from '../reading.js'
import { checkRow } from '../row-checks.js'
import { withJsonScalars } from './json-columns.js'
import type { Target } from './target.js'
import type { ValueRule } from './value-rules.js'

/** Consecutive rows that have the same columns. A value is `undefined` only where `mergeRuns` has left a gap. */
export interface Run {
  readonly columns: readonly string[]
  readonly rows: unknown[][]
}

/** What every database says of a table's columns. */
export interface Columns {
  allowed: ReadonlySet<string>
  kinds: ReadonlyMap<string, string>
  rules: ReadonlyMap<string, ValueRule>
  /** The columns that name a row in an error. */
  key?: readonly string[]
  keys?: readonly (readonly string[])[]
}

function toRow(row: unknown, { columns }: Target): Row {
  checkRow(row, columns)
  if (!columns || !Array.isArray(row)) return row as Row
  return Object.fromEntries(columns.map((name, at) => [name, row[at]]))
}

/** Cuts a batch wherever the keys change, keeping its order. A key whose value is `undefined` is left out. */
export function toRuns(items: readonly unknown[], target: Target, table: Columns): Run[] {
  const runs: Run[] = []
  let run: Run = { columns: [], rows: [] }
  for (const item of withJsonScalars(items, name => table.kinds.get(name) === 'json')) {
    const row = toRow(item, target)
    const { columns } = run
    const values: unknown[] = new Array(columns.length)
    let count = 0
    let alike = true
    for (const key in row) {
      const value = row[key]
      if (value === undefined) continue
      alike &&= columns[count] === key
      values[count++] = value
    }
    if (alike && count === columns.length && count) {
      run.rows.push(values)
      continue
    }

    const keys = Object.keys(row).filter(key => row[key] !== undefined)
    if (!keys.length) throw new RowError('A row has no values')
    if (keys.length !== columns.length || !keys.every(key => columns.includes(key))) {
      run = { columns: keys, rows: [] }
      runs.push(run)
    }
    run.rows.push(run.columns.map(key => row[key]))
  }
  return runs.map(each => applyRules(withTableNames(each, target, table), table))
}

/** What `readCsv` calls a column that has no name, as a delimiter at the end of each line makes. */
const UNNAMED = /^column_\d+$/

/** A key finds its column as a file's header does. An unnamed column that is empty is left out. */
function withTableNames(run: Run, target: Target, { allowed, kinds }: Columns): Run {
  if (run.columns.every(key => allowed.has(key))) return run

  function find(key: string): string | undefined {
    try {
      return columnFor(key, [...kinds.keys()], target)
    } catch {
      return undefined
    }
  }
  const blank = run.columns.filter(
    (key, at) => UNNAMED.test(key) && !find(key) && run.rows.every(row => row[at] === '' || row[at] === null),
  )
  if (blank.length === run.columns.length) throw new RowError('A row has no values')
  const { columns: keys, rows } = withoutColumns(run, blank)
  const columns: string[] = []
  for (const key of keys) {
    const column = find(key)
    if (column === undefined || !allowed.has(column)) throw unknownColumn(key, target.sql, allowed)
    if (columns.includes(column))
      throw new RowError(
        `A row's keys '${keys[columns.indexOf(column)]}' and '${key}' both stand for ${column}`,
      )
    columns.push(column)
  }
  return { columns, rows }
}

/** The rows as their columns' rules make them. Those given stay as they are, for a retry. An error names the row. */
export function applyRules({ columns, rows }: Run, { rules, keys, key = keys?.[0] ?? [] }: Columns): Run {
  const columnRules = columns.map(name => rules.get(name))

  function convert(row: unknown[]): unknown[] {
    let result = row
    try {
      for (let at = 0; at < row.length; at++) {
        const value = row[at]
        if (typeof value === 'string' && !isWellFormed(value))
          throw new ValueError(columns[at] as string, HALF_A_PAIR)
        const rule = columnRules[at]
        const stored = rule ? rule.apply(value) : value
        if (stored !== value) result = result.with(at, stored)
      }
    } catch (error) {
      throw error instanceof RowError ? addPlace(error, { columns, row, key }) : error
    }
    return result
  }
  return { columns, rows: rows.map(convert) }
}

/** Makes one run of many. That suits inserts, where a gap can be DEFAULT, but not updates, which must leave it. */
export function mergeRuns(runs: readonly Run[]): Run {
  const columns = [...new Set(runs.flatMap(run => run.columns))]
  const rows = runs.flatMap(run => {
    const places = columns.map(name => run.columns.indexOf(name))
    return run.rows.map(row => places.map(at => row[at]))
  })
  return { columns, rows }
}

/** Cuts rows into parts of at most `most`, and before any row for which `mustCut` says so. */
export function* parts(
  rows: readonly unknown[][],
  most: number,
  mustCut: (row: unknown[], isFirst: boolean) => boolean,
): Generator<unknown[][]> {
  let part: unknown[][] = []
  for (const row of rows) {
    if (part.length && (part.length >= most || mustCut(row, false))) {
      yield part
      part = []
    }
    if (!part.length) mustCut(row, true)
    part.push(row)
  }
  yield part
}

/** Leaves out the values of columns that the database works out by itself. */
export function withoutColumns(run: Run, generated: readonly string[]): Run {
  const stays = run.columns.map(name => !generated.includes(name))
  if (!stays.includes(false)) return run
  if (!stays.includes(true)) throw new RowError('A row has values only for generated columns')
  const keep = (_: unknown, at: number): unknown => stays[at]
  return { columns: run.columns.filter(keep), rows: run.rows.map(row => row.filter(keep)) }
}

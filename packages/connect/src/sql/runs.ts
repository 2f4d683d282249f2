import { RowError, unknownColumn } from '../errors.js'
import type { Row } from '../reading.js'
import { checkRow } from '../row-checks.js'
import { withJsonScalars } from './json-columns.js'
import type { Target } from './target.js'

/** Consecutive rows that have the same columns. A value is `undefined` only where `mergeRuns` has left a gap. */
export interface Run {
  readonly columns: readonly string[]
  readonly rows: unknown[][]
}

/** What every database says of a table's columns. */
interface Columns {
  allowed: ReadonlySet<string>
  kinds: ReadonlyMap<string, string>
}

function toRow(row: unknown, { columns }: Target): Row {
  checkRow(row, columns)
  if (!columns || !Array.isArray(row)) return row as Row
  return Object.fromEntries(columns.map((name, at) => [name, row[at]]))
}

/** Cuts a batch wherever the keys change, keeping its order. A key whose value is `undefined` is left out. */
export function toRuns(items: readonly unknown[], target: Target, { allowed, kinds }: Columns): Run[] {
  const runs: Run[] = []
  let run: Run = { columns: [], rows: [] }
  for (const item of withJsonScalars(items, name => kinds.get(name) === 'json')) {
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
    const unknown = keys.find(key => !allowed.has(key))
    if (unknown !== undefined) throw unknownColumn(unknown, target.sql, allowed)
    if (!keys.length) throw new RowError('A row has no values')
    if (keys.length !== columns.length || !keys.every(key => columns.includes(key))) {
      run = { columns: keys, rows: [] }
      runs.push(run)
    }
    run.rows.push(run.columns.map(key => row[key]))
  }
  return runs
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

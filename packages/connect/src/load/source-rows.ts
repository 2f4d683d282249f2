// For the loaders that INSERT rows, and do not hand the database a block's text.
import { messageOf } from '@batch/core/internal'
import { RowError } from '../errors.js'
import type { Run } from '../sql/runs.js'
import type { CsvShape, SourceRow } from './loader.js'

/** The fields of CSV records, without those that are left out. */
export function csvRun(records: readonly SourceRow[], shape: CsvShape): Run {
  const rows = records as unknown[][]
  const odd = rows.find(row => row.length !== shape.columns.length)
  if (odd) throw new RowError(`A row has ${odd.length} values for ${shape.columns.length} columns`)
  const columns = shape.columns.filter(name => name !== undefined)
  if (columns.length === shape.columns.length) return { columns, rows }
  return { columns, rows: rows.map(row => row.filter((_, at) => shape.columns[at] !== undefined)) }
}

/** For the refusal of a batch's `record` statement, which would otherwise pass for a bad row. */
export function notRecorded(cause: unknown): Error {
  return new Error(`The batch could not be recorded: ${messageOf(cause)}`, { cause })
}

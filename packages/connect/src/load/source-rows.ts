// For the loaders that INSERT rows, and do not hand the database a block's text.
import { messageOf } from '@batch/core/internal'
import { RowError } from '../errors.js'
import { applyRules, type Columns, type Run, toRuns } from '../sql/runs.js'
import type { Target } from '../sql/target.js'
import type { CsvShape, SourceRow } from './loader.js'

/** The rows as they are to be stored. The given ones stay as they are, for they may be tried again. */
export function sourceRuns(
  given: readonly SourceRow[],
  shape: CsvShape | undefined,
  target: Target,
  table: Columns,
): Run[] {
  if (!shape) return toRuns(given, target, table)
  const isKept = (_: unknown, at: number): boolean => shape.columns[at] !== undefined
  const rows = (given as unknown[][]).map(fields => {
    if (fields.length === shape.columns.length) return fields.filter(isKept)
    throw new RowError(`A row has ${fields.length} values for ${shape.columns.length} columns`)
  })
  return [applyRules({ columns: shape.columns.filter(name => name !== undefined), rows }, table)]
}

/** For the refusal of a batch's `record` statement, which would otherwise pass for a bad row. */
export function notRecorded(cause: unknown): Error {
  return new Error(`The batch could not be recorded: ${messageOf(cause)}`, { cause })
}

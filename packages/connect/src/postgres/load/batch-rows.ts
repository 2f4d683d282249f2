import { RowError } from '../../errors.js'
import type { Block, CsvShape, LoadBatch, SourceRow } from '../../load/loader.js'
import type { Target } from '../../sql/target.js'
import type { Rows } from '../bad-row-finder.js'
import { store } from '../store.js'
import type { Table } from '../table.js'
import { CsvRows } from './csv-rows.js'

/** A block of one record may say that it is no row. */
export type JudgedBlock = Block & { readonly fault?: Error | undefined }

/** A batch, ready to be sent whole or in parts. */
export interface BatchRows {
  /** Of the rows to send. */
  positions: number[]
  /** The errors of the others. */
  unfit: Map<number, unknown>
  rowsBy(mostRowsInInsert: number): Rows
}

function toItem(row: SourceRow, shape: CsvShape | undefined): unknown {
  if (!shape || !Array.isArray(row)) return row
  return Object.fromEntries(shape.columns.flatMap((name, at) => (name ? [[name, row[at]]] : [])))
}

/** CSV goes to COPY as CSV where it can. Anything else is stored as the writer stores it. */
export function batchRows({ blocks, shape }: LoadBatch, target: Target, table: Table): BatchRows {
  const takesCsv =
    target.onConflict === 'error' &&
    table.takesCopy &&
    shape?.columns.every(name => name && !table.generated.includes(name))
  const csvRows = shape && takesCsv ? new CsvRows(shape, target, table) : undefined
  const items: unknown[] = []
  const unfit = new Map<number, unknown>()
  let count = 0

  function addRow(row: SourceRow, position: number): void {
    try {
      if (shape && row.length !== shape.columns.length)
        throw new RowError(`A row has ${row.length} values for ${shape.columns.length} columns`)
      if (csvRows) csvRows.addRow(row as (string | null)[], position)
      else items[position] = toItem(row, shape)
    } catch (error) {
      if (!(error instanceof RowError)) throw error
      unfit.set(position, error)
    }
  }

  for (const block of blocks as JudgedBlock[]) {
    if (block.fault) unfit.set(count, block.fault)
    else if (csvRows) csvRows.addBlock(block, count, addRow)
    else for (const [at, row] of block.rows().entries()) addRow(row, count + at)
    count += block.count
  }

  const positions: number[] = []
  for (let at = 0; at < count; at++) if (!unfit.has(at)) positions.push(at)
  const asItems = (mostRows: number): Rows => ({
    send: (transaction, some) =>
      store(
        { transaction, target, table },
        some.map(at => items[at]),
        mostRows,
      ),
  })
  return { positions, unfit, rowsBy: mostRows => csvRows ?? asItems(mostRows) }
}

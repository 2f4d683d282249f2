// What the command builds on. The packages are released together, so this entry may change at any time.
export { mapColumns } from './load/columns.js'
export type { BadRows, Block, CsvShape, LoadBatch, SourceRow, Statement, TableLoader } from './load/loader.js'
export { type OpenTable, openTable } from './load/open.js'
export { LoadRecord, type Recorded } from './load/record.js'
export { mysqlLoader } from './mysql/loader.js'
export { sqliteLoader } from './sqlite/loader.js'

// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { uniqueNames } from './column-names.js'
export { CsvError } from './errors.js'
export { toDialect } from './options.js'
export { RowWriter, readKey } from './row-writer.js'
export { Table } from './table.js'
export { findTop, SAMPLE, SAMPLED_CELLS, TopRow } from './title.js'
export { titleNote } from './title-note.js'

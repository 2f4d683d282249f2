// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { Decoder } from './decoder.js'
export { CsvError } from './errors.js'
export { toDialect } from './options.js'
export { Table } from './table.js'
export { Tokenizer } from './tokenizer.js'
export { WholeLines } from './whole-lines.js'

export { type BadRow, CsvError } from './errors.js'
export type { CsvDetail, CsvLayout, ReadCsvOptions } from './options.js'
export { type CsvReader, readCsv } from './read-csv.js'
export { type ToCsvOptions, toCsv } from './to-csv.js'

export { type ReadXlsxOptions, readXlsx, type XlsxValue } from './xlsx/reader.js'
export { type XlsxWriterOptions, xlsxWriter } from './xlsx/writer.js'

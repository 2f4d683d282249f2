export type { QueryOptions } from './sql/query.js'
export type { TableName, TableOptions } from './sql/target.js'
export { readSqlite } from './sqlite/reader.js'
export { sqliteWriter } from './sqlite/writer.js'

export { readMysql } from './mysql/reader.js'
export { mysqlWriter } from './mysql/writer.js'
export type { QueryOptions } from './sql/query.js'
export type { TableName, TableOptions } from './sql/target.js'

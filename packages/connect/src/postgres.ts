export { readPostgres } from './postgres/reader.js'
export { postgresWriter } from './postgres/writer.js'
export type { QueryOptions } from './sql/query.js'
export type { TableName, TableOptions } from './sql/target.js'

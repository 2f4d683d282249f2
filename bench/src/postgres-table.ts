import { userInfo } from 'node:os'
import { basename } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { Context } from './suite.js'

export const POSTGRES_URL: string =
  process.env.POSTGRES_URL || `postgres://${userInfo().username}@127.0.0.1:5432/test`

export const tableOf = ({ dir }: Context): string => basename(dir).toLowerCase().replaceAll('-', '_')

export async function query(sql: string): Promise<Record<string, unknown>[]> {
  const { default: pg } = await import('pg')
  const pool = new pg.Pool({ connectionString: POSTGRES_URL })
  return (await pool.query(sql).finally(() => pool.end())).rows
}

/** For the rows of `writeCsvFile`. */
export function createTable(context: Context): Promise<unknown> {
  return query(
    `CREATE TABLE ${tableOf(context)} (id int, name text, city text, amount numeric, day date, note text)`,
  )
}

export const dropTable = (context: Context): Promise<unknown> =>
  query(`DROP TABLE IF EXISTS ${tableOf(context)}`)

/** Prepares to load a CSV file, which then gives the number of rows delivered. */
export async function csvLoader(
  path: string,
  context: Context,
  options: object = { size: 10_000, concurrency: 3 },
): Promise<() => Promise<number>> {
  const { default: pg } = await import('pg')
  const { readCsv } = await import('@batch/csv')
  const { postgresWriter } = await import('@batch/connect/postgres')
  return async () => {
    const pool = new pg.Pool({ connectionString: POSTGRES_URL })
    const writer = postgresWriter(pool, tableOf(context), { flatten: true, ...options })
    await pipeline(readCsv(path), writer).finally(() => pool.end())
    return writer.stats.delivered
  }
}

import { userInfo } from 'node:os'
import { basename, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { writeCsvFile } from './csv-files.js'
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

/** For a memory suite: the whole file and a tenth of it, each named for its share. */
export function createFilesAndTable(context: Context): Promise<unknown> {
  for (const share of [1, 0.1])
    writeCsvFile(join(context.dir, `${share}.csv`), Math.round(context.count * share), 'plain')
  return createTable(context)
}

/** What a contender has stored. The table is then empty for the next. */
export async function sumAndEmpty(context: Context): Promise<unknown> {
  const [sums] = await query(`SELECT count(*), sum(hashtext(t::text)) FROM ${tableOf(context)} t`)
  await query(`TRUNCATE ${tableOf(context)}`)
  return sums
}

export function psqlCopy(context: Context): [string, ...string[]] {
  return ['psql', '-X', POSTGRES_URL, '-c', `\\copy ${tableOf(context)} FROM rows.csv CSV HEADER`]
}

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

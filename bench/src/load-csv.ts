import { join } from 'node:path'
import { POSTGRES_URL, tableOf } from './postgres-table.js'
import type { Code } from './suite.js'

/** Loads a file of the suite's folder on two connections, and gives what `summary` makes of the row counts. */
export function loading(file: string, summary?: (received: number, count: number) => unknown): Code {
  return async context => {
    const { default: pg } = await import('pg')
    const { loadCsv } = await import('@batch/connect/postgres')
    return async () => {
      const pool = new pg.Pool({ connectionString: POSTGRES_URL })
      const options = { concurrency: 2, onFailure() {} }
      const load = loadCsv(pool, tableOf(context), join(context.dir, file), options)
      const { received } = await load.finally(() => pool.end())
      return summary?.(received, context.count)
    }
  }
}

import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { COLUMNS, writeCsvFile } from '../csv-files.js'
import {
  createTable,
  csvLoader,
  dropTable,
  POSTGRES_URL,
  psqlCopy,
  sumAndEmpty,
  tableOf,
} from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'a CSV file into a PostgreSQL table',
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    writeCsvFile(join(context.dir, 'rows.csv'), context.count, 'plain')
    return createTable(context)
  },
  outcome: sumAndEmpty,
  tearDown: dropTable,
  contenders: {
    postgresWriter: context => csvLoader(join(context.dir, 'rows.csv'), context),
    'postgresWriter with defaults': context => csvLoader(join(context.dir, 'rows.csv'), context, {}),
    'psql \\copy': { command: psqlCopy },
    async 'csv-batch with INSERT'(context) {
      const { default: pg } = await import('pg')
      const { default: csvBatch } = await import('csv-batch')
      return async () => {
        const pool = new pg.Pool({ connectionString: POSTGRES_URL })
        const batchExecution = (rows: Record<string, string>[]): Promise<unknown> => {
          const list = rows.map(
            (_, row) => `(${COLUMNS.map((_, at) => `$${row * COLUMNS.length + at + 1}`)})`,
          )
          return pool.query(`INSERT INTO ${tableOf(context)} VALUES ${list}`, rows.flatMap(Object.values))
        }
        await csvBatch(createReadStream(join(context.dir, 'rows.csv')), {
          batch: true,
          batchSize: 10_000,
          batchExecution,
        })
        await pool.end()
      }
    },
  },
  targets: [
    { of: 'postgresWriter', to: 'psql \\copy', atLeast: 0.5 },
    { of: 'postgresWriter with defaults', to: 'psql \\copy', atLeast: 0.4 },
    { of: 'postgresWriter', to: 'csv-batch with INSERT' },
  ],
}

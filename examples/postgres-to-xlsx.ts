import { pipeline } from 'node:stream/promises'
import { readPostgres } from '@batch/connect/postgres'
import { xlsxWriter } from '@batch/connect/xlsx'
import pg from 'pg'

const [query = 'SELECT * FROM pg_tables', output = 'report.xlsx'] = process.argv.slice(2)

// pg reads a date as local midnight, and a workbook's times are UTC.
process.env.TZ = 'UTC'

const pool = new pg.Pool({ connectionString: process.env.POSTGRES_URL })
const workbook = xlsxWriter(output, { sheet: 'Report', flatten: true, size: 1000 })
await pipeline(readPostgres(pool, query), workbook).finally(() => pool.end())
console.log(`${workbook.stats.delivered} rows saved in ${output}`)

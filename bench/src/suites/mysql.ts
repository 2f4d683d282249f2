import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { csvIntoMysql, loadDataLocal, MYSQL_URL } from '../mysql-table.js'
import { tableOf } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'a CSV file into a MySQL table, with default options',
  ...csvIntoMysql,
  contenders: {
    async mysqlWriter(context) {
      const { createPool } = await import('mysql2/promise')
      const { readCsv } = await import('@batch/csv')
      const { mysqlWriter } = await import('@batch/connect/mysql')
      return async () => {
        const pool = createPool(MYSQL_URL)
        const writer = mysqlWriter(pool, tableOf(context), { flatten: true })
        await pipeline(readCsv(join(context.dir, 'rows.csv')), writer).finally(() => pool.end())
      }
    },
    'LOAD DATA LOCAL': loadDataLocal,
  },
  targets: [{ of: 'mysqlWriter', to: 'LOAD DATA LOCAL' }],
}

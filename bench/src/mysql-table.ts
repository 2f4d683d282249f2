import { userInfo } from 'node:os'
import { join } from 'node:path'
import { COLUMNS, writeCsvFile } from './csv-files.js'
import { tableOf } from './postgres-table.js'
import type { Command, Suite } from './suite.js'

export const MYSQL_URL: string = process.env.MYSQL_URL || `mysql://${userInfo().username}@127.0.0.1:3306/test`

async function query(sql: string): Promise<unknown> {
  const { createPool } = await import('mysql2/promise')
  const pool = createPool(MYSQL_URL)
  return (await pool.query(sql).finally(() => pool.end()))[0]
}

/** The work of loading rows.csv into an empty table. */
export const csvIntoMysql: Omit<Suite, 'title' | 'contenders' | 'targets'> = {
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    writeCsvFile(join(context.dir, 'rows.csv'), context.count, 'plain')
    const columns = 'id int, name text, city text, amount decimal(12, 2), day date, note text'
    return query(`CREATE TABLE ${tableOf(context)} (${columns}) CHARACTER SET utf8mb4`)
  },
  async outcome(context) {
    const table = tableOf(context)
    const sums = await query(`SELECT count(*), sum(crc32(concat_ws('|', ${COLUMNS}))) AS hash FROM ${table}`)
    await query(`TRUNCATE ${table}`)
    return sums
  },
  tearDown: context => query(`DROP TABLE IF EXISTS ${tableOf(context)}`),
}

export const loadDataLocal: Command = {
  command(context) {
    const { hostname, port, username, password, pathname } = new URL(MYSQL_URL)
    const load = `LOAD DATA LOCAL INFILE 'rows.csv' INTO TABLE ${tableOf(context)} CHARACTER SET utf8mb4
          FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"' IGNORE 1 LINES`
    const login = [`--host=${hostname}`, `--port=${port || 3306}`, `--user=${decodeURIComponent(username)}`]
    if (password) login.push(`--password=${decodeURIComponent(password)}`)
    return ['mysql', '--no-defaults', '--local-infile', ...login, '-e', load, pathname.slice(1)]
  },
}

import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { writeCsvFile } from '../csv-files.js'
import type { Context, Suite } from '../suite.js'

const fileOf = ({ dir }: Context): string => join(dir, 'rows.db')
const shell = (context: Context, command: string): string =>
  execFileSync('sqlite3', [fileOf(context), command], { encoding: 'utf8' })

function startAfresh(context: Context): void {
  rmSync(fileOf(context), { force: true })
  shell(context, 'CREATE TABLE rows (id INTEGER, name TEXT, city TEXT, amount REAL, day TEXT, note TEXT)')
}

export const suite: Suite = {
  title: 'a CSV file into an SQLite table, with default options',
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    writeCsvFile(join(context.dir, 'rows.csv'), context.count, 'plain')
    startAfresh(context)
  },
  outcome(context) {
    const hash = shell(context, '.sha3sum rows')
    startAfresh(context)
    return hash
  },
  contenders: {
    async sqliteWriter(context) {
      const { default: Database } = await import('better-sqlite3')
      const { readCsv } = await import('@batch/csv')
      const { sqliteWriter } = await import('@batch/connect/sqlite')
      return async () => {
        const db = new Database(fileOf(context))
        await pipeline(readCsv(join(context.dir, 'rows.csv')), sqliteWriter(db, 'rows', { flatten: true }))
        db.close()
      }
    },
    'sqlite3 .import': { command: () => ['sqlite3', 'rows.db', '.import --csv --skip 1 rows.csv rows'] },
  },
  targets: [{ of: 'sqliteWriter', to: 'sqlite3 .import' }],
}

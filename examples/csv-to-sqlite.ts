import { createWriteStream } from 'node:fs'
import { PassThrough } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { promisify } from 'node:util'
import { sqliteWriter } from '@batch/connect/sqlite'
import { readCsv, toCsv } from '@batch/csv'
import Database from 'better-sqlite3'

const [input = 'people.csv', database = 'people.db', rejectsPath = 'rejects.csv'] = process.argv.slice(2)

const db = new Database(database)
db.exec(
  'CREATE TABLE IF NOT EXISTS people (id INTEGER PRIMARY KEY, name TEXT NOT NULL, age INTEGER CHECK (age >= 0))',
)

interface Reject {
  line: number
  raw: string
  reason: string
}

const rejects = new PassThrough({ objectMode: true })
const saved = pipeline(toCsv(rejects), createWriteStream(rejectsPath))
const reject = promisify((row: Reject, done: (error?: Error | null) => void) => rejects.write(row, done))

// The table takes a row's data alone, so where each came from is kept beside it.
const origins = new WeakMap<object, Omit<Reject, 'reason'>>()
const rows = readCsv(input, {
  nullOnEmpty: true,
  detail: true,
  onBadRow: reject,
  map({ line, raw, data }) {
    origins.set(data, { line, raw })
    return data
  },
})

const people = sqliteWriter(db, 'people', {
  flatten: true,
  size: 10_000,
  async onFailure(failures) {
    for (const { item, error } of failures)
      await reject({ ...(origins.get(item) as Reject), reason: (error as Error).message })
  },
})

// `pipeline` can reject while writes still run, and those may yet have rows to reject.
const loaded = pipeline(rows, people).finally(() => people.close())
await Promise.all([loaded.finally(() => rejects.end()), saved])
console.log(`${people.stats.delivered} rows loaded; see ${rejectsPath} for the others`)
db.close()

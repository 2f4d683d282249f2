import { randomUUID } from 'node:crypto'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, vi } from 'vitest'
import { MYSQL_URL, POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { batch, SOON, start, workspace } from './harness.js'

const require = createRequire(new URL('../../connect/package.json', import.meta.url))

/** Each opens a connection. `sql` gives a statement's rows. */
const CONNECT = {
  async PostgreSQL() {
    const client = new (require('pg').Client)(POSTGRES_URL)
    await client.connect()
    return { url: POSTGRES_URL, sql: async text => (await client.query(text)).rows, end: () => client.end() }
  },
  async MariaDB() {
    const client = await require('mysql2/promise').createConnection(MYSQL_URL)
    return { url: MYSQL_URL, sql: async text => (await client.query(text))[0], end: () => client.end() }
  },
  async SQLite(cwd) {
    const driver = require(
      Number.parseInt(process.versions.node, 10) >= 24 ? 'node:sqlite' : 'better-sqlite3',
    )
    const db = new (driver.DatabaseSync ?? driver)(join(cwd, 'test.db'))
    db.exec('PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL')
    const sql = async text => (text.startsWith('SELECT') ? db.prepare(text).all() : db.exec(text))
    return { url: 'sqlite:test.db', sql, end: () => db.close() }
  },
}

/** A folder, and a schema with an empty table `orders` that has no key. */
export async function setUp(database) {
  const here = workspace()
  const { url, sql, end } = await CONNECT[database](here.cwd)
  const schema = database === 'SQLite' ? 'main' : `test_${randomUUID().slice(0, 8)}`
  onTestFinished(async () => {
    if (schema !== 'main') await sql(`DROP SCHEMA ${schema} ${database === 'PostgreSQL' ? 'CASCADE' : ''}`)
    await end()
  })
  if (schema !== 'main') await sql(`CREATE SCHEMA ${schema}`)
  const table = `${schema}.orders`
  await sql(`CREATE TABLE ${table} (id INTEGER, amount INTEGER NOT NULL, note TEXT)`)
  const args = (...more) => ['--into', url, '--table', table, '--exactly-once', ...more]
  return {
    ...here,
    url,
    schema,
    table,
    sql,
    args,
    load: (...more) => batch(args(...more), '', here),
    start: (...more) => start(args(...more), here),
    count: async () => Number((await sql(`SELECT count(*) AS n FROM ${table}`))[0].n),
    ids: async () => (await sql(`SELECT id FROM ${table} ORDER BY id`)).map(({ id }) => id),
  }
}

export async function onEachDatabase(suite) {
  for (const name of ['PostgreSQL', 'MariaDB']) {
    const probe = async () => (await CONNECT[name]()).end()
    await describeWith({ name, remedy: 'start one, or set its URL', probe }, () => suite(name))
  }
  describe('SQLite', () => suite('SQLite'))
}

export const HEADER = 'id,amount,note\n'

/** Rows with these ids. Some take two lines, some are refused by the table, and some, all alike, have a field too many. */
export function orders(count, from = 1) {
  const file = { text: HEADER, good: [], bad: [] }
  for (let id = from; id < from + count; id++) {
    const note = id % 7 ? `n${id % 5}` : '"two\nlines"'
    const bad = id % 97 === 0 ? `${id},,${note}\n` : id % 251 === 0 && '0,1,too,many\n'
    file.text += bad || `${id},${id % 10},${note}\n`
    if (bad) file.bad.push(bad)
    else file.good.push(id)
  }
  return file
}

/** The records of a `--failed` file, sorted. */
export const recordsIn = text => (text.slice(HEADER.length).match(/(?:[^"\n]|"[^"]*")*\n/g) ?? []).sort()

const SETTINGS = [
  ['--size', '50', '-j', '4'],
  ['--size', '17', '-j', '1'],
  ['--size', '31', '-j', '3'],
  ['--size', '120', '-j', '2'],
]

/** Kills a load again and again, each time under other settings, and then lets it finish. */
export async function killLoad(database, rows, rounds, ...flags) {
  const db = await setUp(database)
  const { text, good, bad } = orders(rows)
  db.write('in.csv', text)
  const files = ['-a', 'in.csv', '--failed', 'bad.csv', '--reasons', 'why.jsonl']
  let midway = 0
  for (let round = 0; round < rounds; round++) {
    const before = await db.count()
    if (before === good.length) break
    const { child, result } = db.start(...files, ...SETTINGS[round % SETTINGS.length], ...flags)
    await vi.waitFor(async () => expect(await db.count()).toBeGreaterThan(before), { ...SOON, interval: 5 })
    await sleep((round * 3) % 10)
    child.kill('SIGKILL')
    if ((await result).code === 'SIGKILL' && (await db.count()) < good.length) midway++
  }
  expect([0, 123]).toContain((await db.load(...files)).code)

  expect(midway).toBeGreaterThanOrEqual(rounds / 2)
  expect(await db.ids()).toEqual(good)
  expect(recordsIn(db.read('bad.csv'))).toEqual(bad.sort())
  const reasons = db.read('why.jsonl').trim().split('\n')
  expect(reasons.map(line => `${JSON.parse(line).text}\n`).sort()).toEqual(bad)
}

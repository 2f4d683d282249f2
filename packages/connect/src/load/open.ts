import { existsSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { userInfo } from 'node:os'
import { resolve } from 'node:path'
import type { Client } from 'pg'
import { mysqlLoader } from '../mysql/loader.js'
import { postgresLoader } from '../postgres/loader.js'
import type { TableName } from '../sql/target.js'
import type { Sqlite } from '../sqlite/database.js'
import { sqliteLoader } from '../sqlite/loader.js'
import type { LoaderOptions, TableLoader } from './loader.js'

export interface OpenOptions extends LoaderOptions {
  /** Most connections at once. */
  connections: number
  /** Whether a missing SQLite file is made. */
  create?: boolean | undefined
}

export interface OpenTable {
  loader: TableLoader
  /** Makes the table, of text columns, unless it is there. */
  create(names: readonly string[]): Promise<void>
  close(): Promise<void>
}

type Opened = Omit<OpenTable, 'create'>

/** Milliseconds. Without a limit, a host that drops packets would never show as an outage. */
const CONNECT_TIMEOUT = 30_000

/** Opens the database of a URL with its own driver. No error holds the URL, which may have a password. */
export async function openTable(url: string, table: TableName, options: OpenOptions): Promise<OpenTable> {
  const open = OPENERS[/^\w+(?=:)/.exec(url)?.[0].toLowerCase() ?? '']
  if (!open) throw new TypeError('The URL must begin with postgres://, mysql:// or sqlite:')
  const { loader, close } = await open(url, table, options)
  return {
    loader,
    create: names => createTable(loader, names),
    close() {
      loader.finish?.()
      return close()
    },
  }
}

const OPENERS: Record<string, typeof openPostgres> = {
  postgres: openPostgres,
  postgresql: openPostgres,
  mysql: openMysql,
  mariadb: openMysql,
  sqlite: openSqlite,
}

async function openPostgres(url: string, table: TableName, options: OpenOptions): Promise<Opened> {
  const { default: pg } = await import('pg')
  // As psql does. The driver looks only at $USER, which containers and cron often lack.
  pg.defaults.user ||= userInfo().username
  Object.assign(pg.defaults, { password: passwordFromFile })
  const settings = { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT, keepAlive: true }
  // Only a client reads the URL, and a bad one is no outage.
  readingUrl(() => new pg.Client(settings))
  const pool = new pg.Pool({ ...settings, max: options.connections, fallback_application_name: 'batch' })
  return { loader: postgresLoader(pool, table, options), close: () => pool.end() }
}

/** The driver calls this if it has no password. Its own reading of `.pgpass` is deprecated, and says so. */
async function passwordFromFile(this: Client): Promise<string> {
  const { default: pgpass } = await import('pgpass')
  const password = await new Promise<string | undefined>(found => pgpass(this, found))
  if (password) return password
  // The pool would leave the socket open, and the process with it, until the server gives up.
  this.connection.stream.destroy()
  throw new Error('The server asks for a password, and there is none in the URL, PGPASSWORD or .pgpass')
}

async function openMysql(uri: string, table: TableName, options: OpenOptions): Promise<Opened> {
  const { default: mysql } = await import('mysql2')
  const settings = { uri, connectionLimit: options.connections, connectTimeout: CONNECT_TIMEOUT }
  const pool = readingUrl(() => mysql.createPool(settings))
  return {
    loader: mysqlLoader(pool, table, options),
    close: () => new Promise(done => pool.end(() => done())),
  }
}

function readingUrl<R>(read: () => R): R {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof URIError) && Object(error).code !== 'ERR_INVALID_URL') throw error
    throw new TypeError(
      'The URL is not valid. In a password, write # as %23, / as %2F, ? as %3F and % as %25',
    )
  }
}

async function openSqlite(url: string, table: TableName, options: OpenOptions): Promise<Opened> {
  const path = url.replace(/^sqlite:(\/\/)?/i, '')
  if (!path) throw new TypeError('The URL must name a file, as in sqlite:orders.db')
  const Database = findSqlite()
  if (!options.create && !existsSync(path))
    throw Object.assign(new Error(`There is no database file ${path}`), { option: 'create' })
  // As an absolute path, so that no name is taken for a database in memory.
  const db = new Database(resolve(path))
  db.exec('PRAGMA busy_timeout = 5000; PRAGMA foreign_keys = ON')
  return { loader: sqliteLoader(db, table, options), close: async () => db.close() }
}

type SqliteClass = new (path: string) => Sqlite & { close(): void }

/** Node's own, or else a better-sqlite3 that is installed beside the program or in the working folder. */
function findSqlite(): SqliteClass {
  const builtIn = Object(process.getBuiltinModule?.('node:sqlite')).DatabaseSync
  if (builtIn) return builtIn
  for (const from of [realpathSync(process.argv[1] ?? '.'), resolve('index.js')]) {
    try {
      return createRequire(from)('better-sqlite3')
    } catch (error) {
      if (Object(error).code !== 'MODULE_NOT_FOUND') throw error
    }
  }
  throw new Error('SQLite needs Node 22.13 or later, or else: npm install better-sqlite3@12')
}

async function createTable(loader: TableLoader, names: readonly string[]): Promise<void> {
  const { target, database } = loader
  const type = database === 'mysql' ? 'LONGTEXT CHARACTER SET utf8mb4' : 'TEXT'
  const columns = names.map(name => `${target.quote(name)} ${type}`)
  await loader.query({ sql: `CREATE TABLE IF NOT EXISTS ${target.sql} (${columns.join(', ')})` })
}

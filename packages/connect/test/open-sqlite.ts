import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/** A database in memory, after these statements. The native driver is built for one version of Node, so newer ones use their own. */
export function openSqlite(sql = '') {
  const driver = require(Number.parseInt(process.versions.node, 10) >= 24 ? 'node:sqlite' : 'better-sqlite3')
  const db = new (driver.DatabaseSync ?? driver)(':memory:')
  db.exec(sql)
  return db
}

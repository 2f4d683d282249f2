import { sqliteLoader } from '@batch/connect/internal'
import { expect, test } from 'vitest'
import { batchOf, insertLoaderContract } from './insert-loader-contract.js'
import { openSqlite } from './open-sqlite.js'

const db = openSqlite()
let tables = 0

function open(columns, options = {}) {
  db.exec(`CREATE TABLE t${++tables} (${columns})`)
  return sqliteLoader(db, `t${tables}`, options)
}

insertLoaderContract(open)

test.each([
  ['the driver', db],
  [
    'a driver that does not tell of its transactions',
    { exec: sql => db.exec(sql), prepare: sql => db.prepare(sql) },
  ],
])('with %s, a constraint that rolls everything back fails only its row', async (_, driver) => {
  const { target } = open('id INT UNIQUE ON CONFLICT ROLLBACK')
  const loader = sqliteLoader(driver, target.parts)
  const bad = await loader.store(batchOf([['1'], ['1'], ['2'], ['2'], ['3']], ['id']))
  const [{ ids }] = await loader.query({ sql: `SELECT group_concat(id) AS ids FROM ${target.sql}` })
  expect([[...bad.keys()], ids]).toEqual([[1, 3], '1,2,3'])
})

import { randomUUID } from 'node:crypto'
import { mysqlLoader } from '@batch/connect/internal'
import mysql from 'mysql2/promise'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { MYSQL_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { batchOf, insertLoaderContract } from './insert-loader-contract.js'
import { failureOf } from './rows.js'

const schema = `test_${randomUUID().slice(0, 8)}`
const pool = mysql.createPool(MYSQL_URL)
let tables = 0

async function open(columns, options = {}, engine = 'InnoDB') {
  const name = `${schema}.t${++tables}`
  await pool.query(`CREATE TABLE ${name} (${columns}) ENGINE=${engine}`)
  return mysqlLoader(pool, name, options)
}

await describeWith(
  { name: 'MySQL', remedy: 'start one, or set MYSQL_URL', probe: () => pool.query('SELECT 1') },
  () => {
    beforeAll(() => pool.query(`CREATE DATABASE ${schema} CHARACTER SET utf8mb4`))
    afterAll(() => pool.query(`DROP DATABASE ${schema}`).finally(() => pool.end()))

    insertLoaderContract(open)

    const ROWS = [['1'], ['300'], ['3']]
    const stored = loader => loader.query({ sql: `SELECT n FROM ${loader.target.sql}` })

    test('a table that cannot roll back gets each good row once', async () => {
      const loader = await open('n TINYINT', {}, 'MyISAM')
      expect(await loader.describe()).toEqual({ columns: ['n'], rollsBack: false })
      const bad = await loader.store(batchOf(ROWS, ['n']))
      expect([[...bad.keys()], await stored(loader)]).toEqual([[1], [{ n: 1 }, { n: 3 }]])
    })

    test('a batch that such a table keeps in part says so, and is not to be sent again', async () => {
      const loader = await open('n TINYINT', {}, 'MyISAM')
      const error = await failureOf(loader.store(batchOf(ROWS, ['n'], { mostBadRows: 0 })))
      expect(error.message).toMatch(/Out of range.*keeps 1 of/)
      expect([loader.faultOf(error), await stored(loader)]).toEqual(['lasting', [{ n: 1 }]])
    })

    test('a missing table is named', async () => {
      await expect(mysqlLoader(pool, `${schema}.none`).describe()).rejects.toThrow('There is no table')
    })
  },
)

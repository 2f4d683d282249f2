import { mysqlWriter } from '@batch/connect/mysql'
import mysql from 'mysql2/promise'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { MAY_START_SERVERS, OwnServer, startMysql } from '../../../testing/own-databases.js'
import { failureOf, numbered, writeAll } from './rows.js'

// These limits hold for a whole server, so no other test may share it.
describe.runIf(MAY_START_SERVERS)('on a MySQL server with limits', () => {
  let server: OwnServer
  let url: string
  let admin: mysql.Connection
  beforeAll(async () => {
    server = new OwnServer()
    url = await startMysql(server)
    admin = await mysql.createConnection({ uri: url, multipleStatements: true })
  }, 180_000)
  afterAll(async () => {
    await admin?.end()
    await server.remove()
  })

  /** Makes an account and a table of this name, and gives the account's URL and a pool for it. */
  async function account(name) {
    await admin.query(`CREATE TABLE ${name} (id INT); CREATE USER ${name}; GRANT ALL ON test.* TO ${name}`)
    const uri = Object.assign(new URL(url), { username: name }).href
    const pool = mysql.createPool(uri)
    onTestFinished(async () => {
      await admin.query('SET GLOBAL max_connections = DEFAULT, GLOBAL max_user_connections = DEFAULT')
      await pool.end().catch(() => {})
    })
    return [uri, pool]
  }

  test.each([
    [1040, 'SET GLOBAL max_connections = 2'],
    [1203, 'SET GLOBAL max_user_connections = 1'],
    [1226, 'ALTER USER u1226 WITH MAX_USER_CONNECTIONS 1'],
  ])('too many connections (%i) is an overload, and is retried', async (errno, limit) => {
    const name = `u${errno}`
    const [uri, pool] = await account(name)
    await admin.query(limit)
    const rival = await mysql.createConnection(uri)
    const errors = []
    const onAttempt = ({ error }) => error && errors.push(error) === 1 && void rival.end()
    const retry = { retries: 100, delay: 10, maxDelay: 100 }
    await writeAll(numbered(3), mysqlWriter(pool, name, { retry, onAttempt }))
    expect(errors[0]).toMatchObject({ errno, overloaded: true })
    expect((await admin.query(`SELECT id FROM ${name}`))[0]).toEqual(numbered(3))
  })

  test("an account's hourly limit is no overload, and stops the work", async () => {
    const [, pool] = await account('hourly')
    await admin.query('ALTER USER hourly WITH MAX_QUERIES_PER_HOUR 1')
    const writer = mysqlWriter(pool, 'hourly', { retry: 2, onFailure() {} })
    const { cause } = await failureOf(writeAll(numbered(3), writer))
    expect([cause.errno, cause.overloaded, writer.stats.retries]).toEqual([1226, undefined, 0])
  })
})

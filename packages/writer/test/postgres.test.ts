import { randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { batchWriter } from '@batch/writer'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { POSTGRES_URL as connectionString } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'

async function connect() {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 5000 })
  await client.connect()
  return client
}

const postgres = {
  name: 'PostgreSQL',
  remedy: 'start a server, or set POSTGRES_URL',
  probe: async () => (await connect()).end(),
}

await describeWith(postgres, () => {
  test('100,000 rows arrive once each over five connections, though one is killed midway', async () => {
    const table = `writer_${randomUUID().replaceAll('-', '')}`
    const admin = await connect()
    const pool = new pg.Pool({ connectionString, max: 5, application_name: table })
    onTestFinished(async () => {
      await pool.end()
      await admin.query(`DROP TABLE IF EXISTS ${table}`).finally(() => admin.end())
    })
    // No key, so that a row which came twice would show.
    await admin.query(`CREATE TABLE ${table} (id integer)`)

    async function killDuringQuery(client) {
      const [{ pid }] = (await client.query('SELECT pg_backend_pid() AS pid')).rows
      const kill =
        'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND application_name = $2'
      await Promise.all([client.query('SELECT pg_sleep(20)'), admin.query(kill, [pid, table])])
    }

    // The killed client also emits what its query rejects with, and an unheard error would end the process.
    pool.on('connect', client => client.on('error', () => {}))
    let [running, mostRunning] = [0, 0]
    async function insert(ids: number[], { index, attempt }) {
      mostRunning = Math.max(mostRunning, ++running)
      const client = await pool.connect()
      try {
        await client.query('BEGIN')
        await client.query(`INSERT INTO ${table} SELECT unnest($1::integer[])`, [ids])
        if (index === 50 && attempt === 1) await killDuringQuery(client)
        await client.query('COMMIT')
        client.release()
      } catch (error) {
        client.release(true)
        throw error
      } finally {
        running--
      }
    }

    const failedAttempts = []
    const writer = batchWriter(insert, {
      size: 1000,
      concurrency: 5,
      retry: 3,
      onAttempt: ({ index, error }) => error && failedAttempts.push([index, error.code]),
    })
    await pipeline(Readable.from(Array(100_000).keys()), writer)

    const { rows } = await admin.query(
      `SELECT count(*)::integer AS total, count(DISTINCT id)::integer AS different, min(id), max(id) FROM ${table}`,
    )
    expect(rows).toEqual([{ total: 100_000, different: 100_000, min: 0, max: 99_999 }])
    const adminShutdown = '57P01'
    expect(failedAttempts).toEqual([[50, adminShutdown]])
    expect(writer.stats).toMatchObject({ delivered: 100_000, failed: 0, batches: 100, retries: 1 })
    expect(mostRunning).toBe(5)
  })
})

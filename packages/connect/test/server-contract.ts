import { expect, test, vi } from 'vitest'
import { failureOf, numbered, readAll, writeAll } from './rows.js'
import { unreliable } from './unreliable-line.js'

/** What holds for a database on a server. It uses the table that `sqlContract` makes before each test. */
export function serverContract({ db, url, open, writer, reader, schema, single }) {
  const people = `${schema}.people`
  const count = async () => (await readAll(reader(db(), `SELECT id FROM ${people}`))).length

  test.each(['error', 'update'])(
    'a connection lost in a batch is retried (onConflict: %s)',
    async onConflict => {
      const [pool, line] = await unreliable(url, open)
      line.cutOn = 'row 150'
      const stats = await writeAll(
        numbered(300, id => ({ id, name: `row ${id}` })),
        writer(pool, people, { retry: 1, onConflict }),
      )
      expect([stats.retries, await count()]).toEqual([1, 300])
    },
  )

  test('an outage sends no good row to onFailure', async () => {
    const [pool, line] = await unreliable(url, open)
    const onFailure = vi.fn()
    const onAttempt = vi.fn(() => {
      line.down = true
      line.cut()
    })
    const options = { size: 4, retry: { retries: 2, delay: 1 }, bisect: true, onFailure, onAttempt }
    const error = await failureOf(writeAll(numbered(8), writer(pool, people, options)))
    expect([error.failed, await count()]).toEqual([numbered(8).slice(4), 4])
    expect([onFailure.mock.calls.length, onAttempt.mock.calls.length]).toEqual([0, 4])
  })

  test('on a single connection, a concurrency of auto stays at 1', async () => {
    await single(async connection => {
      const seen = new Set()
      const onAttempt = () => seen.add(writing.tuning.concurrency)
      const writing = writer(connection, people, { size: 5, concurrency: 'auto', onAttempt })
      await writeAll(numbered(200), writing)
      expect([[...seen], await count()]).toEqual([[1], 200])
    })
  })

  test('a deadlock is retried', async () => {
    await writeAll(numbered(50), writer(db(), people))
    await single(async (_, run) => {
      // Whichever way the server picks its victim, the one that has done less and waited longer is the writer.
      await run('BEGIN')
      await run(`UPDATE ${people} SET age = 1 WHERE id > 1`)
      const onAttempt = vi.fn()
      const writing = writeAll(
        [
          { id: 1, age: 2 },
          { id: 2, age: 2 },
        ],
        writer(db(), people, { onConflict: 'update', retry: 1, onAttempt }),
      )
      await new Promise(resolve => setTimeout(resolve, 500))
      await run(`UPDATE ${people} SET age = 1 WHERE id = 1`)
      await run('COMMIT')
      expect(await writing).toMatchObject({ delivered: 2, retries: 1 })
      expect(onAttempt.mock.calls[0][0].error.overloaded).toBe(true)
    })
  })

  test('a batch that has timed out is not committed later', async () => {
    const onFailure = vi.fn()
    await single(async (_, run) => {
      await run('BEGIN')
      await run(`INSERT INTO ${people} (id) VALUES (2)`)
      const error = await failureOf(writeAll(numbered(2), writer(db(), people, { timeout: 200, onFailure })))
      expect([error.cause.name, onFailure.mock.calls]).toEqual(['TimeoutError', []])
      await run('ROLLBACK')
    })
    await new Promise(resolve => setTimeout(resolve, 200))
    expect(await count()).toBe(0)
  })

  test('a connection lost in a read is an error, not an end', async () => {
    await writeAll(numbered(1000), writer(db(), people, { size: 1000 }))
    const [pool, line] = await unreliable(url, open)
    const reading = async () => {
      for await (const _ of reader(pool, `SELECT a.id FROM ${people} a, ${people} b, ${people} c`)) line.cut()
    }
    await expect(reading()).rejects.toThrow(/connection|ECONNRESET/i)
  })
}

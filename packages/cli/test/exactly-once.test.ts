import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test, vi } from 'vitest'
import { unreliable } from '../../connect/test/unreliable-line.js'
import { batch, SOON, shell, workspace } from './harness.js'
import { HEADER, killLoad, onEachDatabase, orders, recordsIn, setUp } from './killed-loads.js'

const FILES = ['-a', 'in.csv', '--failed', 'bad.csv']
const fixture = name => readFileSync(new URL(`fixtures/batch-loads-1/${name}`, import.meta.url), 'utf8')

async function withFile(database, count) {
  const db = await setUp(database)
  const file = orders(count)
  db.write('in.csv', file.text)
  return { db, good: file.good, bad: file.bad.sort() }
}

/** Starts a load that takes its time, and waits for its first rows. */
async function startSlowly(db) {
  const run = db.start(...FILES, '--size', '10', '--rate', '20/s')
  await vi.waitFor(async () => expect(await db.count()).toBeGreaterThan(0), SOON)
  return run
}

await onEachDatabase(database => {
  test(
    'kills leave each good row in the table once, and each bad row in --failed once',
    () => killLoad(database, 5000, 3, '--rate', '20/s'),
    60_000,
  )

  test('a finished file loads nothing, under any name, and says how to load it again', async () => {
    const { db, good, bad } = await withFile(database, 600)
    expect((await db.load(...FILES)).code).toBe(123)
    db.write('renamed.csv', db.read('in.csv'))
    const { code, stderr } = await db.load('-a', 'renamed.csv', '--failed', 'bad.csv', '--size', '7')
    expect(stderr).toMatch(/^batch: renamed.csv is already loaded.*DELETE FROM .*\n$/)
    expect(code).toBe(0)
    expect(await db.ids()).toEqual(good)
    expect(recordsIn(db.read('bad.csv'))).toEqual(bad)

    await db.sql(/DELETE.*/.exec(stderr)[0])
    await db.load(...FILES)
    expect(await db.count()).toBe(2 * good.length)
  })

  test('bad rows that were committed and never saved reach --failed in the next run', async () => {
    const { db, good, bad } = await withFile(database, 600)
    await db.load(...FILES)
    db.write('bad.csv', `${HEADER}${bad[0]}${bad.at(-1)}`)
    expect((await db.load(...FILES)).code).toBe(123)
    expect(recordsIn(db.read('bad.csv'))).toEqual(bad)
    expect(await db.ids()).toEqual(good)
  })

  test('a second run takes over, and the first stores no more', async () => {
    const { db, good } = await withFile(database, 5000)
    const first = await startSlowly(db)
    await db.load(...FILES, '--size', '333')
    const { code, stderr } = await first.result
    expect(stderr).toMatch(/Another run has taken over/)
    expect(code).toBe(1)
    expect(await db.ids()).toEqual(good)
  })

  test('each of several files is known by its content, gzipped or not', async () => {
    const db = await setUp(database)
    const [a, b, c] = [1, 301, 601].map(from => orders(300, from))
    db.write('a.csv', a.text)
    db.write('b.csv.gz', gzipSync(b.text))
    db.write('c.csv', c.text)
    const load = (...names) => db.load('--failed', 'bad.csv', ...names.flatMap(name => ['-a', name]))
    await load('b.csv.gz')
    const { stderr } = await load('a.csv', 'b.csv.gz', 'c.csv', 'a.csv')
    expect(stderr).toMatch(/b.csv.gz is already loaded/)
    expect(stderr).toMatch(/a.csv has the same content as a.csv/)
    expect((await load('c.csv', 'a.csv')).code).toBe(0)
    expect(await db.ids()).toEqual([a, b, c].flatMap(file => file.good))
    expect(recordsIn(db.read('bad.csv'))).toEqual([a, b, c].flatMap(file => file.bad).sort())
  })

  test('JSON Lines are loaded once, and a line that is no JSON is saved once', async () => {
    const db = await setUp(database)
    db.write('in.jsonl', '{"id":1,"amount":1}\n{oops\n\n{"id":2,"amount":null}\n{"id":3,"amount":3}')
    const load = () => db.load('--jsonl', '-a', 'in.jsonl', '--failed', 'bad.jsonl')
    expect([(await load()).code, (await load()).code]).toEqual([123, 0])
    expect(await db.ids()).toEqual([1, 3])
    expect(db.read('bad.jsonl')).toBe('{oops\n{"id":2,"amount":null}\n')
  })

  test('a table that --create makes anew gets the whole file', async () => {
    const { db } = await withFile(database, 50)
    await db.load(...FILES)
    await db.sql(`DROP TABLE ${db.table}`)
    expect((await db.load(...FILES, '--create')).code).toBe(0)
    expect((await db.load(...FILES, '--create')).stderr).toMatch(/already loaded/)
    expect(await db.count()).toBe(50)
  })

  test('a dry run makes no record', async () => {
    const { db } = await withFile(database, 50)
    expect((await db.load(...FILES, '--dry-run')).code).toBe(0)
    await expect(db.sql(`SELECT * FROM ${db.schema}.batch_loads`)).rejects.toThrow(/batch_loads/)
    expect(await db.count()).toBe(0)
  })

  test('a record of version 1 is resumed, and one of a later version is refused', async () => {
    const db = await setUp(database)
    db.write('in.csv', fixture('orders.csv'))
    for (const sql of fixture('record.sql').split(';\n').slice(0, -1))
      await db.sql(sql.replace('batch_loads', `${db.schema}.batch_loads`))
    await db.sql(`UPDATE ${db.schema}.batch_loads SET version = 2`)
    expect((await db.load(...FILES)).stderr).toMatch(/version 2, which needs a later release/)
    await db.sql(`UPDATE ${db.schema}.batch_loads SET version = 1`)
    expect((await db.load(...FILES)).stderr).toMatch(/line 3 .*no amount/)
    expect(await db.ids()).toEqual([4, 7])
    expect(db.read('bad.csv')).toBe(`${HEADER}2,,b\n`)
  })

  if (database !== 'SQLite')
    test('a commit whose answer is lost is not repeated, and its bad rows are saved', async () => {
      const { db, good, bad } = await withFile(database, 600)
      const [, line] = await unreliable(db.url, () => ({ end() {} }))
      line.cutAfter = 'COMMIT'
      const args = db.args(...FILES, '--retries', '2', '--retry-delay', '10ms').with(1, line.url)
      expect((await batch(args, '', db)).code).toBe(123)
      expect(line.cutAfter).toBeUndefined()
      expect(await db.ids()).toEqual(good)
      expect(recordsIn(db.read('bad.csv'))).toEqual(bad)
    })

  if (database === 'MariaDB')
    test('a table that cannot roll back is refused', async () => {
      const { db } = await withFile(database, 50)
      await db.sql(`ALTER TABLE ${db.table} ENGINE = MyISAM`)
      expect(await db.load(...FILES)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/cannot roll back/),
      })
      expect(await db.count()).toBe(0)
    })
})

test('a file that changes stops its load, and no row of the new content is stored', async () => {
  const { db } = await withFile('SQLite', 5000)
  const { result } = await startSlowly(db)
  appendFileSync(join(db.cwd, 'in.csv'), '9999,1,late\n')
  expect(await result).toMatchObject({ code: 1, stderr: expect.stringMatching(/in.csv has changed/) })
  expect(await db.ids()).not.toContain(9999)
})

test('--checkpoint with --into gets a word that names --exactly-once', async () => {
  const { db } = await withFile('SQLite', 5)
  const { code, stderr } = await batch(
    ['--into', db.url, '--table', 'orders', '--checkpoint', 'place', ...FILES],
    '',
    db,
  )
  expect([code, stderr]).toEqual([0, expect.stringContaining('--exactly-once')])
})

test.each([
  ['--exactly-once -a in.csv -- cat', /--exactly-once.* needs? --into/],
  ['$INTO --exactly-once < in.csv', /needs files/],
  ['$INTO --exactly-once -a in.csv -a - < in.csv', /needs files/],
  ['$INTO --exactly-once -a <(cat in.csv)', /no regular file/],
  ['$INTO --exactly-once -a in.csv --spool spool', /--spool/],
  ['$INTO --exactly-once -a in.csv --checkpoint place', /leave out --checkpoint/],
])('batch %s is refused', async (args, message) => {
  const here = workspace()
  here.write('in.csv', orders(1).text)
  const script = `INTO='--into sqlite:new.db --table t --create'; batch ${args}`
  expect(await shell(script, here)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
  expect(here.files()).toEqual(['in.csv'])
})

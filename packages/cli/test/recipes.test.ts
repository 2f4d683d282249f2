import { randomUUID } from 'node:crypto'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith, program } from '../../../testing/services.js'
import { BIN, SOON, seq, shell, startShell, tempFolder, workspace } from './harness.js'
import { bulkServer, serve } from './server.js'

const REFERENCE = readFileSync(new URL('../REFERENCE.md', import.meta.url), 'utf8')

const sectionOf = title => REFERENCE.split(`## ${title}\n`)[1].split('\n## ')[0]
const recipeIn = title => sectionOf(title).match(/```sh\n(.*?)```/s)[1]

// Earlier pages gave these recipes, so users' scripts have them.
const XARGS = `find . -name '*.log' -print0 | batch -0 -j 4 --args -- gzip`
const SHIP_A_LOG = `batch --follow app.log --json --rate 10/s --spool spool \\
  --retries 3 --bisect --failed rejected.log --reasons why.jsonl -H @headers.txt --post "$URL"`
const LOAD_POSTGRES = `batch --into "$DATABASE_URL" --table events -j 2 --wait-out 1m \\
  --failed rejects.csv --reasons why.jsonl < events.csv`

/** Runs a recipe with `batch` on the PATH, in a process group of its own. */
function follow(recipe, here, env = {}) {
  const bin = tempFolder()
  symlinkSync(BIN, join(bin, 'batch'))
  const PATH = `${bin}:${process.env.PATH}`
  return startShell(`unset -f batch\n${recipe}`, {
    ...here,
    detached: true,
    env: { ...here.env, PATH, ...env },
  })
}

test('the flag table has every flag of --help', async () => {
  const flags = text => [...new Set(text.match(/(?<=^ {2}(-\w, )?|`)--[a-z-]+/gm))].sort()
  const table = sectionOf('Flags')
    .split('| Spelling |')[0]
    .split('\n')
    .filter(line => line.startsWith('| `-'))
    .map(line => line.split('|')[1])
  expect(flags(`${table} \`--help \`--version`)).toEqual(flags((await shell('batch --help')).stdout))
})

test('replace an xargs call', async () => {
  const here = workspace()
  for (const name of ["it's.log", 'a\nb.log', 'keep.txt']) here.write(name, 'x')
  expect((await follow(XARGS, here).result).code).toBe(0)
  expect(here.files()).toEqual(['a\nb.log.gz', "it's.log.gz", 'keep.txt'])
})

test('resume a killed import', async () => {
  const here = workspace()
  here.write('big.txt', seq(5000))
  here.write(
    'import.sh',
    'cat >> out; [ $BATCH_INDEX = 2 ] && [ ! -e killed ] && touch killed && sleep 1; true',
  )
  const first = follow(recipeIn('Resuming'), here)
  await vi.waitFor(() => expect(here.files()).toContain('killed'), SOON)
  process.kill(-first.child.pid, 'SIGKILL')
  await first.result
  expect((await follow(recipeIn('Resuming'), here).result).code).toBe(0)
  expect(here.read('out')).toBe(seq(3000) + seq(5000, 2001))
})

test('ship a log over HTTP', async () => {
  const server = await serve((_, count) => (count > 1 ? 200 : 503))
  const here = workspace()
  here.write('app.log', 'one\n"two"\n')
  here.write('headers.txt', 'Authorization: Bearer token\n')
  const run = follow(SHIP_A_LOG, here, { URL: server.url })
  onTestFinished(() => void process.kill(-run.child.pid, 'SIGTERM'))
  await vi.waitFor(() => expect(server.bodies()).toEqual(Array(2).fill('["one","\\"two\\""]')), SOON)
})

test('load Elasticsearch', async () => {
  const server = await bulkServer()
  const here = workspace()
  here.write('events.ndjson', '{"index":{}}\n{"n":1}\n{"index":{}}\n{"n":"x"}\n')
  const { code } = await follow(recipeIn('Bulk replies'), here, { ELASTIC_URL: server.url }).result
  expect([code, server.stored(), here.read('rejects.ndjson')]).toEqual([
    123,
    [{ n: 1 }],
    '{"index":{}}\n{"n":"x"}\n',
  ])
})

const { ELASTICSEARCH_URL } = process.env

test.runIf(ELASTICSEARCH_URL)('load a real search server', async () => {
  const name = `recipe-${randomUUID()}`
  const index = `${ELASTICSEARCH_URL}/${name}`
  onTestFinished(() => fetch(index, { method: 'DELETE' }))
  const pair = n => `{"index":{"_index":"${name}"}}\n${JSON.stringify({ n })}\n`
  const here = workspace()
  here.write('events.ndjson', [1, 'x', 3].map(pair).join(''))
  const env = { ELASTIC_URL: ELASTICSEARCH_URL }
  const { code, stderr } = await follow(recipeIn('Bulk replies'), here, env).result
  expect([code, here.read('rejects.ndjson')]).toEqual([123, pair('x')])
  expect(stderr).toContain('failed to parse field [n]')
  await fetch(`${index}/_refresh`, { method: 'POST' })
  const { hits } = await (await fetch(`${index}/_search?sort=n`)).json()
  expect(hits.hits.map(hit => hit._source)).toEqual([{ n: 1 }, { n: 3 }])
})

await describeWith(program('psql', [POSTGRES_URL, '-wc', 'SELECT 1']), () => {
  test('load PostgreSQL', async () => {
    const schema = `recipe_${randomUUID().replaceAll('-', '')}`
    const env = { DATABASE_URL: POSTGRES_URL, PGOPTIONS: `-c search_path=${schema}` }
    const sql = text => shell(`psql -qAt "$DATABASE_URL" -c '${text}'`, { env })
    await sql(`CREATE SCHEMA ${schema} CREATE TABLE events (id int, name text)`)
    const here = workspace()
    here.write('events.csv', 'id,name\n1,a\nx,b\n3,c\n')
    const { code } = await follow(LOAD_POSTGRES, here, env).result
    const { stdout } = await sql('SELECT * FROM events ORDER BY id')
    await sql(`DROP SCHEMA ${schema} CASCADE`)
    expect([code, stdout, here.read('rejects.csv')]).toEqual([123, '1|a\n3|c\n', 'id,name\nx,b\n'])
  })
})

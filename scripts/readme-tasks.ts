// Runs the README's tasks, from its own text, in a folder where the packages are installed, and checks what arrives.
import assert from 'node:assert/strict'
import { setTimeout } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import { taskCode } from '../bench/src/readme.js'
import { type Run, Stage } from './task-stage.js'

type Check = (stage: Stage, code: string) => Promise<void>

async function until(what: string, holds: () => boolean): Promise<void> {
  for (let tries = 0; !holds(); tries++) {
    assert(tries < 1200, `gave up waiting until ${what}`)
    await setTimeout(50)
  }
}

async function outputOf(run: Run, exitCode = 0): Promise<string> {
  const { code, stdout, stderr } = await run.ended
  assert.equal(code, exitCode, `exit ${code}: ${stderr}`)
  return stdout
}

/** `rotate` runs while the task is stopped, and leaves the log with the line `three`. `missed` is what it adds before that. */
const shipLog =
  (rotate: string, missed = ''): Check =>
  async (stage, code) => {
    const sink = { up: false, refusals: 0, stored: '' }
    await stage.serve((body, response) => {
      if (!sink.up) {
        sink.refusals++
        response.writeHead(503).end()
      } else if (body.includes('garbage')) {
        response.writeHead(400).end()
      } else {
        sink.stored += body
        response.end()
      }
    })
    stage.write('app.log', 'one\n"twö"\n')
    const first = stage.shell(code)
    await until('a batch is retried', () => sink.refusals > 1)
    first.kill()
    await first.ended

    await outputOf(stage.shell(rotate))
    stage.shell(code)
    const before = sink.refusals
    await until('the next run meets the outage', () => sink.refusals > before + 1)
    sink.up = true
    await until('the last line arrives', () => sink.stored.includes('three'))
    stage.write('app.log', 'garbage\n', 'a')
    await until(
      'the rejected line is kept',
      () => stage.files().includes('rejected.log') && `${stage.read('rejected.log')}` === 'garbage\n',
    )
    assert.equal(sink.stored, `one\n"twö"\n${missed}three\n`)
  }

const loadCsv: Check = async (stage, code) => {
  stage.createSchema('CREATE TABLE events (id int PRIMARY KEY, note text)')
  const rows = Array.from({ length: 25_000 }, (_, id) => `${id},"Zoë, said\n""${id}"""\n`)
  const bad = 'twelve,no number\n'
  stage.write('events.csv', `id,note\n${rows.toSpliced(12_345, 0, bad).join('')}`)
  await outputOf(stage.shell(code), 123)
  assert.equal(stage.sql(`SELECT count(*) FROM events WHERE note = E'Zoë, said\\n"' || id || '"'`), '25000')
  assert.equal(`${stage.read('rejects.csv')}`, `id,note\n${bad}`)
}

const runThroughApi: Check = async (stage, code) => {
  let requests = 0
  await stage.serve((body, response) => {
    // The first run is killed while it waits for this answer.
    if (++requests === 4) return
    const data = JSON.parse(body).input.map((text: string) => text.length)
    response.setHeader('content-type', 'application/json').end(JSON.stringify({ data }))
  })
  const records = Array.from({ length: 1000 }, (_, id) => ({ id, text: 'é'.repeat(id % 50) }))
  const toLines = (values: unknown[]): string => values.map(value => `${JSON.stringify(value)}\n`).join('')
  stage.write('texts.jsonl', toLines(records))
  const first = stage.shell(code)
  await until('a request hangs', () => requests === 4)
  first.kill()
  await first.ended
  await outputOf(stage.shell(code))
  assert.equal(
    `${stage.read('results.jsonl')}`,
    toLines(records.map(input => ({ input, result: input.text.length }))),
  )
}

const pipeIntoDatabase: Check = async (stage, code) => {
  stage.createSchema('CREATE TABLE readings (id int PRIMARY KEY, celsius int)')
  await outputOf(stage.node(code))
  assert.equal(stage.sql('SELECT count(*) FROM readings WHERE celsius = 20 + id % 7'), '25000')
}

const consumeQueue: Check = async (stage, code) => {
  const onChannel = (statements: string): Promise<string> =>
    outputOf(
      stage.node(`
        const connection = await (await import('amqplib')).connect(process.env.AMQP_URL)
        const [channel, queue] = [await connection.createConfirmChannel(), process.env.QUEUE]
        ${statements}
        await channel.waitForConfirms()
        await connection.close()`),
    )
  stage.createSchema('CREATE TABLE orders (id int PRIMARY KEY)')
  stage.nameQueue()
  // More than the prefetch, so that the last ones come only after acknowledgements.
  await onChannel(`
    await channel.assertQueue(queue, { expires: 600000 })
    for (let id = 0; id < 2500; id++) channel.sendToQueue(queue, Buffer.from(id === 7 ? '{' : JSON.stringify({ id })))`)
  stage.node(code)
  await until('the good messages are stored', () => stage.sql('SELECT count(*) FROM orders') === '2499')
  await onChannel('await channel.deleteQueue(queue, { ifEmpty: true })')
}

const callApi: Check = async (stage, code) => {
  const sizes: number[] = []
  await stage.serve((body, response) => {
    const skus: string[] = JSON.parse(body)
    if (sizes.push(skus.length) === 3) response.writeHead(429, { 'retry-after': '1' }).end()
    else
      response
        .setHeader('content-type', 'application/json')
        .end(JSON.stringify(skus.map(sku => 2 * Number(sku.slice(4)))))
  })
  const prices = JSON.parse(await outputOf(stage.node(code)))
  assert.deepEqual(
    prices,
    Array.from({ length: 1000 }, (_, n) => 2 * n),
  )
  assert.deepEqual(sizes, Array(21).fill(50))
}

const replaceDataLoader: Check = async (stage, code) => {
  // The view counts the queries that read it.
  stage.createSchema(`
    CREATE SEQUENCE queries;
    CREATE VIEW users AS SELECT id, 'user ' || id AS name FROM generate_series(1, 10) id WHERE (SELECT nextval('queries')) > 0`)
  const printed = await outputOf(stage.node(code))
  assert.deepEqual(printed.match(/user \d+/g), ['user 9', 'user 7', 'user 9'])
  assert.equal(stage.sql('SELECT last_value FROM queries'), '1')
}

const replaceXargs: Check = async (stage, code) => {
  const logs = ["it's.log", 'a\nb.log', '$HOME *.log', ...Array.from({ length: 450 }, (_, n) => `${n}.log`)]
  for (const name of [...logs, 'keep.txt']) stage.write(name, name)
  await outputOf(stage.shell(code))
  assert.deepEqual(stage.files(), [...logs.map(name => `${name}.gz`), 'keep.txt'].sort())
  for (const name of logs) assert.equal(`${gunzipSync(stage.read(`${name}.gz`))}`, name)
}

const COMMAND_TASKS = {
  'Ship a log': shipLog(
    'echo late >>app.log; mv app.log app.log.1; gzip app.log.1; echo three >app.log',
    'late\n',
  ),
  'Load a CSV with bad rows': loadCsv,
  'Run a file through an API': runThroughApi,
  'Replace xargs': replaceXargs,
}
const LIBRARY_TASKS = {
  'Pipe a stream into a database': pipeIntoDatabase,
  'Consume a queue': consumeQueue,
  'Call a rate-limited API': callApi,
  'Replace DataLoader': replaceDataLoader,
}

/** Lines that earlier releases have recommended, and that people's scripts still hold. */
const EARLIER_RECIPES: [title: string, check: Check, code: string][] = [
  [
    'Ship a log from tail',
    // The first lines can then only come from the spool.
    shipLog('echo three >app.log'),
    'tail -F app.log | batch --bytes 1MB --every 1s --spool spool --wait-out inf --bisect --failed rejected.log --post "$URL"',
  ],
  [
    'Load a CSV through psql',
    loadCsv,
    `batch --csv --size 10000 -j 2 --bisect --failed rejects.csv \\
      -- psql -q "$DATABASE_URL" -c 'COPY events FROM STDIN (FORMAT csv, HEADER)' < events.csv`,
  ],
]

/** An install from git has only the command. */
export async function checkTasks(install: string, source: 'tarballs' | 'git'): Promise<void> {
  const tasks = source === 'git' ? COMMAND_TASKS : { ...COMMAND_TASKS, ...LIBRARY_TASKS }
  const current = Object.entries(tasks).map(([title, check]) => [title, check, taskCode(title)] as const)
  for (const [title, check, code] of [...current, ...EARLIER_RECIPES]) {
    const stage = new Stage(install)
    try {
      await check(stage, code)
    } finally {
      stage.clear()
    }
    console.log(`${source}: the task "${title}" works`)
  }
}

import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { addBadRows, COLUMNS, writeCsvFile } from '../csv-files.js'
import { intoPostgres } from '../into-work.js'
import { createTable, dropTable, POSTGRES_URL, psqlCopy, sumAndEmpty, tableOf } from '../postgres-table.js'
import type { Command, Suite, Target } from '../suite.js'

const PSQL = 'psql \\copy'
const hasPgloader = !spawnSync('pgloader', ['--version']).error

/** `stretch` is the number of good rows for each bad one, and `atMost` the target in multiples of psql's time. */
const FILES = [
  { name: 'clean', file: 'rows.csv', atMost: 1.1 },
  { name: 'one bad row in 10,000', file: 'rare.csv', stretch: 10_000, atMost: 2.5 },
  { name: 'one bad row in 100', file: 'common.csv', stretch: 100, atMost: 6 },
]

function pgloader(file: string): Command {
  return {
    command(context) {
      const script = `LOAD CSV FROM '${file}' (${COLUMNS}) INTO ${POSTGRES_URL} TARGET TABLE ${tableOf(context)}
        WITH skip header = 1, fields terminated by ',', workers = 4, concurrency = 2;`
      writeFileSync(join(context.dir, 'rows.load'), script)
      return ['pgloader', '--quiet', '--root-dir', join(context.dir, 'pgloader/'), 'rows.load']
    },
  }
}

const contenders: Suite['contenders'] = { [PSQL]: { command: psqlCopy } }
const targets: Target[] = []
for (const { name, file, stretch, atMost } of FILES) {
  const [ours, theirs] = [`batch, ${name}`, `pgloader, ${name}`]
  contenders[ours] = intoPostgres(file, stretch ? 123 : 0)
  targets.push({ of: ours, to: PSQL, measure: 'time', atMost })
  if (!hasPgloader) continue
  contenders[theirs] = pgloader(file)
  targets.push({ of: ours, to: theirs, measure: 'time', ...(stretch === 100 && { atMost: 1 }) })
}

export const suite: Suite = {
  title: `a CSV file into PostgreSQL by batch --into -j 2${hasPgloader ? '' : ', without pgloader, which is not installed'}`,
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    const clean = join(context.dir, 'rows.csv')
    writeCsvFile(clean, context.count, 'plain')
    for (const { file, stretch } of FILES)
      if (stretch) addBadRows(clean, join(context.dir, file), Math.min(stretch, context.count))
    return createTable(context)
  },
  outcome: sumAndEmpty,
  tearDown: dropTable,
  contenders,
  targets,
}

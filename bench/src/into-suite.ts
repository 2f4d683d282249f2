import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { addBadRows, COLUMNS, writeCsvFile } from './csv-files.js'
import { intoPostgres } from './into-work.js'
import { createTable, dropTable, POSTGRES_URL, psqlCopy, sumAndEmpty, tableOf } from './postgres-table.js'
import type { Command, Suite, Target } from './suite.js'

const PSQL = 'psql \\copy'
const hasPgloader = !spawnSync('pgloader', ['--version']).error

interface File {
  name: string
  /** The number of good rows for each bad one. */
  stretch?: number
  /** The target, in multiples of the time of psql on the clean file. */
  atMost?: number
  /** The same for pgloader on this file. Without it, pgloader is not run. */
  atMostOfPgloader?: number
}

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

/** `batch --into -j 2` on files of so many rows. */
export function intoSuite(count: number, files: File[]): Suite {
  const contenders: Suite['contenders'] = { [PSQL]: { command: psqlCopy } }
  const targets: Target[] = []
  for (const { name, stretch, atMost, atMostOfPgloader } of files) {
    const [ours, theirs] = [`batch, ${name}`, `pgloader, ${name}`]
    contenders[ours] = intoPostgres(pathOf(stretch), stretch ? 123 : 0)
    targets.push({ of: ours, to: PSQL, measure: 'time', ...(atMost && { atMost }) })
    if (!hasPgloader || !atMostOfPgloader) continue
    contenders[theirs] = pgloader(pathOf(stretch))
    targets.push({ of: ours, to: theirs, measure: 'time', atMost: atMostOfPgloader })
  }
  return {
    title: `a CSV file into PostgreSQL by batch --into -j 2${hasPgloader ? '' : ', without pgloader, which is not installed'}`,
    work: { count, unit: 'rows' },
    rounds: 3,
    setUp(context) {
      const clean = join(context.dir, pathOf(undefined))
      writeCsvFile(clean, context.count, 'plain')
      for (const { stretch } of files)
        if (stretch) addBadRows(clean, join(context.dir, pathOf(stretch)), Math.min(stretch, context.count))
      return createTable(context)
    },
    outcome: sumAndEmpty,
    tearDown: dropTable,
    contenders,
    targets,
  }
}

const pathOf = (stretch: number | undefined): string => (stretch ? `bad-${stretch}.csv` : 'rows.csv')

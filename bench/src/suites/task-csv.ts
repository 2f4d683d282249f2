import { join } from 'node:path'
import { typed } from '../command-work.js'
import { addBadRows, writeCsvFile } from '../csv-files.js'
import { createTable, dropTable, POSTGRES_URL, psqlCopy, sumAndEmpty, tableOf } from '../postgres-table.js'
import { taskCodeWith } from '../readme.js'
import type { Command, Suite } from '../suite.js'

function loading(file: string, exitCode: number): Command {
  return {
    command(context) {
      const task = taskCodeWith('Load a CSV with bad rows', '--table events', `--table ${tableOf(context)}`)
      const line = `ln -sf ${file} events.csv; { ${task} } 2>errors; [ $? = ${exitCode} ] || ! cat errors >&2`
      return typed(line, { DATABASE_URL: POSTGRES_URL })
    },
  }
}

export const suite: Suite = {
  title: "the README's CSV load into PostgreSQL, of a clean file and of one with bad rows",
  work: { count: 500_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    const clean = join(context.dir, 'rows.csv')
    writeCsvFile(clean, context.count, 'plain')
    addBadRows(clean, join(context.dir, 'bad.csv'), 100_000)
    return createTable(context)
  },
  outcome: sumAndEmpty,
  tearDown: dropTable,
  contenders: {
    batch: loading('rows.csv', 0),
    'one bad row in 100,000': loading('bad.csv', 123),
    'psql \\copy': { command: psqlCopy },
  },
  targets: [
    { of: 'batch', to: 'psql \\copy' },
    { of: 'one bad row in 100,000', to: 'psql \\copy' },
  ],
}

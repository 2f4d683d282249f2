import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeCsvFile } from '../csv-files.js'
import { loading } from '../load-csv.js'
import { createTable, dropTable, psqlCopy, sumAndEmpty } from '../postgres-table.js'
import type { Suite } from '../suite.js'

/** The bad rows are extra, so that every contender stores the same. Their places vary within the batches. */
function withBadRows(text: string): string {
  const lines = text.split('\n')
  for (let from = 0; from + 10_000 < lines.length; from += 10_000)
    lines[from + (((from * 0.618_034) % 10_000) | 0)] += '\n0,Miller,Oslo,a lot,2024-01-10,bad'
  return lines.join('\n')
}

export const suite: Suite = {
  title: 'a CSV file into a PostgreSQL table by loadCsv, on two connections',
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    const clean = join(context.dir, 'rows.csv')
    writeCsvFile(clean, context.count, 'plain')
    writeFileSync(join(context.dir, 'bad.csv'), withBadRows(readFileSync(clean, 'utf8')))
    return createTable(context)
  },
  outcome: sumAndEmpty,
  tearDown: dropTable,
  contenders: {
    loadCsv: loading('rows.csv'),
    'one bad row in 10,000': loading('bad.csv'),
    'psql \\copy': { command: psqlCopy },
  },
  targets: [
    { of: 'loadCsv', to: 'psql \\copy', measure: 'time', atMost: 1.1 },
    { of: 'one bad row in 10,000', to: 'loadCsv', measure: 'time', atMost: 3 },
  ],
}

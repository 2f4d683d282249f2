import { join } from 'node:path'
import { addBadRows, writeCsvFile } from '../csv-files.js'
import { loading } from '../load-csv.js'
import { createTable, dropTable, psqlCopy, sumAndEmpty } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'a CSV file into a PostgreSQL table by loadCsv, on two connections',
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 3,
  setUp(context) {
    const clean = join(context.dir, 'rows.csv')
    writeCsvFile(clean, context.count, 'plain')
    addBadRows(clean, join(context.dir, 'bad.csv'), 10_000)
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

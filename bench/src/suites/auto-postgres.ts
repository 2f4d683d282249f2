import { join } from 'node:path'
import { againstGrid } from '../auto-suite.js'
import { writeCsvFile } from '../csv-files.js'
import { createTable, csvLoader, dropTable, query, sumAndEmpty, tableOf } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'upserts into a PostgreSQL table that has every tenth key, tuned or fixed',
  work: { count: 400_000, unit: 'rows' },
  rounds: 3,
  async setUp(context) {
    writeCsvFile(join(context.dir, 'rows.csv'), context.count, 'plain')
    await createTable(context)
    await query(`ALTER TABLE ${tableOf(context)} ADD PRIMARY KEY (id)`)
  },
  outcome: sumAndEmpty,
  tearDown: dropTable,
  ...againstGrid({ sizes: [1000, 10_000], concurrencies: [3, 8] }, settings => async context => {
    await query(`INSERT INTO ${tableOf(context)} (id) SELECT generate_series(0, ${context.count - 1}, 10)`)
    return csvLoader(join(context.dir, 'rows.csv'), context, { onConflict: 'update', ...settings })
  }),
}

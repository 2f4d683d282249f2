import { BIN } from '../command-work.js'
import { flatMemory } from '../flat-memory.js'
import { createFilesAndTable, dropTable, POSTGRES_URL, query, tableOf } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory of batch --into PostgreSQL on ten million rows, and on one million',
  work: { count: 10_000_000, unit: 'rows' },
  rounds: 1,
  setUp: createFilesAndTable,
  async outcome(context) {
    const [{ count } = {}] = await query(`SELECT count(*)::int FROM ${tableOf(context)}`)
    await query(`TRUNCATE ${tableOf(context)}`)
    if (count === context.count || count === Math.round(context.count * 0.1)) return 'a whole file'
    throw new Error(`${count} rows were stored, which is neither file's number`)
  },
  tearDown: dropTable,
  ...flatMemory({
    'batch --into': share => ({
      command(context) {
        const target = ['--into', POSTGRES_URL, '--table', tableOf(context)]
        return [process.execPath, BIN, ...target, '-j', '2', '-a', `${share}.csv`]
      },
    }),
  }),
}

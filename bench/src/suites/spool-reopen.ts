import { openSpool, writeBacklogs } from '../spool-work.js'
import type { Code, Suite } from '../suite.js'

const REOPENINGS = 20

const reopening =
  (share: number): Code =>
  async ({ dir }) => {
    await import('@batch/spool')
    return async () => {
      for (let left = REOPENINGS; left; left--) await (await openSpool(dir, `${share}`)).close()
      return 'done'
    }
  }

export const suite: Suite = {
  title: `time to reopen a spool ${REOPENINGS} times, with a backlog of 1 GB and of 100 MB`,
  work: { count: 1_000_000, unit: 'items' },
  setUp: writeBacklogs,
  contenders: { batchSpool: reopening(1), 'batchSpool, a tenth': reopening(0.1) },
  targets: [{ of: 'batchSpool', to: 'batchSpool, a tenth', measure: 'time', atMost: 1.1 }],
}

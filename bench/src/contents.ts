// Where the report puts each suite.
import type { Outcome } from './summary.js'

export type Section = 'jobs' | 'loops' | 'memory'

/** The suites that do real work from end to end, in the order of their table. */
export const JOBS: string[] = [
  'task-log',
  'task-csv',
  'task-xargs',
  'into-postgres',
  'into-pgloader',
  'postgres-load',
  'postgres',
  'mysql-into',
  'mysql',
  'sqlite',
  'cli-post',
  'cli-results',
  'follow-catch-up',
  'follow-syslog-ng',
  'graphql-server',
  'script',
  'queue-workers',
  'auto-gzip',
  'auto-gzip-short',
  'auto-http',
  'auto-postgres',
]

export function sectionOf(suite: string, targets: Outcome[]): Section {
  if (JOBS.includes(suite)) return 'jobs'
  return targets.every(({ measure }) => measure === 'memory') ? 'memory' : 'loops'
}

/** A row of the README's table: the comparison in `suite` of the contender `of`. */
export interface Headline {
  task: string
  suite: string
  of: string
  peer: string
}

export const HEADLINES: Headline[] = [
  {
    task: 'Ship a log',
    suite: 'task-log',
    of: 'batch',
    peer: '`split` and `curl`, which keep nothing on disk',
  },
  { task: 'Load a clean CSV', suite: 'task-csv', of: 'batch', peer: "psql's `\\copy`" },
  {
    task: 'The same with one bad row in 100,000',
    suite: 'task-csv',
    of: 'one bad row in 100,000',
    peer: '`\\copy` on the clean file; it loads none of this one',
  },
  {
    task: 'Replace DataLoader, the loader alone',
    suite: 'task-dataloader',
    of: 'batchRequests',
    peer: 'DataLoader',
  },
  { task: 'Replace xargs', suite: 'task-xargs', of: 'batch', peer: '`xargs -P 4 -n 100`' },
]

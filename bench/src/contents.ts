// Where the report puts each suite.
import type { Outcome } from './summary.js'

export type Section = 'jobs' | 'loops' | 'variants' | 'memory'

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

/** One loop for each package or main flag. The others vary these, and are listed in bench/README.md. */
const LOOPS = [
  'accumulator',
  'cli-args',
  'cli-args-max',
  'cli-key',
  'cli-spool',
  'cli-start',
  'cli-stdin',
  'csv-plain',
  'flow',
  'loader-making',
  'queue-cost',
  'spool-add',
  'stream',
  'task-dataloader',
  'writer',
]

export function sectionOf(suite: string, targets: Outcome[]): Section {
  if (JOBS.includes(suite)) return 'jobs'
  if (LOOPS.includes(suite)) return 'loops'
  return targets.every(({ measure }) => measure === 'memory') ? 'memory' : 'variants'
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
    task: 'Run a file through an API',
    suite: 'cli-results',
    of: 'batch --results',
    peer: 'a bare script around `fetch`',
  },
  {
    task: 'Replace DataLoader, the loader alone',
    suite: 'task-dataloader',
    of: 'batchRequests',
    peer: 'DataLoader',
  },
  {
    task: 'Replace xargs',
    suite: 'task-xargs',
    of: 'batch',
    peer: "`xargs -P 4 -n 100`; most of the time is gzip's",
  },
]

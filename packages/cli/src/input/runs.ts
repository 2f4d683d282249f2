import { debuglog } from 'node:util'
import { toOptions } from '../batches/core-options.js'
import { plainFormat } from '../batches/format/plain.js'
import type { Flags } from '../flags/table.js'
import type { Line } from './line.js'
import type { Reading } from './reading.js'
import { RunSplitter } from './run-splitter.js'

/** The flags that need no single line. It is a list of these, so that a new flag is safe until it is added. */
const OF_WHOLE_BATCHES = new Set<string>([
  'size',
  'null',
  'delimiter',
  'maxLine',
  'file',
  'shell',
  'concurrency',
  'rate',
  'timeout',
  'retries',
  'retryDelay',
  'keepGoing',
  'failed',
  'keepOrder',
  'dryRun',
] satisfies (keyof Flags)[])

/** Where lines are only counted and passed on, each item is a run of them. An object for each would take most of the time. */
export function readingInRuns(flags: Flags, argv: readonly string[]): Reading | undefined {
  const { delimiter, maxLine } = flags
  const needsLines = Object.entries(flags).some(
    ([name, value]) => value !== undefined && !OF_WHOLE_BATCHES.has(name),
  )
  if (needsLines || delimiter.length > 1 || debuglog('batch').enabled) return undefined
  const size = toOptions(flags).size as number
  const format = plainFormat(argv, delimiter)
  const flushWhen = (runs: readonly Line[]): boolean => (runs.at(-1)?.last ?? Number.NaN) % size === 0
  return {
    splitter: new RunSplitter(delimiter, maxLine, size),
    format: { ...format, limits: { ...format.limits, flushWhen } },
    keyOf: undefined,
  }
}

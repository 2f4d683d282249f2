import {
  BadLine,
  type CommandFlags,
  CommandTarget,
  chooseReading,
  EXIT,
  Fatal,
  type Format,
  lostLinesHint,
  type Span,
  say,
  toOptions,
  untilSignalled,
  validateCommand,
  waitedInVain,
  withHeader,
} from '@batch/cli/internal'
import { type BatchContext, batches } from '@batch/core'
import { messageOf, nonRetryable } from '@batch/core/internal'
import type { LineLayout, Stored } from '../job.js'
import { OutageError } from '../job-runner.js'
import { BatchWorker, type WorkOptions } from '../worker.js'
import { PLAIN, toLine } from './lines.js'
import type { Session } from './session.js'

interface WorkFlags extends CommandFlags {
  untilEmpty?: boolean
}

/** The job says only how its lines were cut. What runs, and how it gets them, is up to the worker's flags. */
async function formatFor(
  flags: WorkFlags,
  argv: readonly string[],
  layout: LineLayout,
  lines: Span[],
): Promise<Format> {
  const { delimiter, header, csv } = layout
  const input = {
    delimiter,
    maxLine: Infinity,
    csv: !!csv,
    csvDelimiter: csv?.delimiter,
    quote: csv?.quote,
    encoding: csv?.encoding,
    backslashEscapes: csv?.backslashEscapes,
  }
  if (header !== undefined && (flags.args || flags.replace))
    throw nonRetryable(new Error('lines with a header cannot be arguments'))
  if (csv && flags.jsonl) throw nonRetryable(new Error('CSV cannot be sent with --jsonl; use --json'))
  const { format, inspect } = await chooseReading({ ...flags, ...input }, argv)
  const first = header === undefined ? undefined : toLine(header, 0, layout)
  await inspect?.(first ? [first, ...lines] : lines)
  return first && format.admit(first) && !format.omitsHeader ? withHeader(format, first) : format
}

/** Runs the command on one batch: once, unless its arguments need more room than the system has. */
async function runBatch(
  target: CommandTarget,
  format: Format,
  all: Span[],
  context: BatchContext,
): Promise<void> {
  const lines = all.filter(line => {
    try {
      return format.admit(line)
    } catch (error) {
      if (!(error instanceof BadLine)) throw error
      context.fail(line.number - 1, nonRetryable(new Error(`a line ${error.message}`)))
      return false
    }
  })
  let sent = 0
  for await (const part of batches(lines, { size: Infinity, splitBefore: format.limits.splitBefore })) {
    try {
      await target.send(format.build(part), part, context)
      sent += part.length
    } catch (error) {
      if (!sent || error instanceof Fatal || context.signal.aborted) throw error
      for (const line of lines.slice(sent)) context.fail(line.number - 1, error)
      return
    }
  }
}

/** Milliseconds. In an outage every batch of the queue may come to wait, and must not flood stderr. */
const OUTAGE_NOTE_INTERVAL = 30_000

export async function work(flags: WorkFlags, { store, words }: Session): Promise<number> {
  const argv = validateCommand(flags, words)
  await store.counts()
  const target = new CommandTarget({ ...flags, unnumbered: true }, false, lostLinesHint(flags, argv))
  let failed = false
  let outageNotedAt = -Infinity

  async function handler(
    items: unknown[],
    context: BatchContext,
    { lines: layout = PLAIN }: Stored,
  ): Promise<void> {
    const lines = items.map((item, at) => toLine(item, at + 1, layout))
    await runBatch(target, await formatFor(flags, argv, layout, lines), lines, context)
  }

  function onOutage(index: number, error: unknown): void {
    if (performance.now() - outageNotedAt < OUTAGE_NOTE_INTERVAL) return
    outageNotedAt = performance.now()
    say(`waiting out an outage with batch ${index}: ${messageOf(error)}`)
  }

  const { concurrency, retry, timeout, bisect } = toOptions(flags)
  const { rate, untilEmpty, waitOut } = flags
  // This command's `-j` takes only numbers.
  const options = {
    concurrency: concurrency as number | undefined,
    retry,
    timeout,
    bisect,
    waitOut,
    rate,
    untilEmpty,
  }
  const setup = {
    handler,
    onOutage,
    awaitsAbortedHandler: true,
    isFatal: (error: unknown) => error instanceof Fatal,
  }
  const onFailed: WorkOptions['onFailed'] = ({ index, error }) => {
    failed = true
    say(`batch ${index}: ${error}`)
  }
  try {
    const signalled = await untilSignalled(
      signal => new BatchWorker(store, setup, { ...options, signal, onFailed }),
    )
    return signalled ?? (failed ? EXIT.failed : EXIT.ok)
  } catch (error) {
    throw error instanceof OutageError ? waitedInVain(waitOut ?? 0, error.cause as Error) : error
  } finally {
    await target.close()
  }
}

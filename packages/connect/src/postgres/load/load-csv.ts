import type { BatchError, Stats } from '@batch/core'
import { callbacks, checkOptions, Dispatcher } from '@batch/core/internal'
import { CsvError } from '@batch/csv'
import { type CsvSource, checkSource, scanTable, toDialect, warnOfMisnamed } from '@batch/csv/internal'
import type { Fault } from '../../errors.js'
import { byFault, type Capacity, runAsBatch } from '../../faults.js'
import { type TableName, toTarget } from '../../sql/target.js'
import { toCommitter } from '../commit.js'
import { faultOf } from '../faults.js'
import { capacityOf, checkDatabase, type Postgres } from '../lease.js'
import { type LoadCsvOptions, refuseForeignOptions } from './options.js'
import { RecordSplitter } from './record-splitter.js'
import type { Records } from './records.js'
import { Sender } from './sender.js'

/** Only a row that has been shown to be bad goes to `onFailure`, and such a one has a `CsvError`. */
function classify(error: unknown): Fault {
  if (error instanceof CsvError) return 'data'
  const fault = faultOf(error)
  return fault === 'data' ? 'lasting' : fault
}

function dispatch(
  sender: Sender,
  capacity: Capacity,
  options: LoadCsvOptions,
  onStop: (error: BatchError<Records>) => void,
): Dispatcher<Records> {
  const { size = 10_000, bytes = '8MiB' } = options
  const [handler, delivery] = byFault<Records>(
    (batch, context) => sender.send(batch, context),
    {
      ...options,
      size,
      bytes,
      oversize: 'alone',
      bisect: false,
      sizeOf: ({ raw }) => Buffer.byteLength(raw) + 1,
    },
    classify,
    capacity,
  )
  return new Dispatcher(handler, delivery, {
    bundles: { count: records => records.count, open: records => records.open() },
    onStop,
  })
}

/** Adds the records of the text so far. */
async function feed(
  dispatcher: Dispatcher<Records>,
  splitter: RecordSplitter,
  inBundles: boolean,
): Promise<void> {
  for (;;) {
    const records = splitter.next(inBundles ? Math.max(dispatcher.vacancy.count, 1) : 1)
    if (!records) return
    for (const part of dispatcher.fits(records) ? [records] : records.open()) {
      const waited = dispatcher.offer(part)
      if (waited) await waited
    }
  }
}

/**
 * Loads a CSV file into a table by COPY, matching columns by the header. Each bad row goes to `onFailure`, and all
 * others load. Without `onFailure`, the first stops the load with a `BatchError`.
 */
export async function loadCsv(
  pool: Postgres,
  table: TableName,
  source: CsvSource,
  options: LoadCsvOptions = {},
): Promise<Stats> {
  checkDatabase(pool)
  checkSource(source)
  checkOptions(options)
  refuseForeignOptions(options)
  warnOfMisnamed(options)
  const { onLayout, onFailure, maxFailures = Infinity, nullOnEmpty = true, signal } = options
  callbacks({ onLayout })
  const dialect = toDialect({ ...options, nullOnEmpty })
  const splitter = new RecordSplitter(dialect)
  const sender = new Sender(
    toCommitter(pool, options),
    toTarget(table, {}, '"'),
    splitter,
    onFailure ? maxFailures : 0,
  )
  // These two show a batch's items to the user's code, which must see single records.
  const inBundles = !options.onAttempt && !options.rate

  let onStop = (_error: unknown): void => {}
  const stopped = new Promise<never>((_, reject) => (onStop = reject))
  const dispatcher = dispatch(sender, capacityOf(pool), options, onStop)

  async function load(): Promise<Stats> {
    try {
      for await (const _ of scanTable(source, dialect, splitter.table, onLayout))
        await feed(dispatcher, splitter, inBundles)
    } finally {
      // The rows before a place that cannot be read are loaded, as `readCsv` yields them.
      await dispatcher.close()
    }
    const stats = dispatcher.stats()
    // A wrong table or header is an error even where there are no rows.
    if (!stats.received)
      await runAsBatch(signal => sender.send([], { signal, fail() {} }), options, classify, capacityOf(pool))
    return stats
  }

  // The dispatcher listens only while it has rows, and the source may be silent.
  const abort = (): void => dispatcher.stop(signal?.reason)
  signal?.addEventListener('abort', abort)
  if (signal?.aborted) abort()
  try {
    return await Promise.race([stopped, load()])
  } catch (error) {
    Object(source).destroy?.()
    throw error
  } finally {
    signal?.removeEventListener('abort', abort)
  }
}

import type { BatchContext, BatchError, Stats } from '@batch/core'
import { callbacks, checkOptions, Dispatcher } from '@batch/core/internal'
import { CsvError } from '@batch/csv'
import { type CsvSource, checkSource, scanTable, toDialect, warnOfMisnamed } from '@batch/csv/internal'
import type { Fault } from '../../errors.js'
import { byFault, type Capacity, runAsBatch } from '../../faults.js'
import { mapColumns } from '../../load/columns.js'
import type { CsvShape } from '../../load/loader.js'
import type { TableName } from '../../sql/target.js'
import { checkDatabase, type Postgres } from '../lease.js'
import { type PostgresLoader, postgresLoader, reasonOf } from '../loader.js'
import { type LoadCsvOptions, refuseForeignOptions } from './options.js'
import { RecordSplitter } from './record-splitter.js'
import type { Records } from './records.js'

type Send = (batch: Records[], context: Pick<BatchContext, 'signal' | 'fail'>) => Promise<void>

function lineAt(batch: readonly Records[], position: number): number {
  let before = 0
  for (const { line, count } of batch) {
    if (position < before + count) return line + position - before
    before += count
  }
  throw new RangeError(`The batch has no record ${position}`)
}

function toCsvError(error: unknown, line: number): CsvError {
  if (error instanceof CsvError) return error
  const { column, text } = reasonOf(error)
  const refusal = new CsvError(
    line,
    `was refused${column ? ` in column ${column}` : ''}: ${text}`,
    Object(error).option ?? '',
  )
  return Object.assign(refusal, { cause: error, code: Object(error).code })
}

function sender(loader: PostgresLoader, splitter: RecordSplitter, mostBadRows: number): Send {
  async function shapeOf(signal: AbortSignal): Promise<CsvShape> {
    const { allowed, generated } = await loader.table(signal)
    const { table, delimiter } = splitter
    // Without names, the file's columns are the table's, in order.
    const columns = table.names
      ? mapColumns(table.names, [...allowed], loader.target)
      : [...allowed].filter(name => !generated.includes(name))
    return { columns, delimiter }
  }
  let shape: CsvShape | undefined
  return async (blocks, { signal, fail }) => {
    shape ??= await shapeOf(signal)
    const explain = (error: unknown, at: number): CsvError => toCsvError(error, lineAt(blocks, at))
    for (const [at, error] of await loader.store({ blocks, shape, mostBadRows, signal }, explain))
      fail(at, error)
  }
}

function dispatch(
  send: Send,
  classify: (error: unknown) => Fault,
  capacity: Capacity,
  options: LoadCsvOptions,
  onStop: (error: BatchError<Records>) => void,
): Dispatcher<Records> {
  const { size = 10_000, bytes = '8MiB' } = options
  const [handler, delivery] = byFault<Records>(
    send,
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
  { onAttempt, rate, maxPending = Infinity }: LoadCsvOptions,
): Promise<void> {
  for (;;) {
    // These two show a batch's items to the user's code, which must see single records.
    const most =
      onAttempt || rate ? 1 : Math.min(dispatcher.vacancy.count, maxPending - dispatcher.stats().pending)
    const records = splitter.next(Math.max(most, 1))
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
  const loader = postgresLoader(pool, table, { ...options, columns: undefined } as Parameters<
    typeof postgresLoader
  >[2])
  const send = sender(loader, splitter, onFailure ? maxFailures : 0)
  const classify = (error: unknown): Fault => loader.faultOf(error)

  let onStop = (_error: unknown): void => {}
  const stopped = new Promise<never>((_, reject) => (onStop = reject))
  const dispatcher = dispatch(send, classify, loader.capacity, options, onStop)

  async function load(): Promise<Stats> {
    try {
      for await (const _ of scanTable(source, dialect, splitter.table, onLayout))
        await feed(dispatcher, splitter, options)
    } finally {
      // The rows before a place that cannot be read are loaded, as `readCsv` yields them.
      await dispatcher.close()
    }
    const stats = dispatcher.stats()
    // A wrong table or header is an error even where there are no rows.
    if (!stats.received)
      await runAsBatch(signal => send([], { signal, fail() {} }), options, classify, loader.capacity)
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
    loader.finish()
  }
}

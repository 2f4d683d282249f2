import type { BatcherOptions } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { CsvLayout } from '@batch/csv'
import type { DialectOptions } from '@batch/csv/internal'
import type { ValueOptions } from '../../sql/value-options.js'

/** A record of the file. */
export interface CsvRecord {
  /** Where it starts, from 1. */
  readonly line: number
  /** Its text, without the line end. */
  readonly raw: string
}

type Delivery =
  | 'every'
  | 'idle'
  | 'maxSize'
  | 'concurrency'
  | 'maxConcurrency'
  | 'maxPending'
  | 'rate'
  | 'retry'
  | 'waitOut'
  | 'maxRetryAfter'
  | 'timeout'
  | 'onDelivered'
  | 'onFailure'
  | 'maxFailures'
  | 'onAttempt'
  | 'signal'

/** How the file is read, as for `readCsv`, and how its batches are delivered, as for a writer. */
export interface LoadCsvOptions
  extends DialectOptions,
    ValueOptions,
    Pick<BatcherOptions<CsvRecord>, Delivery> {
  /** Most rows in a batch, which is one transaction. Default 10,000. */
  size?: number | 'auto' | undefined
  /** Most bytes of records in a batch. A longer record goes alone. Default `'8MiB'`. */
  bytes?: BatcherOptions<CsvRecord>['bytes']
  /** An empty field is NULL unless it is written `""`, as with `\copy`. Default true. */
  nullOnEmpty?: boolean | undefined
  /** Called before the first row, and again if later text shows another encoding. It is awaited. */
  onLayout?: ((layout: CsvLayout) => unknown) | undefined
}

/** Options of `readCsv` and the writers that a load cannot honour. To ignore one would store the wrong rows. */
const FOREIGN = [
  'map',
  'payload',
  'onBadRow',
  'onConflict',
  'conflictColumns',
  'key',
  'flushWhen',
  'splitBefore',
]

export function refuseForeignOptions(options: LoadCsvOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && FOREIGN.includes(name))
      invalid(name, 'left out of loadCsv (readCsv and postgresWriter have it)', value)
  }
}

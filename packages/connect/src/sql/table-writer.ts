import type { Handler } from '@batch/core'
import { checkLimits } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { Writer } from '@batch/writer/internal'
import type { Fault } from '../errors.js'
import { byFault, type Capacity } from '../faults.js'
import { PayloadDispatcher, payloadOf, type SinkOptions, unwrapCallbacks } from '../payload.js'

/** Options by which the user has said how much a batch holds, or has counted on its holding a hundred rows. */
const SHAPING = ['size', 'bytes', 'every', 'idle', 'flushWhen', 'splitBefore', 'key', 'rate'] as const
const MOST_ROWS = 10_000
const MOST_BYTES = 16 * 2 ** 20
const SMALL_VALUE = 8
/** A value that holds itself is refused when it is written, and must not be followed for ever here. */
const DEEPEST = 6

/** About how much memory a row takes. It runs for every row, so text counts by its length. */
function roughBytes(value: unknown, depth = 0): number {
  if (typeof value === 'string') return SMALL_VALUE + value.length
  if (typeof value !== 'object' || !value || depth > DEEPEST) return SMALL_VALUE
  if (ArrayBuffer.isView(value)) return value.byteLength
  if (value instanceof Map || value instanceof Set) return roughBytes([...value], depth)
  let bytes = SMALL_VALUE
  for (const key in value) {
    bytes += roughBytes(value[key as keyof object], depth + 1)
    if (bytes > MOST_BYTES) break
  }
  return bytes
}

/**
 * The stream of a SQL writer. Where the options leave it open, a batch is due at the usual size, and fills on while
 * the database is busy: a trickle is written promptly, and a flood does not pay for a commit every hundred rows.
 */
export function tableWriter<T>(
  write: Handler<unknown>,
  given: SinkOptions<T>,
  classify: (error: unknown) => Fault,
  capacity: Capacity,
): BatchWriter<T> {
  const options = unwrapCallbacks(given)
  const mayGrow = SHAPING.every(name => options[name] === undefined)
  const dueSize = mayGrow ? checkLimits({ ...options, size: undefined }).size : undefined
  // A size that nobody has chosen says nothing of how much memory its rows take.
  const isCapped = mayGrow || (options.size === 'auto' && options.bytes === undefined)
  const caps = {
    size: options.size ?? MOST_ROWS,
    bytes: MOST_BYTES,
    oversize: 'alone',
    sizeOf: (held: T) => roughBytes(payloadOf(held)),
  } as const
  const writeRows: Handler<T> = options.payload
    ? (batch, context) => write(batch.map(payloadOf), context)
    : write
  const [handler, settings] = byFault(
    writeRows,
    isCapped ? { ...options, ...caps } : options,
    classify,
    capacity,
  )
  return new Writer(settings, setup => new PayloadDispatcher(handler, settings, { ...setup, dueSize }))
}

import { types } from 'node:util'
import { Batcher, type Failure, type Handler, type RetryOptions } from '@batch/core'
import { byteLength, callbacks, checkOptions, count, overrideOptions } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { type Fault, isOutage, RowError } from './errors.js'
import { payloadOf } from './payload.js'

/** Core's default for `maxConcurrency`, which a large pool does not raise. */
export const MAX_CONCURRENCY = 32

function isBinary(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof Blob || types.isAnyArrayBuffer(value)
}

/** Unlike the length of its JSON, this takes big integers, and counts binary at its size. */
function rowBytes(value: unknown): number {
  if (typeof value !== 'object' || !value || isBinary(value) || value instanceof Date)
    return byteLength(value)
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value)
  return parts.reduce<number>((sum, each) => sum + rowBytes(each) + 1, 0)
}

/** What a sink can take, so that `'auto'` does not ask for more. */
export interface Capacity {
  /** How many batches it can work on at once. More would only wait, while their `timeout` runs. */
  atOnce: number
  /** Picks the errors that come of too many batches at once, and after which nothing of the batch is stored. */
  isOverload?(error: unknown): boolean
  /** Picks the errors of a single connection that is lost. It never comes back, so there is nothing to wait for. */
  isClosed?(error: unknown): boolean
}

/** Whatever the concurrency is now, since `adjust` may make it `'auto'`. */
function capped<T>(
  { concurrency, maxConcurrency }: WriterOptions<T>,
  { atOnce }: Capacity,
): WriterOptions<T> {
  return {
    concurrency,
    maxConcurrency: Math.min(count('maxConcurrency', maxConcurrency ?? MAX_CONCURRENCY), atOnce),
  }
}

/** Whether the user has left the number of retries open. Then only the attempts that store nothing count. */
export function hasDefaultRetries({ retry }: Pick<WriterOptions<unknown>, 'retry'>): boolean {
  return (typeof retry === 'object' ? retry?.retries : retry) === undefined
}

/**
 * The handler and options of a writer that tells bad rows from bad luck, and marks its errors to match. A row is
 * bisected for, or given to `onFailure`, only where it is to blame. Any other failure that is not retried or waited
 * out stops the work, so that no good row is rejected.
 */
export function byFault<T>(
  write: Handler<T>,
  options: WriterOptions<T>,
  classify: (error: unknown) => Fault,
  capacity?: Capacity,
): [Handler<T>, WriterOptions<T>] {
  checkOptions(options)
  const {
    onFailure,
    bisect = !!onFailure,
    retry = 0,
    sizeOf = (held: T) => rowBytes(payloadOf(held)),
    waitOut,
  } = options
  const retries: RetryOptions = retry && typeof retry === 'object' ? retry : { retries: retry }
  callbacks({ onFailure, 'retry.when': retries.when })

  const waitsOut = waitOut !== undefined

  /** Holds what the sink threw. What a limit throws for an item is that item's fault. */
  const faults = new WeakMap<object, Fault>()
  const faultOf = (error: unknown): Fault =>
    Object(error).name === 'TimeoutError' ? 'passing' : (faults.get(Object(error)) ?? 'data')
  const note = (error: unknown): unknown => {
    const marked = Object(error)
    const isClosed = capacity?.isClosed?.(error)
    if (isClosed && waitsOut) faults.set(marked, 'lasting')
    else faults.set(marked, error instanceof RowError ? 'data' : classify(error))
    const fault = faultOf(error)
    if (fault === 'data' && !('retryable' in marked)) Reflect.set(marked, 'retryable', false)
    // The attempt's own `timeout` comes back as a DOMException. It spends the retries before it is waited out.
    if (isOutage(fault) && !isClosed && !(error instanceof DOMException)) Reflect.set(marked, 'outage', true)
    if (capacity?.isOverload?.(error)) Reflect.set(marked, 'overloaded', true)
    return error
  }
  const blamesRows = (error: unknown): boolean =>
    faultOf(error) === 'data' || (waitsOut && faultOf(error) === 'unclear')
  const isRetried = (error: unknown): boolean =>
    ['passing', 'unclear'].includes(faultOf(error)) && (retries.when?.(error) ?? true)

  const handler: Handler<T> = async (items, context) => {
    try {
      await write(items, { ...context, fail: (position, error) => context.fail(position, note(error)) })
    } catch (error) {
      throw note(error)
    }
  }
  const reject = (failures: Failure<T>[]): unknown => {
    const blameless = failures.find(({ error }) => !blamesRows(error))
    if (blameless) throw blameless.error
    return onFailure?.(failures)
  }
  const bisects = (error: unknown): boolean =>
    blamesRows(error) && (typeof bisect === 'function' ? bisect(error) : Object(error).bisect !== false)

  return [
    handler,
    overrideOptions(options, {
      sizeOf,
      ...(capacity && capped(options, capacity)),
      retry: { ...retries, when: isRetried },
      bisect: bisect === true || typeof bisect === 'function' ? bisects : bisect,
      onFailure: onFailure && reject,
    }),
  ]
}

/** Runs a request that has no rows as a batch of one, so that it is retried, timed and waited out like any other. */
export async function runAsBatch(
  request: (signal: AbortSignal) => Promise<void>,
  {
    retry,
    timeout,
    waitOut,
    signal,
  }: Pick<WriterOptions<unknown>, 'retry' | 'timeout' | 'waitOut' | 'signal'>,
  classify: (error: unknown) => Fault,
  capacity?: Capacity,
): Promise<void> {
  const options = { retry, timeout, waitOut, signal }
  const once = new Batcher(
    ...byFault<string>((_, context) => request(context.signal), options, classify, capacity),
  )
  try {
    await once.add('request')
    await once.close()
  } catch (error) {
    throw Object(error).cause ?? error
  }
}

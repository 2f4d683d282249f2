import { types } from 'node:util'
import type { Failure, Handler, RetryOptions } from '@batch/core'
import { byteLength, callbacks, checkOptions, count, overrideOptions } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { type Fault, RowError } from './errors.js'

/** Core's default for `maxConcurrency`, which a large pool does not raise. */
export const MAX_CONCURRENCY = 32

function isBinary(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof Blob || types.isAnyArrayBuffer(value)
}

/** Unlike the length of its JSON, this takes big integers, and counts binary at its size. */
function rowBytes(value: unknown): number {
  if (typeof value !== 'object' || !value || isBinary(value) || value instanceof Date)
    return byteLength(value)
  return Object.values(value).reduce<number>((sum, each) => sum + rowBytes(each) + 1, 0)
}

/** What a sink can take, so that `'auto'` does not ask for more. */
export interface Capacity {
  /** How many batches it can work on at once. More would only wait, while their `timeout` runs. */
  atOnce: number
  /** Picks the errors that come of too many batches at once, and after which nothing of the batch is stored. */
  isOverload?(error: unknown): boolean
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

/**
 * The handler and options of a writer that tells bad rows from bad luck. Only passing faults are retried, and only
 * data faults are bisected or given to `onFailure`. Any other stops the work, so that no good row is rejected.
 */
export function byFault<T>(
  write: Handler<T>,
  options: WriterOptions<T>,
  classify: (error: unknown) => Fault,
  capacity?: Capacity,
): [Handler<T>, WriterOptions<T>] {
  checkOptions(options)
  const { onFailure, bisect = !!onFailure, retry = 0, sizeOf = rowBytes } = options
  const retries: RetryOptions = retry && typeof retry === 'object' ? retry : { retries: retry }
  callbacks({ onFailure, 'retry.when': retries.when })

  /** Holds what the sink threw. What a limit throws for an item is that item's fault. */
  const faults = new WeakMap<object, Fault>()
  const note = (error: unknown): unknown => {
    faults.set(Object(error), error instanceof RowError ? 'data' : classify(error))
    if (capacity?.isOverload?.(error)) Reflect.set(Object(error), 'overloaded', true)
    return error
  }
  const faultOf = (error: unknown): Fault =>
    Object(error).name === 'TimeoutError' ? 'passing' : (faults.get(Object(error)) ?? 'data')

  const handler: Handler<T> = async (items, context) => {
    try {
      await write(items, { ...context, fail: (position, error) => context.fail(position, note(error)) })
    } catch (error) {
      throw note(error)
    }
  }
  const reject = (failures: Failure<T>[]): unknown => {
    const outage = failures.find(({ error }) => faultOf(error) !== 'data')
    if (outage) throw outage.error
    return onFailure?.(failures)
  }
  const bisects = (error: unknown): boolean =>
    faultOf(error) === 'data' &&
    (typeof bisect === 'function' ? bisect(error) : Object(error).bisect !== false)

  return [
    handler,
    overrideOptions(options, {
      sizeOf,
      ...(capacity && capped(options, capacity)),
      retry: { ...retries, when: error => faultOf(error) === 'passing' && (retries.when?.(error) ?? true) },
      bisect: bisect === true || typeof bisect === 'function' ? bisects : bisect,
      onFailure: onFailure && reject,
    }),
  ]
}

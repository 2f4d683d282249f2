import { type BatchContext, type Handler, OversizeError, type RetryOptions } from '@batch/core'
import { type Adjustment, checkBatcherLimits, count, overrideOptions } from '@batch/core/internal'
import type { BatchWriter, WriterOptions } from '@batch/writer'
import { type OpenDispatcher, Writer } from '@batch/writer/internal'
import { byFault, hasDefaultRetries } from '../faults.js'
import { itemOf, PayloadDispatcher, payloadOf, type SinkOptions, unwrapCallbacks } from '../payload.js'
import { faultOf, isThrottle, isTooLarge } from './faults.js'
import { inLanes } from './lanes.js'
import { type Prepare, PreparedDispatcher } from './prepared-dispatcher.js'

/** With core's backoff, these last about a minute. */
const RETRIES = 10
/** Milliseconds. Without it, the end of a trickle would wait for ever for its batch to fill. */
const EVERY = 1000

/** What differs between the bulk calls of AWS. An `Entry` is one item as the SDK takes it. */
export interface Service<T, Entry> {
  /** The most entries and bytes of one request. */
  size: number
  bytes: number
  /** Throws for an item that the service would refuse or change. */
  encode(payload: unknown, item: T): Entry
  measure(entry: Entry): number
  /** Resolves to the error of each entry, by position, with `undefined` for one that is stored. */
  send(entries: Entry[], signal: AbortSignal): Promise<(Error | undefined)[]>
  /** Items for which this gives the same text are stored in order. */
  groupOf?: ((payload: unknown, item: T) => string) | undefined
  /** Runs before the first item is looked at. */
  prepare?: Prepare | undefined
}

/** Core's message points to the `oversize` option, which cannot lift a limit of the service. */
export function oversize(item: unknown, bytes: number, limit: number): OversizeError {
  const message = `The service takes items of up to ${limit} bytes, got ${bytes}`
  return Object.assign(new OversizeError(item, bytes, limit), { message })
}

function atMost(most: number, size: number | 'auto'): number | 'auto' {
  return size === 'auto' ? size : Math.min(count('size', size), most)
}

/** The user's limits, where they are within the service's. */
function limitsOf<T, Entry>(service: Service<T, Entry>, options: WriterOptions<T>): WriterOptions<T> {
  const { size = service.size, maxSize = service.size, sizeOf } = options
  const { bytes, every } = checkBatcherLimits(options, EVERY)
  return {
    every,
    size: atMost(service.size, size),
    maxSize: Math.min(count('maxSize', maxSize), service.size),
    bytes: Math.min(bytes, service.bytes),
    // What this throws fails the item before it joins a batch.
    sizeOf(item) {
      const measured = service.measure(service.encode(payloadOf(item), itemOf(item)))
      if (measured > service.bytes) throw oversize(item, measured, service.bytes)
      return sizeOf ? Math.max(measured, sizeOf(item)) : measured
    },
  }
}

function retryOf<T>({ retry = {} }: WriterOptions<T>): RetryOptions {
  return typeof retry === 'object' ? { ...retry, retries: retry?.retries ?? RETRIES } : { retries: retry }
}

function handlerOf<T, Entry>(service: Service<T, Entry>): Handler<T> {
  return async (items: T[], { fail, signal }: BatchContext) => {
    try {
      const errors = await service.send(
        items.map(item => service.encode(payloadOf(item), itemOf(item))),
        signal,
      )
      for (const [at, error] of errors.entries()) if (error) fail(at, error)
    } catch (error) {
      if (isTooLarge(error)) Reflect.set(Object(error), 'tooLarge', true)
      throw error
    }
  }
}

class CappedWriter<T> extends Writer<T> {
  readonly #most: number

  constructor(most: number, options: WriterOptions<T>, open: OpenDispatcher<T>) {
    super(options, open)
    this.#most = most
  }

  override adjust(settings: Adjustment<T>): void {
    const size = settings?.size
    super.adjust(size === undefined ? settings : { ...settings, size: atMost(this.#most, size) })
  }
}

/** A writer within the service's limits, which retries what passes and gives only bad items to `onFailure`. */
export function serviceWriter<T, Entry>(service: Service<T, Entry>, given: SinkOptions<T>): BatchWriter<T> {
  const options = unwrapCallbacks(given)
  const { size, prepare, groupOf } = service
  const [handler, settings] = byFault(
    handlerOf(service),
    overrideOptions(options, {
      ...limitsOf(service, options),
      ...(groupOf && inLanes(item => groupOf(payloadOf(item), itemOf(item)), options)),
      retry: retryOf(options),
    }),
    faultOf,
    { atOnce: Infinity, isOverload: isThrottle },
  )
  const freeRetryAfterProgress = hasDefaultRetries(options)
  return new CappedWriter(size, settings, setup =>
    prepare
      ? new PreparedDispatcher(prepare, handler, settings, { ...setup, freeRetryAfterProgress })
      : new PayloadDispatcher(handler, settings, { ...setup, freeRetryAfterProgress }),
  )
}

import type { BatchContext, RetryOptions } from '@batch/core'
import { checkOptions, invalid, warnOfAliases, warnOfTypos } from '@batch/core/internal'
import { HttpError, type PostJsonInit } from '@batch/request'
import { bulkBlame, bulkFailures, Endpoint } from '@batch/request/internal'
import { type BatchWriter, batchWriter, type WriterOptions } from '@batch/writer'
import { type Fault, RowError } from '../errors.js'
import { byFault } from '../faults.js'
import { type Action, type ActionOptions, Actions } from './actions.js'

/** By default, a batch goes at 5 MB or after a second, and what is throttled is retried 8 times. */
export interface ElasticWriterOptions<T>
  extends WriterOptions<T>,
    ActionOptions<T>,
    Pick<PostJsonInit, 'headers' | 'gzip'> {}

const RETRIES = 8

/** A Writable of documents for an index, alias or data stream. Each item of a batch succeeds or fails alone. */
export function elasticWriter<T = object>(
  url: string | URL,
  index: string,
  options: ElasticWriterOptions<T> = {},
): BatchWriter<T> {
  checkOptions(options)
  warnOfTypos(options, ['headers', 'action', 'gzip'])
  // Core would not notice these, as it gets a default for each of the right names.
  warnOfAliases(options, {
    bytes: ['maxBytes', 'flushBytes'],
    every: ['maxWait', 'interval', 'flushInterval'],
    retry: ['retries', 'maxRetries'],
  })
  const { headers, gzip, bytes, oversize, every, idle, sizeOf } = options
  const endpoint = new Endpoint(
    bulkUrl(url, index),
    { headers, gzip },
    { contentType: 'application/x-ndjson' },
  )
  const actions = new Actions(options)
  const settings: WriterOptions<T> = {
    ...options,
    bytes: bytes ?? '5MB',
    // The server takes far more than the default, so that is no reason to refuse a document.
    oversize: oversize ?? (bytes === undefined ? 'alone' : 'error'),
    every: every ?? (idle === undefined ? '1s' : undefined),
    sizeOf: sizeOf ?? (item => actions.bytesOf(item)),
    retry: withDefaultRetries(options.retry, actions.areRepeatable),
  }

  async function write(items: T[], { fail, signal }: BatchContext): Promise<void> {
    const sent: Action[] = []
    const positions: number[] = []
    for (const [position, item] of items.entries()) {
      const action = actions.of(item)
      if (action instanceof RowError) fail(position, action)
      else {
        sent.push(action)
        positions.push(position)
      }
    }
    if (sent.length === 0) return
    const reply = await endpoint.postAndRead(sent.map(({ lines }) => lines).join(''), signal)
    for (const [at, error] of unlessReplaced(bulkFailures(reply, sent.length), sent))
      fail(positions[at] as number, error)
  }
  return batchWriter(...byFault(write, settings, faultOf))
}

function bulkUrl(server: string | URL, index: string): URL {
  if (!URL.canParse(`${server}`)) throw new TypeError('url must be an http or https URL')
  if (typeof index !== 'string' || /^\.{0,2}$/.test(index)) invalid('index', 'the name of an index', index)
  const url = new URL(server)
  url.pathname = `${url.pathname.replace(/(\/_bulk)?\/*$/, '')}/${encodeURIComponent(index)}/_bulk`
  // The rest of a reply is most of it, and a filter that was given might hide the failures.
  url.searchParams.set('filter_path', 'errors,items.*.status,items.*.error')
  return url
}

/** Unless the user asks for retries, nothing goes again that might then be stored twice. */
function withDefaultRetries(retry: WriterOptions<unknown>['retry'], isRepeatable: boolean): RetryOptions {
  const given = retry && typeof retry === 'object' ? retry : { retries: retry }
  if (given.retries !== undefined) return given
  return { ...given, retries: RETRIES, when: given.when ?? (error => isRepeatable || isTurnedAway(error)) }
}

/** Leaves out a good item whose document a later one has replaced. Sent again, it would undo that one. */
function unlessReplaced(failures: Map<number, Error>, sent: Action[]): [number, Error][] {
  if (failures.size === 0) return []
  const lastStored = new Map<string | undefined, number>()
  for (const [at, { replaces }] of sent.entries())
    if (replaces !== undefined && !failures.has(at)) lastStored.set(replaces, at)
  const isReplaced = (at: number): boolean => (lastStored.get(sent[at]?.replaces) ?? -1) > at
  return [...failures].filter(([at, error]) => faultOf(error) === 'data' || !isReplaced(at))
}

function faultOf(error: unknown): Fault {
  if (bulkBlame(error) === 'items') return 'data'
  return Object(error).retryable ? 'passing' : 'lasting'
}

/** Whether the server has said no, or was never reached. After any other passing fault, it may have the items. */
function isTurnedAway(error: unknown): boolean {
  const { status, overloaded, code } = Object(error)
  if (error instanceof HttpError) return overloaded
  return status !== undefined || code === 'ECONNREFUSED'
}

import type { BatchContext, RetryOptions } from '@batch/core'
import { callbacks, checkOptions, invalid, messageOf, warnOfAliases } from '@batch/core/internal'
import { faithfulJson } from '@batch/csv/internal'
import { HttpError, type PostJsonInit } from '@batch/request'
import { bulkBlame, bulkFailures, Endpoint } from '@batch/request/internal'
import type { BatchWriter, WriterOptions } from '@batch/writer'
import { Writer } from '@batch/writer/internal'
import { type Fault, isWellFormed, RowError } from './errors.js'
import { byFault, hasDefaultRetries } from './faults.js'
import { itemOf, PayloadDispatcher, payloadOf, type SinkOptions, unwrapCallbacks } from './payload.js'

/** By default, a batch goes at 5 MB or after a second, and what is throttled is retried 8 times. */
export interface ElasticWriterOptions<T>
  extends SinkOptions<T>,
    ActionOptions<T>,
    Pick<PostJsonInit, 'headers' | 'gzip'> {}

const RETRIES = 8
const TOO_EARLY = 425

/** A Writable of documents for an index, alias or data stream. Each item of a batch succeeds or fails alone. */
export function elasticWriter<T = object>(
  url: string | URL,
  index: string,
  options: ElasticWriterOptions<T> = {},
): BatchWriter<T> {
  checkOptions(options, {}, ['headers', 'action', 'gzip'])
  // Core would not notice these, as it gets a default for each of the right names.
  warnOfAliases(options, {
    bytes: ['maxBytes', 'flushBytes'],
    every: ['maxWait', 'interval', 'flushInterval'],
    retry: ['retries', 'maxRetries'],
  })
  const unwrapped = unwrapCallbacks(options)
  const { headers, gzip, bytes, oversize, every, idle, sizeOf } = unwrapped
  const endpoint = new Endpoint(
    bulkUrl(url, index),
    { headers, gzip },
    { contentType: 'application/x-ndjson' },
  )
  const actions = new Actions(options)
  const settings: WriterOptions<T> = {
    ...unwrapped,
    bytes: bytes ?? '5MB',
    // The server takes far more than the default, so that is no reason to refuse a document.
    oversize: oversize ?? (bytes === undefined ? 'alone' : 'error'),
    every: every ?? (idle === undefined ? '1s' : undefined),
    sizeOf: sizeOf ?? (item => actions.bytesOf(item)),
    retry: withDefaultRetries(options.retry, actions.areRepeatable || options.waitOut !== undefined),
  }

  async function write(items: T[], context: BatchContext): Promise<void> {
    const { fail } = context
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
    const reply = await endpoint.postAndRead(sent.map(({ lines }) => lines).join(''), context)
    for (const [at, error] of unlessReplaced(bulkFailures(reply, sent.length), sent))
      fail(positions[at] as number, error)
  }
  const [handler, delivery] = byFault(write, settings, faultOf)
  const freeRetryAfterProgress = hasDefaultRetries(options)
  return new Writer(
    delivery,
    setup => new PayloadDispatcher(handler, delivery, { ...setup, freeRetryAfterProgress }),
  )
}

function bulkUrl(server: string | URL, index: string): URL {
  if (!URL.canParse(`${server}`)) throw new TypeError('url must be an http or https URL')
  if (typeof index !== 'string' || /^\.{0,2}$/.test(index)) invalid('index', 'the name of an index', index)
  const url = new URL(server)
  url.pathname = `${url.pathname.replace(/(\/_bulk)?\/*$/, '')}/${encodeURIComponent(index)}/_bulk`
  // The rest of a reply is most of it, and a filter that was given might hide the failures.
  url.searchParams.set('filter_path', 'errors,items.*.status,items.*.error,items.*.failure_store')
  return url
}

/** Unless the user asks for retries or `waitOut`, nothing goes again that might then be stored twice. */
function withDefaultRetries(retry: WriterOptions<unknown>['retry'], mayRepeat: boolean): RetryOptions {
  const given = retry && typeof retry === 'object' ? retry : { retries: retry }
  if (given.retries !== undefined) return given
  return {
    ...given,
    retries: RETRIES,
    when: given.when ?? (error => mayRepeat || isSurelyNotStored(error)),
  }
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
  const blame = bulkBlame(error)
  if (blame !== 'sink') return blame === 'items' ? 'data' : 'unclear'
  const { retryable, outage } = Object(error)
  if (retryable) return 'passing'
  return outage ? 'blocked' : 'lasting'
}

/** Whether the server has said no, or was never reached. After any other passing fault, it may have the items. */
function isSurelyNotStored(error: unknown): boolean {
  const { status, overloaded, neverArrived } = Object(error)
  if (error instanceof HttpError) return overloaded || status === TOO_EARLY
  return status !== undefined || neverArrived === true
}

interface ActionOptions<T> {
  /** An item's `_id`, the same whenever it is asked. Default: the server makes one up. */
  id?: ((item: T) => string | number | bigint) | undefined
  /**
   * `'index'` replaces the document that has the id. `'create'` fails the item then, and is all that a data stream
   * takes. Default: `'index'` with `id`, else `'create'`.
   */
  action?: 'index' | 'create' | undefined
}

/** One item as a `_bulk` body has it. */
interface Action {
  /** The action's line and the document's, each with its line end. */
  lines: string
  /** The id of the document that it replaces whole, if it does. */
  replaces: string | undefined
}

const MOST_ID_BYTES = 512

/** Turns items into actions. It checks all that would make the server refuse a whole request for one item. */
class Actions<T> {
  readonly #id: ActionOptions<T>['id']
  readonly #name: string

  constructor({ id, action = id ? 'index' : 'create' }: ActionOptions<T>) {
    callbacks({ id })
    if (action !== 'index' && action !== 'create') invalid('action', "'index' or 'create'", action)
    this.#id = id
    this.#name = action
  }

  /** Whether a request that arrives twice does the same as once. */
  get areRepeatable(): boolean {
    return !!this.#id && this.#name === 'index'
  }

  /** The item's action, or the reason why it has none. */
  of(item: T): Action | RowError {
    try {
      const document = toDocument(payloadOf(item))
      const id = this.#id && toId(this.#id(itemOf(item)))
      const lines = `{"${this.#name}":${JSON.stringify({ _id: id })}}\n${document}\n`
      return { lines, replaces: this.areRepeatable ? id : undefined }
    } catch (cause) {
      return new RowError(`An item cannot be indexed: ${messageOf(cause)}`, { cause })
    }
  }

  /** An item with no action adds nothing to the body, and fails when its batch is sent. */
  bytesOf(item: T): number {
    const action = this.of(item)
    return action instanceof RowError ? 0 : Buffer.byteLength(action.lines)
  }
}

function toDocument(item: unknown): string {
  const json = typeof item === 'object' && !ArrayBuffer.isView(item) ? faithfulJson(item) : ''
  if (!/^\s*\{/.test(json))
    throw new TypeError(
      'a document must be an object with fields, not an array, a date, bytes or a plain value',
    )
  // A value from a JSON column keeps its own text, which may take several lines. No string holds a bare line end.
  return json.replaceAll('\n', ' ')
}

function toId(given: unknown): string {
  // A larger number may have lost digits already, and would replace some other document.
  const isExact = typeof given === 'number' && Math.abs(given) <= Number.MAX_SAFE_INTEGER
  if (isExact || typeof given === 'bigint') return toId(`${given}`)
  if (typeof given !== 'string')
    return invalid('id(item)', 'a string, a bigint or a number below 2^53', given)
  const bytes = Buffer.byteLength(given)
  if (bytes === 0 || bytes > MOST_ID_BYTES) invalid('id(item)', `1 to ${MOST_ID_BYTES} bytes long`, bytes)
  if (!isWellFormed(given)) throw new TypeError('id(item) holds half of a surrogate pair')
  return given
}

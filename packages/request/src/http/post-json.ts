import type { BatchContext } from '@batch/core'
import {
  callback,
  type DirectUse,
  invalid,
  messageOf,
  neverResend,
  nonRetryable,
  offerDirect,
  randomUuid,
  stringifyJson,
  warnOnce,
} from '@batch/core/internal'
import { Endpoint, type EndpointInit, type RequestContext } from './endpoint.js'
import { copyHeaders, parseReply, type Reply, reportsFailures } from './response.js'
import { matchResults } from './results.js'

// biome-ignore lint/suspicious/noExplicitAny: a plain `PostJsonInit` must fit whatever reply the caller expects
export interface PostJsonInit<T = unknown, R = any> extends EndpointInit, JsonBodyOptions<T> {
  /**
   * Reads a 2xx reply. `fail` takes a position in `items`, and a throw fails the whole batch.
   * @default none: where nobody reads the result, a 207 or `"errors": true` fails the batch
   */
  check?:
    | ((
        reply: R,
        batch: { items: readonly T[]; fail: BatchContext['fail']; status: number; headers: Headers },
      ) => unknown)
    | undefined
  /**
   * Picks the array that has a result for each item, which the handler then resolves to. Results go by their `index`
   * where those number the batch, and else by position. One whose `error` is not null or false fails its item.
   * @default none: the handler resolves to the whole reply
   */
  results?: ((reply: R) => readonly unknown[]) | undefined
}

type Post<T, R> = (items: readonly T[], context?: Pick<BatchContext, 'signal'>) => Promise<R>

const HOW_TO_READ = 'Give postJson a check(reply, { items, fail }), and call fail for those items'

/**
 * A handler that posts each batch with `fetch`, and resolves to the items' results, in the items' order.
 *
 * @example
 * const embed = batchRequests(postJson(url, { wrap: input => ({ input }), results: reply => reply.data }))
 */
// biome-ignore lint/suspicious/noExplicitAny: a reply has no type unless the caller gives it one
export function postJson<T = unknown, R = any, Result = any>(
  url: string | URL,
  init: PostJsonInit<T, R> & { results: (reply: R) => readonly Result[] },
): Post<T, Result[]>
/**
 * A handler that posts each batch with `fetch`, and resolves to the parsed response. Other options go to `fetch`.
 *
 * @example
 * const post = postJson('https://api.example.com/events', { wrap: events => ({ events }), gzip: true })
 * await pipeline(events, requestWriter(post, { size: 500, every: '1s', retry: 5 }))
 */
export function postJson<T = unknown, R = unknown[]>(
  url: string | URL,
  init?: PostJsonInit<T, R>,
): (items: readonly T[], context?: Pick<BatchContext, 'signal'>) => Promise<R>
export function postJson<T, R>(url: string | URL, init: PostJsonInit<T, R> = {}): Post<T, unknown> {
  const { format, wrap, check, results: pick, ...rest } = init
  if (check !== undefined) callback('check', check)
  if (pick !== undefined) callback('results', pick)
  const body = new JsonBody(init)
  const endpoint = new Endpoint(url, rest, { contentType: body.contentType })

  /** Has the reply checked, and gives the handler's result. `fail` gets positions in the whole batch. */
  async function read(
    reply: Reply,
    { items, positions }: Encoded<T>,
    fail: BatchContext['fail'],
  ): Promise<unknown> {
    const parsed = parseReply(reply) as R
    const inBatch = (position: number): number =>
      positions[position] ?? invalid('fail(position)', `0 to ${items.length - 1}`, position)
    try {
      await check?.(parsed, {
        items,
        fail: (position, error) => fail(inBatch(position), error),
        status: reply.status,
        headers: copyHeaders(reply.headers),
      })
    } catch (error) {
      throw blameNoItemForMistake(error)
    }
    if (!pick) return parsed
    const results = pickResults(pick, parsed)
    const { order, errors } = matchResults(results, items.length, reply)
    for (const [position, error] of errors) fail(inBatch(position), error)
    return order.map(place => results?.[place])
  }

  /** All or nothing, since the caller's positions may not be those of its own batch. */
  async function post(items: readonly T[], context?: Partial<RequestContext>): Promise<unknown> {
    const encoded = encode(items)
    for (const error of encoded.unwritable.values()) throw error
    const reply = await endpoint.postAndRead(body.of(encoded), completeContext(context))
    if (!check && !pick && reportsFailures(reply))
      warnOnce(
        `${endpoint.name} answered ${reply.status} and reports failed items, which count as delivered unless the function that called postJson reads the reply. ${HOW_TO_READ}`,
      )
    const errors: unknown[] = []
    const result = await read(reply, encoded, (_, error) => errors.push(error))
    for (const error of errors) throw error
    return result
  }

  /** As the handler itself, it can fail single items, and do without a reply that nobody reads. */
  async function deliver(items: readonly T[], context: BatchContext, use: DirectUse): Promise<unknown> {
    const encoded = encode(items)
    for (const [position, error] of encoded.unwritable) context.fail(position, error)
    if (encoded.items.length === 0) return items.map(() => undefined)
    if (!use.isResultRead && !check && !pick)
      return endpoint.postAndCheck(body.of(encoded), context, HOW_TO_READ)
    const reply = await endpoint.postAndRead(body.of(encoded), context)
    const results = await read(reply, encoded, context.fail)
    // A gap for each item that was left out keeps the other results in their callers' positions.
    if (Array.isArray(results))
      for (const position of encoded.unwritable.keys()) results.splice(position, 0, undefined)
    return results
  }

  return offerDirect(post, use => (items, context) => deliver(items, context, use))
}

/** A call from outside a batcher is a first attempt, with an id of its own. */
function completeContext(given: Partial<RequestContext> | undefined): RequestContext {
  return {
    id: given?.id ?? randomUuid(),
    attempt: given?.attempt ?? 1,
    signal: given?.signal ?? new AbortController().signal,
  }
}

/** Undefined where the reply lacks the path that `pick` follows, so that the error can show what the reply holds. */
function pickResults<R>(pick: (reply: R) => readonly unknown[], reply: R): readonly unknown[] | undefined {
  try {
    return pick(reply)
  } catch (error) {
    if (error instanceof TypeError) return undefined
    throw blameNoItemForMistake(error)
  }
}

/** A fault in `check` or `results` itself says nothing against the items, which the server has probably taken. */
function blameNoItemForMistake(error: unknown): unknown {
  const kinds = [TypeError, RangeError, ReferenceError, SyntaxError]
  const isMistake = kinds.some(kind => error instanceof kind) && Object(error).retryable === undefined
  return isMistake ? neverResend(error as Error) : error
}

export interface JsonBodyOptions<T> {
  /**
   * The body: one JSON array, or one line of JSON for each item.
   * @default 'json'
   */
  format?: 'json' | 'ndjson' | undefined
  /**
   * Makes the value to post from the items, such as `{ events: items }`. For NDJSON, it makes the array of lines.
   * @default items => items
   */
  wrap?: ((items: T[]) => unknown) | undefined
}

/** A batch as JSON. */
interface Encoded<T> {
  /** The items that JSON can hold, with the position of each in the batch, and its text. */
  items: T[]
  positions: number[]
  texts: string[]
  /** The errors of the others, by position. */
  unwritable: Map<number, Error>
}

function encode<T>(batch: readonly T[]): Encoded<T> {
  const encoded: Encoded<T> = { items: [], positions: [], texts: [], unwritable: new Map() }
  for (const [position, item] of batch.entries()) {
    try {
      encoded.texts.push(stringifyJson(item))
      encoded.items.push(item)
      encoded.positions.push(position)
    } catch (cause) {
      const message = `An item cannot be written as JSON: ${messageOf(cause)}`
      encoded.unwritable.set(position, nonRetryable(new TypeError(message, { cause })))
    }
  }
  return encoded
}

/** Makes request bodies in one format. */
class JsonBody<T> {
  readonly contentType: string

  readonly #isLines: boolean
  readonly #wrap: JsonBodyOptions<T>['wrap']

  constructor({ format = 'json', wrap }: JsonBodyOptions<T>) {
    if (format !== 'json' && format !== 'ndjson') invalid('format', "'json' or 'ndjson'", format)
    this.#isLines = format === 'ndjson'
    this.contentType = this.#isLines ? 'application/x-ndjson' : 'application/json'
    this.#wrap = wrap === undefined ? undefined : callback('wrap', wrap)
  }

  async of({ items, texts }: Encoded<T>): Promise<string> {
    if (!this.#wrap) return this.#isLines ? toLines(texts) : `[${texts.join(',')}]`
    // A copy, so that sorting it cannot change the positions that `check` goes by.
    const wrapped = await this.#wrap(items.slice())
    if (wrapped === undefined || wrapped === null) throw misuse('wrap returned nothing to post')
    if (!this.#isLines) return stringifyJson(wrapped)
    if (!Array.isArray(wrapped)) throw misuse("With the format 'ndjson', wrap must return an array of lines")
    return toLines(wrapped.map(line => stringifyJson(line)))
  }
}

const toLines = (texts: string[]): string => texts.map(text => `${text}\n`).join('')

const misuse = (message: string): Error =>
  nonRetryable(Object.assign(new TypeError(message), { bisect: false }))

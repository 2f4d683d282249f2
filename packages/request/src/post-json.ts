import type { BatchContext } from '@batch/core'
import {
  type DirectUse,
  final,
  invalid,
  messageOf,
  offerDirect,
  parseJson,
  stringifyJson,
} from '@batch/core/internal'
import { Endpoint, type Reply } from './endpoint.js'

export interface PostJsonInit extends Omit<RequestInit, 'body'> {
  /** The body: one JSON array (the default), or one line of JSON for each item. */
  format?: 'json' | 'ndjson'
}

interface Format {
  contentType: string
  /** Makes the body from each item's JSON. */
  join(texts: string[]): string
}

const FORMATS: Record<'json' | 'ndjson', Format> = {
  json: { contentType: 'application/json', join: texts => `[${texts.join(',')}]` },
  ndjson: { contentType: 'application/x-ndjson', join: texts => texts.map(text => `${text}\n`).join('') },
}

/** A handler that posts each batch with `fetch`, and resolves to the parsed response. */
export function postJson<T = unknown, R = unknown[]>(
  url: string | URL,
  init: PostJsonInit = {},
): (items: readonly T[], context?: Pick<BatchContext, 'signal'>) => Promise<R> {
  const { format = 'json', ...rest } = init
  if (format !== 'json' && format !== 'ndjson') invalid('format', "'json' or 'ndjson'", format)
  const { contentType, join } = FORMATS[format]
  const endpoint = new Endpoint(url, rest, contentType)

  /** All or nothing, since the caller may read the reply by position, in ways that cannot be known here. */
  async function post(items: readonly T[], context?: Pick<BatchContext, 'signal'>): Promise<R> {
    const { texts, unwritable } = encode(items)
    for (const error of unwritable.values()) throw error
    return parse(await endpoint.send(join(texts), context?.signal)) as R
  }

  /** As the handler itself, it can leave out an item, and do without a reply that nobody reads. */
  async function deliver(items: readonly T[], context: BatchContext, use: DirectUse): Promise<unknown> {
    const { texts, unwritable } = encode(items)
    for (const [position, error] of unwritable) context.fail(position, error)
    if (texts.length === 0) return items.map(() => undefined)
    const reply = await endpoint.send(join(texts), context.signal, use.isResultRead)
    if (!use.isResultRead) return undefined
    const results = parse(reply)
    // A gap for each item that was left out keeps the other results in their callers' positions.
    if (Array.isArray(results))
      for (const position of unwritable.keys()) results.splice(position, 0, undefined)
    return results
  }

  return offerDirect(post, use => (items, context) => deliver(items, context, use))
}

/** The JSON of the items that have any, and the errors of the others by position. */
function encode(items: readonly unknown[]): { texts: string[]; unwritable: Map<number, Error> } {
  const texts: string[] = []
  const unwritable = new Map<number, Error>()
  for (const [position, item] of items.entries()) {
    try {
      texts.push(stringifyJson(item))
    } catch (cause) {
      const message = `An item cannot be written as JSON: ${messageOf(cause)}`
      unwritable.set(position, final(new TypeError(message, { cause })))
    }
  }
  return { texts, unwritable }
}

/** JSON, or an array for NDJSON. The batch has arrived, so any other whole body is no reason to fail it. */
function parse({ text, type, broken }: Reply): unknown {
  if (broken) throw broken
  try {
    if (!/ndjson|jsonl/.test(type ?? '')) return parseJson(text)
    return text.split('\n').flatMap(line => (line.trim() ? [parseJson(line)] : []))
  } catch {
    return text || undefined
  }
}

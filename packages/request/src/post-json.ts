import { unescape as unescapeUrl } from 'node:querystring'
import type { BatchContext } from '@batch/core'
import { final, invalid } from '@batch/core/internal'
import { redactor } from './redact.js'

export interface PostJsonInit extends Omit<RequestInit, 'body'> {
  /** The body: one JSON array (the default), or one line of JSON for each item. */
  format?: 'json' | 'ndjson'
}

/** The server has answered with a status other than 2xx. */
export class HttpError extends Error {
  override readonly name = 'HttpError'
  readonly status: number
  /** The start of the response body, without the request's credentials. */
  readonly body: string
  /** True for 408, 429 and 5xx. */
  readonly retryable: boolean
  /** Milliseconds, from a `Retry-After` header. */
  readonly retryAfter: number | undefined

  constructor(request: string, response: Pick<Response, 'status' | 'headers'>, body: string) {
    const { status, headers } = response
    super(`${request} answered ${status}${body && `: ${body}`}`)
    this.status = status
    this.body = body
    this.retryable = status === 408 || status === 429 || status >= 500
    this.retryAfter = this.retryable ? toDelay(headers.get('retry-after') ?? '') : undefined
  }
}

const BODY_SHOWN = 500
/** More is read than is shown, so that a credential which the cut would halve is still recognised. */
const BODY_READ = 16 * 1024

function toDelay(header: string): number | undefined {
  if (/^\d+(\.\d+)?$/.test(header)) return Number(header) * 1000
  // An HTTP date is in GMT, though the oldest of its forms does not say so.
  const date = /^[a-z]{3}/i.test(header)
    ? Date.parse(header.endsWith('GMT') ? header : `${header} GMT`)
    : Number.NaN
  return Number.isNaN(date) ? undefined : Math.max(date - Date.now(), 0)
}

async function startOfBody({ body }: Response): Promise<string> {
  const decoder = new TextDecoder()
  let text = ''
  try {
    // Leaving the loop cancels the rest, which frees the connection.
    for await (const chunk of body ?? []) {
      text += decoder.decode(chunk, { stream: true })
      if (text.length >= BODY_READ) break
    }
  } catch {
    // The status is the news. A body that breaks off must not hide it.
  }
  return text
}

/** JSON, or an array for NDJSON. The batch has arrived, so any other body is no reason to fail it. */
function parseBody(text: string, type: string | null): unknown {
  try {
    if (!/ndjson|jsonl/.test(type ?? '')) return JSON.parse(text)
    return text.split('\n').flatMap(line => (line.trim() ? [JSON.parse(line)] : []))
  } catch {
    return text || undefined
  }
}

function encode(items: readonly unknown[], format: PostJsonInit['format']): string {
  try {
    return format === 'ndjson'
      ? items.map(item => `${JSON.stringify(item) ?? null}\n`).join('')
      : JSON.stringify(items)
  } catch (cause) {
    const error = new TypeError(`An item cannot be written as JSON: ${(cause as Error).message}`, { cause })
    throw final(error)
  }
}

// The errors of `URL`, `Headers` and `fetch` quote what they were given, credentials and all.
function prepare(url: string | URL, init: PostJsonInit): { target: URL; headers: Headers } {
  const target = URL.canParse(`${url}`) ? new URL(url) : undefined
  if (!target || !/^https?:$/.test(target.protocol)) throw new TypeError('url must be an http or https URL')
  let headers: Headers
  try {
    headers = new Headers(init.headers)
  } catch {
    throw new TypeError('headers must be valid HTTP header names and values')
  }
  if ((target.username || target.password) && !headers.has('authorization')) {
    const login = `${unescapeUrl(target.username)}:${unescapeUrl(target.password)}`
    headers.set('authorization', `Basic ${Buffer.from(login).toString('base64')}`)
  }
  target.username = ''
  target.password = ''
  if (!headers.has('content-type')) {
    headers.set('content-type', init.format === 'ndjson' ? 'application/x-ndjson' : 'application/json')
  }
  return { target, headers }
}

/** A handler that posts each batch with `fetch`, and resolves to the parsed response. */
export function postJson<T = unknown, R = unknown[]>(
  url: string | URL,
  init: PostJsonInit = {},
): (items: readonly T[], context?: Pick<BatchContext, 'signal'>) => Promise<R> {
  const { format = 'json', method = 'POST', ...rest } = init
  if (format !== 'json' && format !== 'ndjson') invalid('format', "'json' or 'ndjson'", format)
  const { target, headers } = prepare(url, init)
  const redact = redactor(target, headers)
  // A webhook's path is its secret.
  const request = `${method} ${target.origin}`

  return async (items, context) => {
    const body = encode(items, format)
    const signal = AbortSignal.any([context?.signal ?? [], init.signal ?? []].flat())
    let response: Response
    try {
      // Following a 301 or 302 would turn the request into a GET, and its 200 would pass for a delivery.
      response = await fetch(target, { redirect: 'manual', ...rest, method, headers, body, signal })
      if (response.ok) return parseBody(await response.text(), response.headers.get('content-type')) as R
    } catch (error) {
      signal.throwIfAborted()
      const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException
      throw Object.assign(new Error(`${request} failed: ${redact(message || `${code}`)}`), {
        code,
        retryable: true,
      })
    }
    throw new HttpError(request, response, redact(await startOfBody(response)).slice(0, BODY_SHOWN))
  }
}

import { joinSignals, messageOf } from '@batch/core/internal'
import { HttpError } from './http-error.js'
import { redactor } from './redact.js'

/** A 2xx answer. */
export interface Reply {
  text: string
  type: string | null
  /** Set if the body broke off. The server has taken the request all the same. */
  broken?: Error
}

const BODY_SHOWN = 500
/** More is read than is shown, so that a credential which the cut would halve is still recognised. */
const BODY_READ = 16 * 1024
/** Milliseconds for an error's body, and for one that is read only to free its connection. */
const WAIT_FOR_ERROR = 1000
const WAIT_FOR_UNREAD = 50

/** A URL that takes request bodies. Its errors say whether to retry and to bisect, and hold no credentials. */
export class Endpoint {
  readonly #url: URL
  readonly #init: RequestInit
  /** What errors call the request. It has no path, since a webhook's path is its secret. */
  readonly #name: string
  readonly #redact: (text: string) => string

  constructor(url: string | URL, init: RequestInit, contentType: string) {
    this.#url = toUrl(url)
    const headers = toHeaders(init.headers)
    moveLogin(this.#url, headers)
    if (!headers.has('content-type')) headers.set('content-type', contentType)
    // Following a 301 or 302 would turn the request into a GET, and its 200 would pass for a delivery.
    this.#init = { ...init, headers, method: init.method ?? 'POST', redirect: init.redirect ?? 'manual' }
    this.#name = `${this.#init.method} ${this.#url.origin}`
    this.#redact = redactor(this.#url, headers)
  }

  async send(body: BodyInit, attemptSignal: AbortSignal | undefined, isReplyRead = true): Promise<Reply> {
    const { signal, release } = joinSignals(attemptSignal, this.#init.signal)
    // In a listener, since an attempt that times out ends with the signal's reason before `fetch` rejects.
    signal.addEventListener('abort', () => blameNoItemForTimeout(signal.reason))
    try {
      const response = await fetch(this.#url, { ...this.#init, body, signal }).catch(error => {
        signal.throwIfAborted()
        throw this.#networkError('failed', error)
      })
      if (response.ok && isReplyRead) return await this.#read(response, signal)
      if (response.ok) return { text: await startOfBody(response, WAIT_FOR_UNREAD), type: null }
      throw new HttpError(
        this.#name,
        response,
        this.#redact(await startOfBody(response, WAIT_FOR_ERROR)).slice(0, BODY_SHOWN),
      )
    } finally {
      release()
    }
  }

  async #read(response: Response, signal: AbortSignal): Promise<Reply> {
    const type = response.headers.get('content-type')
    try {
      return { text: await response.text(), type }
    } catch (error) {
      signal.throwIfAborted()
      const broken = this.#networkError(
        `failed: it answered ${response.status}, but the reply broke off`,
        error,
      )
      return { text: '', type, broken }
    }
  }

  #networkError(what: string, error: unknown): Error {
    const cause = Object(error).cause ?? error
    const { code } = Object(cause)
    const message = `${this.#name} ${what}: ${this.#redact(messageOf(cause) || `${code}`)}`
    return Object.assign(new Error(message), { code, retryable: true, bisect: false })
  }
}

function blameNoItemForTimeout(reason: unknown): void {
  if (reason instanceof DOMException && reason.name === 'TimeoutError') Reflect.set(reason, 'bisect', false)
}

// The errors of `URL` and `Headers` quote what they were given, credentials and all, so these two have their own.
function toUrl(given: string | URL): URL {
  // On a web page, a path is enough.
  const page = /^\.{0,2}\//.test(`${given}`) ? globalThis.location?.href : undefined
  const url = URL.canParse(`${given}`, page) ? new URL(given, page) : undefined
  if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError('url must be an http or https URL')
  return url
}

function toHeaders(given: HeadersInit | undefined): Headers {
  try {
    if (!given || Symbol.iterator in given) return new Headers(given ?? {})
    // `Headers` would send the word "undefined".
    return new Headers(Object.entries(given).filter(([, value]) => value !== undefined && value !== null))
  } catch {
    throw new TypeError('headers must be valid HTTP header names and values')
  }
}

/** `fetch` refuses a login in the URL, so it goes as a header. */
function moveLogin(url: URL, headers: Headers): void {
  if ((url.username || url.password) && !headers.has('authorization')) {
    const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16))
    const login = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, toByte)
    headers.set('authorization', `Basic ${btoa(login)}`)
  }
  url.username = ''
  url.password = ''
}

/** Gives up after `patience` milliseconds, since a body that stalls must not hide the status. */
async function startOfBody({ body }: Response, patience: number): Promise<string> {
  if (!body) return ''
  const reader = body.getReader()
  const decoder = new TextDecoder()
  const timer = setTimeout(() => reader.cancel().catch(() => {}), patience)
  let text = ''
  try {
    while (text.length < BODY_READ) {
      const { done, value } = await reader.read()
      if (done) break
      text += decoder.decode(value, { stream: true })
    }
    // This frees the connection.
    await reader.cancel()
  } catch {
    // The status is the news. A body that breaks off must not hide it.
  }
  clearTimeout(timer)
  return text
}

import { flag, joinSignals, messageOf, nonRetryable } from '@batch/core/internal'
import { Address, type Credentials } from './credentials.js'
import { HttpError } from './http-error.js'
import {
  type Answer,
  type Body,
  type Reply,
  readIfReport,
  readStart,
  readWhole,
  reportsFailures,
} from './response.js'

/** The same as `HeadersInit`, a name that Node's types lack. */
type GivenHeaders = NonNullable<RequestInit['headers']>

export interface EndpointInit extends Omit<RequestInit, 'body' | 'headers'> {
  /**
   * As for `fetch`, or a function that gives them. It is called for each attempt, so it can renew a token.
   * @default only `Content-Type`, and `Authorization` if the URL has a login
   */
  headers?: GivenHeaders | (() => GivenHeaders | PromiseLike<GivenHeaders>)
  /**
   * Compresses the body, and says so in `Content-Encoding`. `bytes` still counts the items as they are.
   * @default false
   */
  gzip?: boolean
}

interface EndpointSetup {
  /** Unless the headers name another. */
  contentType: string
  transport?: Transport
  /** Keeps the URL's whole path out of errors too, for errors that go to a log. */
  strictRedaction?: boolean
}

type Content = Outgoing['body'] | Promise<Outgoing['body']>
type Redact = Credentials['redact']

const BODY_SHOWN = 500

/** A URL that takes request bodies. Its errors say whether to retry and to bisect, and hold no credentials. */
export class Endpoint {
  readonly #address: Address
  readonly #init: Omit<RequestInit, 'body' | 'headers'> & { method: string }
  readonly #contentType: string
  readonly #gzip: boolean
  readonly #transport: Transport
  readonly #credentials: () => Credentials | Promise<Credentials>

  constructor(url: string | URL, init: EndpointInit, setup: EndpointSetup) {
    const { contentType, transport = fetchTransport, strictRedaction = false } = setup
    const { headers, gzip, ...rest } = init
    this.#address = new Address(url, strictRedaction)
    this.#init = { ...rest, method: rest.method ?? 'POST' }
    this.#contentType = contentType
    this.#gzip = flag('gzip', gzip, false)
    this.#transport = transport
    if (typeof headers === 'function') this.#credentials = async () => this.#complete(await headers())
    else {
      const fixed = this.#complete(headers)
      this.#credentials = () => fixed
    }
  }

  /** What errors call the request. It has no path, since a webhook's path is its secret. */
  get name(): string {
    return `${this.#init.method} ${this.#address.url.origin}`
  }

  /** Resolves to the whole reply, for the caller to read. */
  postAndRead(body: Content, signal: AbortSignal | undefined): Promise<Reply> {
    return this.#send(body, signal, readWhole)
  }

  /** For a caller that reads no reply. If it reports failed items, this throws an error that ends with `howToRead`. */
  async postAndCheck(
    body: Content,
    signal: AbortSignal | undefined,
    howToRead: string,
  ): Promise<Pick<Reply, 'status'>> {
    const reply = await this.#send(body, signal, readIfReport)
    if (!reportsFailures(reply)) return reply
    const { status, text, redact } = reply
    const message = `${this.name} answered ${status}, but reports failed items, so the batch is not delivered. ${howToRead}`
    const shown = redact(text).slice(0, BODY_SHOWN)
    // Another attempt, whole or in halves, would repeat the items that were taken.
    const error = new Error(shown ? `${message}. The reply: ${shown}` : message)
    throw nonRetryable(Object.assign(error, { status, body: shown, bisect: false }))
  }

  #complete(given: HeadersInit | undefined): Credentials {
    const { headers, redact } = this.#address.credentials(given)
    if (!headers.has('content-type')) headers.set('content-type', this.#contentType)
    if (this.#gzip) headers.set('content-encoding', 'gzip')
    return { headers, redact }
  }

  async #send(
    content: Content,
    attemptSignal: AbortSignal | undefined,
    read: (answer: Answer) => Promise<Body>,
  ): Promise<Reply> {
    const { signal, release } = joinSignals(attemptSignal, this.#init.signal)
    // In a listener, since an attempt that times out ends with the signal's reason before the request rejects.
    signal.addEventListener('abort', () => blameNoItemForTimeout(signal.reason))
    try {
      const plain = await content
      const { headers, redact } = await this.#credentials()
      const body = this.#gzip ? await compress(plain) : plain
      const answer = await this.#transport(this.#address.url, { ...this.#init, headers, body, signal }).catch(
        error => {
          signal.throwIfAborted()
          throw this.#networkError('failed', error, redact)
        },
      )
      if (answer.status < 200 || answer.status > 299) throw await this.#httpError(answer, redact)
      const received = await read(answer)
      if (received.broken) signal.throwIfAborted()
      return this.#reply(answer, received, redact)
    } finally {
      release()
    }
  }

  async #httpError(answer: Answer, redact: Redact): Promise<HttpError> {
    const { text } = await readStart(answer)
    return new HttpError(this.name, answer, redact(text).slice(0, BODY_SHOWN))
  }

  #reply({ status, headers }: Answer, { text, broken }: Body, redact: Redact): Reply {
    const reply: Reply = { status, text, type: headers.get('content-type'), redact }
    if (broken)
      reply.broken = this.#networkError(
        `failed: it answered ${status}, but the reply broke off`,
        broken.error,
        redact,
      )
    return reply
  }

  #networkError(what: string, error: unknown, redact: Redact): Error {
    const cause = Object(error).cause ?? error
    const { code } = Object(cause)
    const message = `${this.name} ${what}: ${redact(messageOf(cause) || `${code}`)}`
    return Object.assign(new Error(message), { code, retryable: true, bisect: false, outage: true })
  }
}

async function compress(body: Outgoing['body']): Promise<Outgoing['body']> {
  const compressed = new Blob([body]).stream().pipeThrough(new CompressionStream('gzip'))
  return new Uint8Array(await new Response(compressed).arrayBuffer())
}

function blameNoItemForTimeout(reason: unknown): void {
  if (reason instanceof DOMException && reason.name === 'TimeoutError') Reflect.set(reason, 'bisect', false)
}

export interface Outgoing extends RequestInit {
  method: string
  headers: Headers
  body: string | Uint8Array<ArrayBuffer>
  signal: AbortSignal
}

/** Makes one request. It follows no redirect unless it is told to. */
export type Transport = (url: URL, request: Outgoing) => Promise<Answer>

const fetchTransport: Transport = async (url, request) => {
  // Following a 301 or 302 would turn the request into a GET, and its 200 would pass for a delivery.
  const { status, headers, body } = await fetch(url, { ...request, redirect: request.redirect ?? 'manual' })
  const reader = body?.getReader()
  return {
    status,
    headers,
    next: async () => (await reader?.read())?.value,
    cancel: () => void reader?.cancel().catch(() => {}),
  }
}

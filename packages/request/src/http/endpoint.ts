import type { BatchContext } from '@batch/core'
import { flag, joinSignals, messageOf, neverResend, nonRetryable, warnOnce } from '@batch/core/internal'
import { Address, type Credentials } from './credentials.js'
import { HttpError } from './http-error.js'
import {
  type Answer,
  type Body,
  isStillEncoded,
  type Reply,
  readIfReport,
  readStart,
  readWhole,
  reportsFailures,
} from './response.js'
import { bytesOf, fetchTransport, mayHideRefusal, type Outgoing, type Transport } from './transport.js'

/** The same as `HeadersInit`, a name that Node's types lack. */
type GivenHeaders = NonNullable<RequestInit['headers']>

/** What a request knows of the attempt that makes it. */
export type RequestContext = Pick<BatchContext, 'id' | 'attempt' | 'signal'>

export interface EndpointInit extends Omit<RequestInit, 'body' | 'headers'> {
  /**
   * As for `fetch`, or a function that gives them. It is called for each attempt, so it can renew a token, or send
   * `context.id` as an idempotency key.
   * @default only `Content-Type`, and `Authorization` if the URL has a login
   */
  headers?:
    | GivenHeaders
    | (() => GivenHeaders | PromiseLike<GivenHeaders>)
    | ((context: RequestContext) => GivenHeaders | PromiseLike<GivenHeaders>)
    | undefined
  /**
   * Compresses the body, and says so in `Content-Encoding`. `bytes` still counts the items as they are.
   * @default false
   */
  gzip?: boolean | undefined
}

interface EndpointSetup {
  /** Unless the headers name another. */
  contentType: string
  transport?: Transport
  /** Keeps the URL's whole path out of errors too, for errors that go to a log. */
  strictRedaction?: boolean
  /** Is told once of each kind of reply that could not be read. */
  warn?: (message: string) => void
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
  readonly #credentials: (context: RequestContext) => Credentials | Promise<Credentials>
  readonly #warn: (message: string) => void
  readonly #warnings = new Set<string>()

  constructor(url: string | URL, init: EndpointInit, setup: EndpointSetup) {
    const { contentType, transport = fetchTransport, strictRedaction = false, warn = warnOnce } = setup
    const { headers, gzip, ...rest } = init
    this.#address = new Address(url, strictRedaction)
    this.#init = { ...rest, method: rest.method ?? 'POST' }
    this.#contentType = contentType
    this.#gzip = flag('gzip', gzip, false)
    this.#transport = transport
    this.#warn = warn
    if (typeof headers === 'function')
      this.#credentials = async context => this.#complete(await headers(context))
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
  postAndRead(body: Content, context: RequestContext): Promise<Reply> {
    return this.#send(body, context, readWhole)
  }

  /** For a caller that reads no reply. If it reports failed items, this throws an error that ends with `howToRead`. */
  async postAndCheck(
    body: Content,
    context: RequestContext,
    howToRead: string,
  ): Promise<Pick<Reply, 'status'>> {
    const reply = await this.#send(body, context, readIfReport)
    if (!reportsFailures(reply)) {
      if (reply.isPartialReport)
        this.#warnOnce(
          `answered ${reply.status}, but its JSON reply did not arrive whole. Such a batch counts as delivered, though the rest may have reported failed items. ${howToRead}`,
        )
      return reply
    }
    const { status, text, redact } = reply
    const message = `${this.name} answered ${status}, but reports failed items, so the batch is not delivered. ${howToRead}`
    const shown = redact(text).trimStart().slice(0, BODY_SHOWN)
    // Another attempt, whole or in halves, would repeat the items that were taken.
    const error = new Error(shown ? `${message}. The reply: ${shown}` : message)
    throw neverResend(Object.assign(error, { status, body: shown }))
  }

  #complete(given: HeadersInit | undefined): Credentials {
    const { headers, redact } = this.#address.credentials(given)
    if (!headers.has('content-type')) headers.set('content-type', this.#contentType)
    if (this.#gzip) headers.set('content-encoding', 'gzip')
    return { headers, redact }
  }

  async #send(
    content: Content,
    context: RequestContext,
    read: (answer: Answer) => Promise<Body>,
  ): Promise<Reply> {
    const { signal, release } = joinSignals(context.signal, this.#init.signal)
    // In a listener, since an attempt that times out ends with the signal's reason before the request rejects.
    signal.addEventListener('abort', () => blameNoItemForTimeout(signal.reason))
    try {
      const plain = await content
      const { headers, redact } = await this.#credentials(context)
      const body = this.#gzip ? await compress(plain) : plain
      const request = { ...this.#init, headers, body, signal }
      const answer = await this.#transport(this.#address.url, request).catch(error => {
        signal.throwIfAborted()
        throw this.#unanswered(request, error, redact)
      })
      if (answer.status < 200 || answer.status > 299) throw await this.#httpError(answer, redact)
      const received = await read(answer)
      if (received.broken) signal.throwIfAborted()
      if (isStillEncoded(answer, received)) {
        const coding = redact(answer.headers.get('content-encoding') ?? '')
        this.#warnOnce(
          `answered with the Content-Encoding ${coding}, which cannot be read, so a report of failed items would go unnoticed. Have the server heed Accept-Encoding`,
        )
      }
      return this.#reply(answer, received, redact)
    } finally {
      release()
    }
  }

  async #httpError(answer: Answer, redact: Redact): Promise<HttpError> {
    const { text } = await readStart(answer)
    return new HttpError(this.name, answer, redact(text).slice(0, BODY_SHOWN))
  }

  #reply({ status, headers }: Answer, { text, broken, isPartialReport }: Body, redact: Redact): Reply {
    const reply: Reply = { status, headers, text, type: headers.get('content-type'), isPartialReport, redact }
    if (broken)
      reply.broken = this.#networkError(
        `failed: it answered ${status}, but the reply broke off`,
        broken.error,
        redact,
      )
    return reply
  }

  #unanswered(request: Outgoing, error: unknown, redact: Redact): Error {
    const cause = causeOf(error)
    if (messageOf(cause) === 'bad port') {
      const message = `${this.name} was not sent, since fetch blocks that port. Give the server another port`
      return nonRetryable(Object.assign(new Error(message), { bisect: false }))
    }
    const what = mayHideRefusal(cause, request)
      ? `failed with a body of ${bytesOf(request).length} bytes, which may be more than the server takes`
      : 'failed'
    return Object.assign(this.#networkError(what, error, redact), { neverArrived: isFailureToConnect(cause) })
  }

  #warnOnce(what: string): void {
    if (!this.#warnings.has(what)) this.#warn(`${this.name} ${what}`)
    this.#warnings.add(what)
  }

  #networkError(what: string, error: unknown, redact: Redact): Error {
    const cause = causeOf(error)
    const { code } = Object(cause)
    const message = `${this.name} ${what}: ${redact(messageOf(cause) || `${code}`)}`
    return Object.assign(new Error(message), { code, retryable: true, bisect: false, outage: true })
  }
}

/** `fetch` wraps what went wrong. */
const causeOf = (error: unknown): unknown => Object(error).cause ?? error

function isFailureToConnect(error: unknown): boolean {
  // A host with several addresses has an error for each.
  if (error instanceof AggregateError) return error.errors.every(isFailureToConnect)
  const { code, syscall } = Object(error)
  return syscall === 'getaddrinfo' || syscall === 'connect' || code === 'UND_ERR_CONNECT_TIMEOUT'
}

async function compress(body: Outgoing['body']): Promise<Outgoing['body']> {
  const compressed = new Blob([body]).stream().pipeThrough(new CompressionStream('gzip'))
  return new Uint8Array(await new Response(compressed).arrayBuffer())
}

function blameNoItemForTimeout(reason: unknown): void {
  if (reason instanceof DOMException && reason.name === 'TimeoutError') Reflect.set(reason, 'bisect', false)
}

import type { Agent, ClientRequest, IncomingMessage, OutgoingHttpHeaders, RequestOptions } from 'node:http'
import { pipeline, type Readable } from 'node:stream'
import { urlToHttpOptions } from 'node:url'
import { createBrotliDecompress, createUnzip } from 'node:zlib'
import type { Answer, Outgoing, Transport } from '@batch/request/internal'
import { say } from '../../process/say.js'
import type { ProxyAgents } from './proxy.js'

/** `node:http` or `node:https`. */
interface Protocol {
  Agent: typeof Agent
  request(options: RequestOptions): ClientRequest
}

/** Milliseconds. Many servers close an idle connection after five seconds, and a firewall may drop one unannounced. */
const LONGEST_IDLE = 4000
/** Milliseconds. A connection that breaks later than this was alive, and the server has worked on the request. */
const ROUND_TRIP = 2000
/** Bytes. A smaller body is written in one go, so a refusal cannot cut it short. */
const LONG_UPLOAD = 64 * 1024

/** Requests to one URL over connections that are kept open, at a fraction of what `fetch` costs for each. */
export class KeepAlive {
  readonly #protocol: Protocol
  readonly #proxy: ProxyAgents | undefined
  readonly #agent: Agent
  #hasResent = false

  constructor(protocol: Protocol, proxy?: ProxyAgents) {
    this.#proxy = proxy
    this.#protocol = protocol
    const options = { keepAlive: true, timeout: LONGEST_IDLE }
    this.#agent = proxy?.newAgent(options) ?? new protocol.Agent(options)
  }

  readonly transport: Transport = async (url, outgoing) => {
    outgoing.signal.throwIfAborted()
    const options = toOptions(url, outgoing)
    const began = performance.now()
    const request = this.#protocol.request({ ...options, agent: this.#agent })
    try {
      return await exchange(request, outgoing)
    } catch (error) {
      // The server may have closed the connection just as the request set out.
      const wasStale = request.reusedSocket && isReset(error) && performance.now() - began < ROUND_TRIP
      const mayHideRefusal = isReset(error) && outgoing.body.length > LONG_UPLOAD
      const refusal = mayHideRefusal ? await earlyRefusal(this.#freshRequest(options), outgoing) : undefined
      if (refusal) return refusal
      if (!wasStale || outgoing.signal.aborted) throw error
      this.#noteResending()
      return exchange(this.#freshRequest(options), outgoing)
    }
  }

  close(): void {
    this.#agent.destroy()
    this.#proxy?.close()
  }

  #freshRequest(options: RequestOptions): ClientRequest {
    return this.#protocol.request({ ...options, agent: this.#proxy?.newAgent({}) ?? false })
  }

  #noteResending(): void {
    if (!this.#hasResent)
      say('the server closed a kept connection without an answer; such a batch goes once more on a new one')
    this.#hasResent = true
  }
}

function toOptions(url: URL, { method, headers, body }: Outgoing): RequestOptions {
  const { protocol, hostname, port, path } = urlToHttpOptions(url)
  const plain: OutgoingHttpHeaders = {
    ...Object.fromEntries(headers),
    'accept-encoding': 'gzip, br',
    // Node would give a DELETE no length.
    'content-length': Buffer.byteLength(body),
  }
  return { protocol, hostname, port, path, method, headers: plain }
}

const isReset = (error: unknown): boolean => ['ECONNRESET', 'EPIPE'].includes(Object(error).code)

/**
 * Node loses the answer of a server that refuses a body by its length and hangs up, as many do with a 413. So this
 * announces the same body and sends none of it, which can repeat no line.
 */
function earlyRefusal(request: ClientRequest, { body, signal }: Outgoing): Promise<Answer | undefined> {
  return new Promise(resolve => {
    const giveUp = (): void => void request.destroy()
    const timer = setTimeout(giveUp, ROUND_TRIP)
    signal.addEventListener('abort', giveUp)
    request.on('error', giveUp)
    request.on('close', () => {
      clearTimeout(timer)
      resolve(undefined)
    })
    request.on('response', (response: IncomingMessage) => {
      const answer = new BufferedResponse(response)
      if (answer.status > 299) resolve(answer)
      response.on('end', giveUp)
    })
    request.setHeader('content-length', Buffer.byteLength(body)).flushHeaders()
  })
}

/** A server may answer before it has the whole body. A refusal holds at once, but a yes only when all has been sent. */
function exchange(request: ClientRequest, { body, signal }: Outgoing): Promise<Answer> {
  return new Promise((resolve, reject) => {
    let answer: Answer | undefined
    let isSent = false
    const abort = (): void => {
      request.destroy(signal.reason)
      // A request that still waits for a proxy's tunnel has no socket, and reports nothing.
      reject(signal.reason)
    }
    signal.addEventListener('abort', abort)
    request.on('error', reject)
    request.on('close', () => {
      signal.removeEventListener('abort', abort)
      if (!answer || !isSent) reject(new Error('the connection closed before the exchange was over'))
    })
    request.on('response', (response: IncomingMessage) => {
      answer = new BufferedResponse(response)
      if (isSent || answer.status > 299) resolve(answer)
      if (!isSent && answer.status > 299) response.on('end', () => request.destroy())
    })
    request.end(body, () => {
      // Node calls back after a write that has failed, too.
      isSent = !request.socket?.errored
      if (answer && isSent) resolve(answer)
    })
  })
}

function decompressed(response: IncomingMessage): Readable {
  const coding = response.headers['content-encoding'] ?? ''
  if (/gzip|deflate/i.test(coding)) return pipeline(response, createUnzip(), () => {})
  return /^br$/i.test(coding) ? pipeline(response, createBrotliDecompress(), () => {}) : response
}

/** A response of `node:http`. Its body is taken as it comes, or a server that echoes would stall the upload. */
class BufferedResponse implements Answer {
  readonly status: number
  readonly headers: Answer['headers']

  readonly #body: Readable
  readonly #pieces: Buffer[] = []
  #ending: 'whole' | 'cancelled' | Error | undefined
  #wake: (() => void) | undefined

  constructor(response: IncomingMessage) {
    this.status = response.statusCode ?? 0
    this.headers = { get: name => response.headers[name]?.toString() ?? null }
    this.#body = decompressed(response)
    this.#body.on('data', (piece: Buffer) => {
      this.#pieces.push(piece)
      this.#wake?.()
    })
    this.#body.on('end', () => this.#end('whole'))
    this.#body.on('error', error => this.#end(error))
  }

  async next(): Promise<Uint8Array | undefined> {
    if (!this.#pieces.length && !this.#ending) await new Promise<void>(wake => (this.#wake = wake))
    if (!this.#pieces.length && this.#ending instanceof Error) throw this.#ending
    return this.#pieces.shift()
  }

  cancel(): void {
    this.#end('cancelled')
    this.#body.destroy()
  }

  #end(ending: 'whole' | 'cancelled' | Error): void {
    this.#ending ??= ending
    this.#wake?.()
  }
}

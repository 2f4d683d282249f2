import type { BatchContext } from '@batch/core'
import type * as request from '@batch/request/internal'
import type { Flags } from '../../flags/table.js'
import type { Reading } from '../../input/reading.js'
import { EXIT, Fatal, usageError } from '../../process/exit.js'
import { oneLine, say } from '../../process/say.js'
import { bulkFormat } from '../../records/bulk.js'
import type { Invocation } from '../../records/format.js'
import { countOf, nameLines, recordsOf, type Span } from '../../records/span.js'
import { Output } from '../output.js'
import { Printer } from '../printer.js'
import type { Target } from '../target.js'
import { contentTypeFor, requestHeaders } from './headers.js'
import { KeepAlive } from './keep-alive.js'
import { adviseOnProxy, proxyAgents } from './proxy.js'
import { asString, onlyText, readResults } from './results.js'

/** The target for `--post`, and the reading that it needs. Throws for a bad URL or header. */
export async function openPost(flags: Flags, reading: Reading): Promise<[Reading, Target]> {
  const { post = '', gzip, proxy, method = 'POST' } = flags
  if (!/^https?:\/\//i.test(post) || !URL.canParse(post))
    throw usageError('--post takes a valid URL that starts with http:// or https://')
  const url = new URL(post)
  const headers = requestHeaders(flags)
  const library = await import('@batch/request/internal')
  const connections = new KeepAlive(
    await (url.protocol === 'https:' ? import('node:https') : import('node:http')),
    proxy === undefined ? undefined : await proxyAgents(proxy, url),
  )
  const setup = {
    contentType: contentTypeFor(flags),
    transport: connections.transport,
    strictRedaction: true,
    warn: say,
  }
  const target = new PostTarget(
    flags,
    new library.Endpoint(url, { headers, gzip, method }, setup),
    connections,
    library,
  )
  if (flags.results && !flags.json && !flags.jsonl) return [onlyText(reading), target]
  return [flags.reply ? { ...reading, format: bulkFormat(reading.format) } : reading, target]
}

type Body = Buffer<ArrayBuffer>
type RequestError = Error & {
  status?: number
  code?: string
  type?: string
  retryable?: boolean
  outage?: boolean
  isOvertaken?: boolean
}

const HOW_TO_READ =
  'Some of its lines may have been taken. To learn which, use --results or --reply elasticsearch, or in place of --post a command that reads the reply'

/** Sends each batch as the body of a request. */
class PostTarget implements Target {
  readonly output: Output | undefined

  readonly #flags: Flags
  readonly #endpoint: request.Endpoint
  readonly #connections: KeepAlive
  readonly #library: typeof request
  readonly #printer = new Printer()
  readonly #notes = new RetryNotes()
  /** For each batch on its way, the HTTP status of its last attempt. */
  readonly #statuses = new Map<number, number | undefined>()

  constructor(flags: Flags, endpoint: request.Endpoint, connections: KeepAlive, library: typeof request) {
    this.#flags = flags
    this.#endpoint = endpoint
    this.#connections = connections
    this.#library = library
    this.output = flags.results && !flags.dryRun ? new Output(flags) : undefined
  }

  async send(
    { stdin = [], records }: Invocation,
    lines: readonly Span[],
    context: BatchContext,
  ): Promise<void> {
    // A copy, since the input's buffers are used again while a request that was given up may still be writing.
    const body = Buffer.concat(stdin)
    if (this.#flags.dryRun) return this.#printer.print([[this.#describe(body, lines)], []])
    if (this.#flags.verbose) await this.#printer.print([[], [this.#describe(body, lines)]])
    this.#statuses.delete(context.index)
    try {
      if (this.#flags.reply) await this.#postAndRead(body, countOf(lines), context)
      else if (this.output) await this.#postForResults(body, lines.flatMap(recordsOf), records?.(), context)
      else await this.#postAndCheck(body, context)
    } catch (thrown) {
      const error = this.#reword(thrown as RequestError)
      if (error.status) this.#statuses.set(context.index, error.status)
      if (this.#goesAgain(error, context)) this.#notes.failed(error)
      throw error
    }
  }

  statusOf(index: number): number | null {
    return this.#statuses.get(index) ?? null
  }

  finish(index: number, acknowledge: () => unknown): unknown {
    this.#statuses.delete(index)
    return acknowledge()
  }

  close(): void {
    this.#connections.close()
  }

  async #postAndCheck(body: Body, context: BatchContext): Promise<void> {
    const { status } = await this.#endpoint.postAndCheck(body, context, HOW_TO_READ)
    this.#statuses.set(context.index, status)
    this.#notes.delivered()
  }

  async #postAndRead(body: Body, count: number, context: BatchContext): Promise<void> {
    const reply = await this.#endpoint.postAndRead(body, context)
    this.#statuses.set(context.index, reply.status)
    const failures = this.#library.bulkFailures(reply, count)
    if (failures.size === count) this.#stopForDeadIndex([...failures.values()], context)
    for (const [position, error] of failures) {
      error.message = oneLine(error.message)
      context.fail(position, keepOrder(error))
    }
    const passing = [...failures.values()].find(error => this.#goesAgain(error, context))
    if (passing) this.#notes.failed(passing)
    else if (failures.size < count) this.#notes.delivered()
  }

  /** `json` has the records as JSON, if they are sent so. */
  async #postForResults(
    body: Body,
    records: Span[],
    json: string[] | undefined,
    context: BatchContext,
  ): Promise<void> {
    const { results = '.', delimiter } = this.#flags
    const inputs = json ?? records.map(record => asString(record, delimiter))
    const reply = await this.#endpoint.postAndRead(body, context)
    this.#statuses.set(context.index, reply.status)
    const outcomes = readResults(this.#library, reply, results, inputs)
    this.#notes.delivered()
    for (const [position, outcome] of outcomes.entries()) {
      if (typeof outcome === 'string')
        this.output?.add(context, records[position] as Span, [Buffer.from(outcome)])
      else context.fail(position, Object.assign(outcome, { message: oneLine(outcome.message) }))
    }
  }

  /** Where the index takes no action at all, the rest of the input would only follow these lines into `--failed`. */
  #stopForDeadIndex(errors: RequestError[], context: BatchContext): void {
    // A block for a full disk comes as a 429.
    const isLasting = (error: RequestError): boolean =>
      !!error.outage &&
      (!error.retryable || (error.type === 'cluster_block_exception' && !this.#goesAgain(error, context)))
    if (this.#flags.waitOut !== undefined || !errors.every(isLasting)) return
    throw new Fatal(
      EXIT.failed,
      `stopping, since the index takes no line (--wait-out would wait for it): ${errors[0]?.message}`,
    )
  }

  /** Whether it spends a retry. Of a wait for an outage, the report tells. */
  #goesAgain({ retryable, outage }: RequestError, { attempt, signal }: BatchContext): boolean {
    if (outage && this.#flags.waitOut !== undefined) return false
    const isInterrupted = signal.aborted && !isTimeout(signal.reason)
    return retryable !== false && attempt <= (this.#flags.retries ?? 0) && !isInterrupted
  }

  #reword(error: RequestError): RequestError {
    const advice = adviceFor(error) || adviseOnProxy(error, this.#flags.proxy)
    if (!isTimeout(error)) return Object.assign(error, { message: oneLine(error.message) + advice })
    const message = `${this.#endpoint.name} timed out after ${(this.#flags.timeout ?? 0) / 1000}s (see --timeout)`
    return Object.assign(new Error(message), { name: error.name, bisect: false })
  }

  #describe(body: Body, lines: readonly Span[]): Buffer {
    const size = `${body.length} bytes${this.#flags.gzip ? ' before gzip' : ''}`
    return Buffer.from(`${this.#endpoint.name}  # ${nameLines(lines)}, ${size}\n`)
  }
}

const isTimeout = (error: Error): boolean => error.name === 'TimeoutError'

/** Sent again, an action would undo a later one that has been applied. */
function keepOrder(error: RequestError): RequestError {
  if (!error.isOvertaken || !error.retryable) return error
  const message = `${error.message}; not sent again, since a later action on its document was applied`
  return Object.assign(error, { message, retryable: false })
}

/** What the user can do about a failed request, where the error leaves that open. */
function adviceFor({ status = 0, code = '' }: { status?: number; code?: string }): string {
  if (status >= 300 && status < 400) return ' (redirects are not followed; give --post the final URL)'
  if (code === 'EPIPE') return ' (the server hung up during the upload; if it limits bodies, set --bytes)'
  if (code === 'EPROTO') return ' (the server may speak only http)'
  if (/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(code))
    return ' (to trust a private authority, name its certificate in NODE_EXTRA_CA_CERTS)'
  return ''
}

/** Milliseconds between two notes of trouble. */
const QUIET = 30_000

/** Tells of attempts that will be repeated, so that an outage is seen and yet does not flood stderr. */
class RetryNotes {
  #notedAt = -Infinity
  /** Attempts that have failed since the last note. */
  #unnoted = 0
  #isRecoveryAwaited = false

  failed({ message, retryAfter }: Error & { retryAfter?: number }): void {
    const now = performance.now()
    if (now - this.#notedAt < QUIET) return void this.#unnoted++
    const wait = retryAfter ? ` after a Retry-After of ${Math.ceil(retryAfter / 1000)}s` : ''
    const others = this.#unnoted ? ` (${this.#unnoted + 1} failed attempts since the last note)` : ''
    say(`will retry${wait}${others}: ${message}`)
    this.#notedAt = now
    this.#unnoted = 0
    this.#isRecoveryAwaited = true
  }

  delivered(): void {
    if (this.#isRecoveryAwaited) say('the server takes batches again')
    this.#isRecoveryAwaited = false
  }
}

// A `_bulk` endpoint, written from the specification of the API that Elasticsearch and OpenSearch share.
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'

type Document = Record<string, unknown>

interface BulkAction {
  name: string
  index: string
  id: string | undefined
  /** The line after the action's, which a `delete` lacks. */
  source: string | undefined
}

interface BulkRequest {
  url: URL
  headers: IncomingHttpHeaders
  body: string
}

interface Outcome {
  status: number
  result?: string
  error?: { type: string; reason: string }
}

export const refusal = (status: number, type: string, reason = 'refused'): Outcome => ({
  status,
  error: { type, reason },
})

export class BulkStandIn {
  readonly requests: BulkRequest[] = []
  /** As `http.max_content_length`. */
  mostBytes: number = 6 * 1024 * 1024
  /** May answer a request in the server's place, or have it carried out and its connection dropped. */
  onRequest: (request: BulkRequest) => Outcome | 'drop' | undefined = () => undefined
  /** May answer one action in the server's place. */
  onAction: (action: BulkAction) => Outcome | undefined = () => undefined

  readonly #indices = new Map<string, Map<string, Document>>()
  readonly #server: Server = createServer(async (request, response) => {
    const answer = await this.#answer(request).catch(error =>
      refusal(400, 'illegal_argument_exception', error.message),
    )
    if (answer === 'drop') response.destroy()
    else {
      response.writeHead('status' in answer ? answer.status : 200, { 'content-type': 'application/json' })
      response.end(JSON.stringify(answer))
    }
  })

  /** Listens on loopback, and gives its URL. */
  async start(): Promise<string> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening')
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`
  }

  async stop(): Promise<void> {
    this.#server.close().closeAllConnections()
    await once(this.#server, 'close')
  }

  /** An index's documents by id. In every index, the field `n` is mapped as a number. */
  documents(index: string): Map<string, Document> {
    const documents = this.#indices.get(index) ?? new Map()
    this.#indices.set(index, documents)
    return documents
  }

  async #answer(incoming: IncomingMessage): Promise<Outcome | 'drop' | { errors: boolean; items: object[] }> {
    const { headers } = incoming
    const bytes = await buffer(incoming)
    const body = `${headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes}`
    const request = { url: new URL(incoming.url ?? '', 'http://127.0.0.1'), headers, body }
    this.requests.push(request)
    const verdict = this.onRequest(request)
    if (typeof verdict === 'object') return verdict
    if (bytes.length > this.mostBytes) return { status: 413 }
    if (!/^application\/(x-nd)?json/.test(headers['content-type'] ?? '')) return { status: 406 }
    const [last, index = ''] = request.url.pathname.split('/').reverse()
    if (last !== '_bulk') return { status: 405 }

    let errors = false
    const items = parseActions(body, decodeURIComponent(index)).map(action => {
      const id = action.id ?? randomUUID()
      const outcome = this.onAction(action) ?? this.#apply(action, id)
      errors ||= !!outcome.error
      return { [action.name]: { _index: action.index, _id: id, ...outcome } }
    })
    return verdict ?? { errors, items }
  }

  #apply({ name, index, source }: BulkAction, id: string): Outcome {
    const documents = this.documents(index)
    const stored = documents.get(id)
    if (name === 'delete')
      return documents.delete(id) ? { status: 200, result: 'deleted' } : { status: 404, result: 'not_found' }
    if (name === 'create' && stored)
      return refusal(409, 'version_conflict_engine_exception', `[${id}]: document already exists`)
    if (name === 'update' && !stored)
      return refusal(404, 'document_missing_exception', `[${id}]: document missing`)
    const given = parseObject(source)
    if (!given) return refusal(400, 'mapper_parsing_exception', 'failed to parse')
    const document: Document = name === 'update' ? { ...stored, ...Object(given.doc) } : given
    if (Number.isNaN(Number(document.n ?? 0)))
      return refusal(400, 'mapper_parsing_exception', 'failed to parse field [n] of type [long]')
    documents.set(id, document)
    return stored ? { status: 200, result: 'updated' } : { status: 201, result: 'created' }
  }
}

/** Throws for what makes the server refuse the whole request. */
function parseActions(body: string, defaultIndex: string): BulkAction[] {
  if (!body.endsWith('\n')) throw new Error('The bulk request must be terminated by a newline')
  const lines = body.slice(0, -1).split('\n')
  const actions: BulkAction[] = []
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at]?.trim()) continue
    const [name = '', details] = Object.entries(parseObject(lines[at]) ?? {})[0] ?? []
    if (!['index', 'create', 'update', 'delete'].includes(name))
      throw new Error(`Malformed action/metadata line [${at + 1}]`)
    const { _index: index = defaultIndex, _id } = Object(details)
    const id = _id === undefined ? undefined : `${_id}`
    if (!index) throw new Error('index is missing')
    if (id === '' || Buffer.byteLength(id ?? '') > 512) throw new Error('id must be 1 to 512 bytes long')
    actions.push({ name, index, id, source: name === 'delete' ? undefined : lines[++at] })
  }
  return actions
}

function parseObject(line = ''): Document | undefined {
  try {
    return /^\s*\{/.test(line) ? JSON.parse(line) : undefined
  } catch {
    return undefined
  }
}

import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { PassThrough } from 'node:stream'
import { Fatal } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import { toOutput } from '../output.js'
import type { Script } from '../script.js'
import { Refusal, tooLarge } from './admit.js'

const TEXT = 'text/plain; charset=utf-8'
/** How long a client may go on sending after its answer. To cut it off at once could lose that answer. */
const GRACE = 5000

/** A stream of its own, since a run that ends early destroys its source, and the request is the connection. */
function bodyOf(request: IncomingMessage, maxBody: number): PassThrough {
  const body = new PassThrough()
  let size = 0
  request.on('data', chunk => {
    size += chunk.length
    if (size > maxBody) body.destroy(tooLarge(maxBody))
  })
  return request.pipe(body)
}

/** Streams the body through the script. Rejects, with the response still open, if the run fails. */
export async function answer(
  script: Script,
  request: IncomingMessage,
  response: ServerResponse,
  { maxBody, onFailure }: { maxBody: number; onFailure(failures: StepFailure[]): void },
): Promise<void> {
  const gone = new AbortController()
  const { signal } = gone
  response.on('close', () => gone.abort(new Refusal(499, 'the client has gone away')))
  if (request.headers.expect) response.writeContinue()
  let failed = 0
  const items = script.run(bodyOf(request, maxBody), {
    signal,
    onFailure(failures) {
      failed += failures.length
      onFailure(failures)
    },
  })

  // The status waits for the first output, so that an early failure can still have its own.
  const begin = (): unknown =>
    response.headersSent ||
    response.writeHead(200, {
      'content-type': script.meta.contentType ?? TEXT,
      'x-content-type-options': 'nosniff',
      trailer: 'batch-failures',
    })
  for await (const chunk of toOutput(items)) {
    begin()
    if (!response.write(chunk)) await once(response, 'drain', { signal }).catch(() => signal.throwIfAborted())
  }
  begin()
  response.addTrailers({ 'batch-failures': failed })
  finish(response)
}

/** Once output has gone out, all that can tell the client is a connection that breaks before the last chunk. */
export function refuse(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy()
  const { status, headers } =
    error instanceof Refusal ? error : { status: error instanceof Fatal ? 500 : 422, headers: {} }
  const body = Buffer.from(`${messageOf(error)}\n`)
  response.writeHead(status, { ...headers, 'content-type': TEXT, 'content-length': body.length }).write(body)
  finish(response)
}

/** Ends the response, and discards what is left of the request. */
function finish(response: ServerResponse): void {
  const request = response.req.unpipe().resume()
  // Without keep-alive the end closes the connection, so it has to wait.
  if (request.complete || response.shouldKeepAlive) response.end()
  else request.on('end', () => response.end())
  if (!request.complete) setTimeout(() => request.complete || request.socket.destroy(), GRACE).unref()
}

import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { Fatal } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import type { Compiled } from '../compile.js'
import { toOutput, toScript } from '../script.js'
import { RequestError } from './admit.js'
import { Body } from './body.js'

const TEXT = 'text/plain; charset=utf-8'
/** How long a client may go on sending after its answer. To cut it off at once could lose that answer. */
const GRACE = 5000
/** How long a client may leave the answer unread before it is taken for one that sends its whole body first. */
const READ_AHEAD_AFTER = 250

type Log = (failures: StepFailure[]) => void

interface AnswerOptions {
  maxBody: number
  onFailure: Log
  onLeftOut: Log | undefined
}

/** Streams the body through the script. Rejects, with the response still open, if the run fails. */
export async function answer(
  compiled: Compiled,
  request: IncomingMessage,
  response: ServerResponse,
  { maxBody, onFailure, onLeftOut }: AnswerOptions,
): Promise<void> {
  const gone = new AbortController()
  const { signal } = gone
  response.on('close', () => gone.abort(new RequestError(499, 'the client has gone away')))
  if (request.headers.expect) response.writeContinue()
  const body = request.pipe(new Body(maxBody))
  // A run that waits for the client to read would not notice.
  body.on('error', error => error instanceof RequestError && response.headersSent && gone.abort(error))
  response.on('close', () => body.destroy())
  let failed = 0
  const counting = (log: Log | undefined) => (failures: StepFailure[]) => {
    failed += failures.length
    log?.(failures)
  }
  const script = toScript(compiled, { onLeftOut: counting(onLeftOut) })
  const items = script.run(body, { signal, onFailure: counting(onFailure) })

  async function drained(): Promise<void> {
    const timer = setTimeout(() => body.readAhead(), READ_AHEAD_AFTER)
    await once(response, 'drain', { signal }).catch(() => {})
    clearTimeout(timer)
    signal.throwIfAborted()
  }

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
    if (!response.write(chunk)) await drained()
  }
  begin()
  response.addTrailers({ 'batch-failures': failed })
  finish(response)
}

/** Once output has gone out, all that can tell the client is a connection that breaks before the last chunk. */
export function refuse(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy()
  const { status, headers } =
    error instanceof RequestError ? error : { status: error instanceof Fatal ? 500 : 422, headers: {} }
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

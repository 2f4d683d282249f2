import { lookup } from 'node:dns/promises'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { EXIT, exitForSignal, ioError, Signals, say, usageError } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { CompileContext } from '../compile.js'
import { admit, isLoopback, RequestError } from '../http/admit.js'
import { answer, refuse } from '../http/answer.js'
import { failureLog } from './failures.js'
import { loadFolder } from './folder.js'
import type { CommonFlags } from './run-file.js'

interface ServeFlags extends CommonFlags {
  host: string
  port: number
  token?: string
  maxBody: number
  maxRequests: number
  idleTimeout: number
}

export async function serve(dir: string, flags: ServeFlags, context: CompileContext): Promise<number> {
  const { host, port, maxBody, maxRequests } = flags
  const token = flags.token || process.env.BATCH_SCRIPT_TOKEN || undefined
  const cannotListen = (error: unknown): never => {
    throw ioError(`listen on ${host}:${port}`, error)
  }
  if (port > 65_535) throw usageError(`--port takes 0 to 65535, got ${port}`)
  // An empty host would mean every address.
  const { address } = host ? await lookup(host).catch(cannotListen) : { address: '::' }
  if (!token && !isLoopback(address))
    throw usageError(`'${host}' is not loopback, so it needs a token: set BATCH_SCRIPT_TOKEN or --token`)
  const find = loadFolder(dir, context)
  if (flags.check) return EXIT.ok
  const log = failureLog(flags.failed)
  // `[validate]` has told stderr already.
  const options = { maxBody, onFailure: log, onLeftOut: flags.failed === undefined ? undefined : log }
  let running = 0

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const compiled = find(admit(request, token, maxBody))
      if (!compiled) throw new RequestError(404, 'There is no such script')
      if (running >= maxRequests) throw new RequestError(503, 'The server is busy', { 'retry-after': '1' })
      running++
      await answer(compiled, request, response, options).finally(() => running--)
    } catch (error) {
      if (response.headersSent || !(error instanceof RequestError))
        say(`${JSON.stringify(request.url)}: ${messageOf(error)}`)
      refuse(response, error)
    }
    if (signals.first) setImmediate(() => server.closeIdleConnections())
  }

  // A body may stream for as long as it likes, provided that it moves.
  const server = createServer({ requestTimeout: 0, headersTimeout: 60_000 }, handle).on(
    'checkContinue',
    handle,
  )
  server.timeout = flags.idleTimeout < Infinity ? flags.idleTimeout : 0
  await once(server.listen(port, address), 'listening').catch(cannotListen)
  const signals = new Signals(() => server.close(), 'requests')
  signals.abort.addEventListener('abort', () => server.closeAllConnections())
  say(
    `listening on http://${address.includes(':') ? `[${address}]` : address}:${(server.address() as AddressInfo).port}`,
  )
  await once(server, 'close')
  signals.close()
  return exitForSignal(signals.first ?? 'SIGTERM')
}

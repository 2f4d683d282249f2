import { joinSignals } from '@batch/core/internal'
import { type Answer, readStart } from './response.js'

export interface Outgoing extends RequestInit {
  method: string
  headers: Headers
  body: string | Uint8Array<ArrayBuffer>
  signal: AbortSignal
}

/** Makes one request. It follows no redirect unless it is told to. */
export type Transport = (url: URL, request: Outgoing) => Promise<Answer>

/** Bytes. A smaller body is written in one go, so a refusal cannot cut it short. */
const LONG_UPLOAD = 64 * 1024
/** Milliseconds. A server that refuses a body by its length has said so by then. */
const REFUSAL_TIMEOUT = 2000

export const fetchTransport: Transport = async (url, request) => {
  try {
    // Following a 301 or 302 would turn the request into a GET, and its 200 would pass for a delivery.
    return toAnswer(await fetch(url, { ...request, redirect: request.redirect ?? 'manual' }))
  } catch (error) {
    const refusal = mayHideRefusal(Object(error).cause, request) && (await earlyRefusal(url, request))
    if (refusal) return refusal
    throw error
  }
}

/** Node loses the answer of a server that refuses a body by its length and hangs up, as many do with a 413. */
export function mayHideRefusal(error: unknown, { body }: Outgoing): boolean {
  return ['ECONNRESET', 'EPIPE'].includes(Object(error).code) && body.length > LONG_UPLOAD
}

export const bytesOf = ({ body }: Outgoing): Uint8Array =>
  typeof body === 'string' ? new TextEncoder().encode(body) : body

/**
 * Announces the same body and sends one byte of it, which can repeat no item. Without that byte, `fetch` would hold
 * back the headers. A page may not set `Content-Length`, but never comes here: its errors have no code.
 */
async function earlyRefusal(url: URL, request: Outgoing): Promise<Answer | undefined> {
  const bytes = bytesOf(request)
  const headers = new Headers(request.headers)
  headers.set('content-length', `${bytes.length}`)
  const body = new ReadableStream({ start: stream => stream.enqueue(bytes.slice(0, 1)) })
  const timeout = new AbortController()
  const timer = setTimeout(() => timeout.abort(), REFUSAL_TIMEOUT)
  const { signal, release } = joinSignals(request.signal, timeout.signal)
  const init = { ...request, headers, body, signal, duplex: 'half', redirect: 'manual' } as const
  try {
    const response = await fetch(url, init)
    if (response.status < 400) return undefined
    const { text } = await readStart(toAnswer(response))
    return toAnswer(new Response(text, response))
  } catch {
    return undefined
  } finally {
    clearTimeout(timer)
    // The upload would never end by itself.
    timeout.abort()
    release()
  }
}

function toAnswer({ status, headers, body }: Response): Answer {
  const reader = body?.getReader()
  return {
    status,
    headers,
    next: async () => (await reader?.read())?.value,
    cancel: () => void reader?.cancel().catch(() => {}),
  }
}

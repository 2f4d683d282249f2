/** A response whose body is still to be read. */
export interface Answer {
  status: number
  headers: Pick<Headers, 'get'>
  /** The next piece of the body, or nothing at its end. Rejects if the body breaks off. */
  next(): Promise<Uint8Array | undefined>
  /** Gives up the rest of the body. A `next` that is waiting then gets nothing. */
  cancel(): void
}

export interface Outgoing extends RequestInit {
  method: string
  headers: Headers
  body: string | Uint8Array<ArrayBuffer>
  signal: AbortSignal
}

/** Makes one request. It follows no redirect unless it is told to. */
export type Transport = (url: URL, request: Outgoing) => Promise<Answer>

export const byFetch: Transport = async (url, request) => {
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

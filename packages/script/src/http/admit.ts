import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** A request that is turned down, with its HTTP status. */
export class RequestError extends Error {
  readonly status: number
  readonly headers: Record<string, string>

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message)
    this.status = status
    this.headers = headers
  }
}

export const tooLarge = (maxBody: number): RequestError =>
  new RequestError(413, `The body is over ${maxBody} bytes`)

export const isLoopback = (host: string): boolean => /^(localhost|::1|\[::1\]|127(\.\d+){3})$/i.test(host)

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** Checks all that can be known before the body, and gives the name of the script that is asked for. */
export function admit(
  { headers, method, httpVersion, url = '' }: IncomingMessage,
  token: string | undefined,
  maxBody: number,
): string {
  // Without chunks, an answer that is cut short looks whole.
  if (httpVersion !== '1.1') throw new RequestError(505, 'HTTP/1.1 is needed')
  if (token) {
    const [, given = ''] = /^Bearer +(.*)$/i.exec(headers.authorization ?? '') ?? []
    if (!timingSafeEqual(digest(given), digest(token)))
      throw new RequestError(401, 'A valid token is needed', { 'www-authenticate': 'Bearer' })
  } else if (headers.origin || !isLoopback(headers.host?.replace(/:\d+$/, '') ?? '')) {
    // Any web page can make a browser post to loopback.
    throw new RequestError(403, 'Without a token, requests from web pages or for other hosts are refused')
  }
  if (method !== 'POST') throw new RequestError(405, "POST to a script's name", { allow: 'POST' })
  if (Number(headers['content-length']) > maxBody) throw tooLarge(maxBody)
  try {
    return decodeURIComponent(url.replace(/^\/|\?.*/g, ''))
  } catch {
    throw new RequestError(400, 'The path is not valid')
  }
}

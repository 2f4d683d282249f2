import { say } from '../../process/say.js'
import type { HeaderList } from './headers.js'

/** Makes what a server has said fit for stderr: one line, with nothing for a terminal to obey, and no secret. */
export function cleaner(url: URL, headers: HeaderList): (text: string) => string {
  // The endpoint blanks the other credentials, and of a path only the long parts.
  const foreignValues = headers.map(([, value]) => value).filter(value => /[\x80-\xff]/.test(value))
  const secrets = foreignValues.map(value => Buffer.from(value, 'latin1').toString())
  const path = url.pathname.replace(/[^\w]/g, '\\$&')
  // The path `/api` is no secret where it is part of `https://api.example.org`, `</api>` or `/apiary`.
  const paths = new RegExp(`(?<!:/|<)${path}(?!\\B\\w)(\\?[^\\s"'<\\]]*)?`, 'g')
  return text => {
    const pathless = url.pathname === '/' ? text : text.replace(paths, '/***')
    return secrets
      .reduce((clean, secret) => clean.replaceAll(secret, '***'), pathless)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
  }
}

/** What the user can do about a failed request, where the error leaves that open. */
export function adviceFor({ status = 0, code = '' }: { status?: number; code?: string }): string {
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
export class RetryNotes {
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

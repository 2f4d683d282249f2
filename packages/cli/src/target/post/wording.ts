import { say } from '../../process/say.js'

/** Makes what a server has said fit for stderr: one line, with nothing for a terminal to obey. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim()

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

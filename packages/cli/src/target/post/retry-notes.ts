import { say } from '../../report/say.js'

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

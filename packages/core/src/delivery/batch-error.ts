import { shareIdentity } from '../support/identity.js'

/** The work has stopped. Every accepted item that has no other outcome is in `failed` or `unsent`. */
export class BatchError<T = unknown> extends Error {
  override readonly name = 'BatchError'
  /** Items that finally failed and that `onFailure` did not take, and those in flight at an abort. */
  declare readonly failed: T[]
  /** Items that were waiting for an attempt, the first or a retry. */
  declare readonly unsent: T[]

  constructor(cause: unknown, failed: T[], unsent: T[]) {
    // Not every object can be turned into text, and a throw here would leave every caller waiting.
    const said = (cause as Error | undefined)?.message ?? cause
    const why = Object(said) === said ? 'see cause' : String(said)
    super(`Batching stopped with ${failed.length} failed and ${unsent.length} unsent: ${why}`, { cause })
    this.failed = failed
    this.unsent = unsent
  }
}

shareIdentity(BatchError, 'BatchError')

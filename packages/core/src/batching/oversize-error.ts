import { shareIdentity } from '../support/identity.js'

/** One item is too big for any batch. It was not accepted. */
export class OversizeError extends Error {
  override readonly name = 'OversizeError'
  declare readonly item: unknown
  /** The size of a batch holding this item alone, `overhead` included. */
  declare readonly bytes: number
  declare readonly limit: number

  constructor(item: unknown, bytes: number, limit: number) {
    super(`An item must be ${limit} bytes or less, got ${bytes}; see the oversize option`)
    this.item = item
    this.bytes = bytes
    this.limit = limit
  }
}

shareIdentity(OversizeError, 'OversizeError')

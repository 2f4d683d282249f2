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
    defineUnprinted(this, 'failed', failed)
    defineUnprinted(this, 'unsent', unsent)
  }
}

shareIdentity(BatchError, 'BatchError')

/** One item is too big for any batch. It was not accepted. */
export class OversizeError extends Error {
  override readonly name = 'OversizeError'
  declare readonly item: unknown
  /** The size of a batch holding this item alone, `overhead` included. */
  declare readonly bytes: number
  declare readonly limit: number

  constructor(item: unknown, bytes: number, limit: number) {
    super(`An item must be ${limit} bytes or less, got ${bytes}; see the oversize option`)
    defineUnprinted(this, 'item', item)
    this.bytes = bytes
    this.limit = limit
  }
}

shareIdentity(OversizeError, 'OversizeError')

/** Items may be personal data. Node prints no getter's value, even for an uncaught error, while JSON and spreading read it. */
function defineUnprinted(error: Error, name: string, value: unknown): void {
  Object.defineProperty(error, name, {
    enumerable: true,
    configurable: true,
    get: () => value,
    set: given => (value = given),
  })
}

/** Marks an error as one that another attempt would only repeat. */
export const nonRetryable = <E extends Error>(error: E): E => Object.assign(error, { retryable: false })

const NEVER_RESEND = Symbol.for('@batch never resend')

/** Marks an error that came after the sink had done its work. No test of the user's sends those items again. */
export function neverResend<E extends Error>(error: E): E {
  Object.assign(error, { retryable: false, bisect: false })
  return Object.defineProperty(error, NEVER_RESEND, { value: true })
}

export const mayResend = (error: unknown): boolean => !(NEVER_RESEND in Object(error))

export const messageOf = (error: unknown): string => String(Object(error).message ?? error)

/**
 * Makes `instanceof` true across copies of a class. A program that both imports and requires a package has two.
 * A subclass keeps the ordinary test.
 */
export function shareIdentity(type: abstract new (...args: never[]) => unknown, name: string): void {
  const brand = Symbol.for(`@batch ${name}`)
  Object.defineProperty(type.prototype, brand, { value: true })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: typeof type, value: unknown): boolean {
      return this === type ? brand in Object(value) : Function[Symbol.hasInstance].call(this, value)
    },
  })
}

import type { Handler } from './handler.js'

/** Shared by the ES and CommonJS copies. */
const DIRECT = Symbol.for('@batch direct handler')

/** What is known of a handler's use when no function of the user's stands between it and the delivery. */
export interface DirectUse {
  /** Whether anybody reads what the handler returns. */
  isResultRead: boolean
}

/** Gives a handler a form for direct use, in which it can trust that `fail` counts positions in the items it got. */
export function offerDirect<H extends object>(handler: H, make: (use: DirectUse) => Handler<never>): H {
  return Object.defineProperty(handler, DIRECT, { value: make })
}

/** The handler's form for direct use, or else the handler. */
export function direct<T>(handler: Handler<T>, use: DirectUse): Handler<T> {
  return Object(handler)[DIRECT]?.(use) ?? handler
}

import type { Limits } from './batching/limits.js'
import type { DeliveryOptions } from './delivery/settings.js'

/** The options of everything that calls a handler. */
export interface BatcherOptions<T> extends Omit<Limits<T>, 'size'>, DeliveryOptions<T> {
  /**
   * Most items in a batch. Default 100 when no limit is given, else 100,000; `Infinity` lifts it. `'auto'` looks for
   * the size that delivers the most items a second.
   */
  size?: number | 'auto'
  /** The most that `size: 'auto'` may choose. Default 10,000. */
  maxSize?: number
}

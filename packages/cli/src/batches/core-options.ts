import type { BatcherOptions } from '@batch/core'
import type { CommandFlags, LimitFlags } from '../flags/table.js'
import type { Span } from '../input/span.js'
import { Fatal } from '../report/exit.js'

/** The flags that are core's options under another spelling. */
export function toOptions(flags: LimitFlags & Partial<CommandFlags>): BatcherOptions<Span> {
  const { size, bytes, every, idle, concurrency, timeout, retries, retryDelay } = flags
  return {
    // A format's own limits are not the user's, and must not lift the default size.
    size: size ?? ((bytes ?? every ?? idle) === undefined ? 100 : undefined),
    bytes,
    every,
    idle,
    concurrency,
    timeout,
    retry: { retries, delay: retryDelay },
    bisect: flags.bisect && (error => !(error instanceof Fatal)),
  }
}

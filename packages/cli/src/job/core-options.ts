import type { BatcherOptions } from '@batch/core'
import { DEFAULT_SIZE, type JobFlags, type LimitFlags } from '../flags/table.js'
import { Fatal } from '../process/exit.js'
import type { Span } from '../records/span.js'

/** The flags that are core's options under another spelling. */
export function toOptions(flags: LimitFlags & Partial<JobFlags>): BatcherOptions<Span> {
  const { size, maxSize, bytes, every, idle, concurrency, maxConcurrency, timeout, retries, retryDelay } =
    flags
  return {
    // A format's own limits are not the user's, and must not lift the default size.
    size: size ?? ((bytes ?? every ?? idle) === undefined ? DEFAULT_SIZE : undefined),
    maxSize,
    bytes,
    // This only bounds memory, so a longer row is no failure.
    ...(flags.into && bytes === undefined && { bytes: '8MiB', oversize: 'alone' }),
    every,
    idle,
    concurrency,
    maxConcurrency,
    timeout,
    retry: { retries, delay: retryDelay },
    waitOut: flags.waitOut,
    bisect: flags.bisect && (error => !(error instanceof Fatal) && Object(error).bisect !== false),
  }
}

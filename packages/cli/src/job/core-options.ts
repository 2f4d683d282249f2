import type { BatcherOptions } from '@batch/core'
import { DEFAULT_SIZE, type JobFlags, type LimitFlags } from '../flags/table.js'
import { Fatal } from '../process/exit.js'
import type { Span } from '../records/span.js'

/** The flags that are core's options under another spelling. */
export function toOptions(flags: LimitFlags & Partial<JobFlags>): BatcherOptions<Span> {
  const { size, maxSize, bytes, every, idle, concurrency, maxConcurrency, timeout, retries, retryDelay } =
    flags
  const defaultBytes = (flags.follow && '1MB') || (flags.into && '8MiB')
  return {
    // A format's own limits are not the user's, and must not lift the default size.
    size: size ?? ((bytes ?? every ?? idle) === undefined ? DEFAULT_SIZE : undefined),
    maxSize,
    bytes,
    // The user has not asked for this limit, so a longer record is no failure.
    ...(defaultBytes && bytes === undefined && { bytes: defaultBytes, oversize: 'alone' }),
    every,
    idle,
    maxKeys: flags.maxKeys,
    concurrency,
    maxConcurrency,
    timeout,
    retry: { retries, delay: retryDelay },
    waitOut: flags.waitOut,
    bisect: flags.bisect && (error => !(error instanceof Fatal) && Object(error).bisect !== false),
  }
}

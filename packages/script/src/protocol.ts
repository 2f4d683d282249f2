// How [dispatch] and the workers talk.
import type { BatchQueue } from '@batch/queue'
import type { ErrorMode } from './run.js'

export const DEFAULT_QUEUE = 'scripts'

/** The key of each queued batch. It is stored, so it may only grow. */
export interface JobKey {
  /** A name in the worker's own folder. */
  script: string
  errors: ErrorMode | undefined
}

/** What a worker answers. It is stored too. */
export interface JobResult {
  outputs: unknown[]
  /** `collected` where the script went on after it. */
  failures: { item: unknown; message: string; step: string; collected?: boolean }[]
  /** What `[validate]` has left out as a filter. */
  leftOut?: { item: unknown; message: string; step: string }[]
}

export async function openQueue(
  name: string,
  redis: string | undefined,
): Promise<BatchQueue<unknown, JobResult>> {
  const { batchQueue } = await import('@batch/queue').catch(cause => {
    if (!/MODULE_NOT_FOUND/.test(cause?.code)) throw cause
    throw new Error('dispatch needs the package @batch/queue, which is not installed', { cause })
  })
  return batchQueue(name, { redis })
}

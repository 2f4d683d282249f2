import type { BatchContext, Duration, Handler } from '@batch/core'
import { callback, checkOptions, count, direct, invalid, toMilliseconds } from '@batch/core/internal'
import { exportFailed, type FailedBatch, type ListedBatch, listFailed, retryFailed } from './failed.js'
import { toStored } from './job.js'
import { Producer } from './producer.js'
import { Store } from './store.js'
import { BatchWorker, type QueueWorker, type WorkOptions } from './worker.js'

export interface QueueOptions {
  /** A `redis://` or `rediss://` URL. Default: `REDIS_URL`, else the server on this machine. */
  redis?: string | undefined
  /** Enqueueing waits while this many batches are waiting or delayed. Default 1,000. */
  maxDepth?: number | undefined
  /** How long calls wait for a Redis that has gone away, before they fail. Default 10 s. */
  reconnectFor?: Duration | undefined
}

/** Counts of batches. */
export interface QueueStatus {
  waiting: number
  /** Waiting for a retry. */
  delayed: number
  active: number
  failed: number
}

/** `enqueue` and `call` are handlers, and need no binding. */
export interface BatchQueue<T, R> extends AsyncDisposable {
  /** Makes one job of the items. Resolves once Redis has it. */
  readonly enqueue: (items: readonly T[], context?: Partial<BatchContext> | number) => Promise<void>
  /** Enqueues, and resolves with what a worker's handler returns. */
  readonly call: (items: readonly T[], context?: Partial<BatchContext> | number) => Promise<R>
  work(handler: Handler<T, R>, options?: WorkOptions<T>): QueueWorker<T>
  status(): Promise<QueueStatus>
  /** The failed batches, oldest first, with each item's reason. It removes none. */
  listFailed(): AsyncIterable<ListedBatch<T>>
  /** Enqueues what is left of the failed batches again. Resolves with their number. */
  retryFailed(): Promise<number>
  /** Hands over each failed batch, and removes it once `take` has resolved. Resolves with their number. */
  exportFailed(take: (batch: FailedBatch<T>) => unknown): Promise<number>
  /** Lets this queue's workers finish their batches, and disconnects. Flush whatever enqueues first. */
  close(): Promise<void>
}

const ALIASES = { redis: ['connection', 'url', 'redisUrl'], maxDepth: ['maxPending', 'maxQueueSize'] }

export function connect(name: string, options: QueueOptions): [Store, Producer] {
  checkOptions(options, ALIASES, ['redis', 'maxDepth', 'reconnectFor'])
  const maxDepth = count('maxDepth', options.maxDepth ?? 1000)
  const store = new Store(name, options.redis, toMilliseconds('reconnectFor', options.reconnectFor ?? '10s'))
  return [store, new Producer(store, maxDepth)]
}

/** Opens a named queue of batches. Its connection keeps the process alive until `close`. */
export function batchQueue<T, R = unknown>(name: string, options: QueueOptions = {}): BatchQueue<T, R> {
  const [store, producer] = connect(name, options)
  const workers = new Set<QueueWorker>()
  const checked = (items: readonly T[]): readonly T[] =>
    Array.isArray(items) && items.length ? items : invalid('items', 'an array of one or more', items)

  async function close(): Promise<void> {
    await Promise.allSettled(Array.from(workers, worker => worker.close()))
    producer.close()
    store.close()
  }

  return {
    async enqueue(items, context) {
      await producer.add(toStored(checked(items), context), Object(context))
    },
    call: async (items, context) =>
      (await producer.call(toStored(checked(items), context), Object(context))) as R,
    work(handler, workOptions = {}) {
      callback('handler', handler)
      const forCalls = direct(handler, { isResultRead: true })
      const forEnqueued = direct(handler, { isResultRead: false })
      const worker = new BatchWorker(
        store,
        { handler: (items, context, { reply }) => (reply ? forCalls : forEnqueued)(items as T[], context) },
        workOptions as WorkOptions,
      )
      workers.add(worker)
      return worker as QueueWorker<T>
    },
    status: () => store.counts(),
    listFailed: () => listFailed(store) as AsyncIterable<ListedBatch<T>>,
    retryFailed: () => retryFailed(store),
    exportFailed: take => exportFailed(store, batch => take(batch as FailedBatch<T>)),
    close,
    [Symbol.asyncDispose]: close,
  }
}

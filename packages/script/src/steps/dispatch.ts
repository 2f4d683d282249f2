import { type Flow, flow } from '@batch/flow'
import type { BatchQueue } from '@batch/queue'
import { duration, optional, required, text, whole } from '../params.js'
import { type ErrorMode, report } from '../run.js'
import { type Step, step } from './step.js'

export const DEFAULT_QUEUE = 'scripts'

/** The key of each queued batch. It is stored, so it may only grow. */
export interface Order {
  /** A name in the worker's own folder. */
  script: string
  errors: ErrorMode | undefined
}

/** What a worker answers. It is stored too. */
export interface Answer {
  outputs: unknown[]
  failures: { item: unknown; message: string; step: string }[]
}

export async function openQueue(
  name: string,
  redis: string | undefined,
): Promise<BatchQueue<unknown, Answer>> {
  const { batchQueue } = await import('@batch/queue').catch(cause => {
    if (!/MODULE_NOT_FOUND/.test(cause?.code)) throw cause
    throw new Error('dispatch needs the package @batch/queue, which is not installed', { cause })
  })
  return batchQueue(name, { redis })
}

/** Not a generator, which could not be left while it waits for a worker. */
function closing<T>(source: Flow<T>, close: () => Promise<void>): AsyncIterable<T> {
  const inner = source[Symbol.asyncIterator]()
  async function finish(): Promise<IteratorResult<T>> {
    await inner.return?.().finally(close)
    return { done: true, value: undefined }
  }
  const next = (): Promise<IteratorResult<T>> =>
    inner.next().then(
      result => (result.done ? finish() : result),
      error => close().then(() => Promise.reject(error)),
    )
  return { [Symbol.asyncIterator]: () => ({ next, return: finish }) }
}

export const dispatch: Step = step(
  "Runs a script of the workers' folder on batches of the items, through Redis",
  {
    file: required(text),
    queue: optional(text, DEFAULT_QUEUE),
    redis: optional(text),
    length: optional(whole(1), 100),
    every: optional(duration, 1000),
    concurrency: optional(whole(1), 8),
  },
  ({ file, queue: name, redis, length, every, concurrency }) =>
    (items, scope) => {
      const key: Order = { script: file, errors: scope.errors }

      async function* outputsOf({ outputs, failures }: Answer): AsyncGenerator<unknown[]> {
        yield outputs
        if (failures.length)
          await report(
            scope,
            failures.map(({ message, ...rest }) => ({ ...rest, error: new Error(message) })),
          )
      }

      async function answers(batches: Flow<unknown[]>): Promise<AsyncIterable<unknown[]>> {
        const queue = await openQueue(name, redis)
        // Trouble with Redis or a worker is no fault of an item's.
        const onFailure = ([failure]: { error: unknown }[]): never => scope.run.halt(failure?.error)
        const call = (batch: unknown[]): Promise<Answer> => queue.call(batch, { key })
        return closing(
          flow(batches, { onFailure }).map(call, { concurrency }).flatMap(outputsOf),
          queue.close,
        )
      }

      return items
        .batch({ size: length, every })
        .through(batches => flow.concat<unknown[]>(index => (index ? undefined : answers(batches))))
        .unbatch()
    },
)

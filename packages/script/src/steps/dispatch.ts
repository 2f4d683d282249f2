import { once } from 'node:events'
import type { Writable } from 'node:stream'
import type { BatchError, BatcherOptions } from '@batch/core'
import { type Flow, flow, type StepFailure } from '@batch/flow'
import { requestStream } from '@batch/request'
import { duration, optional, required, text, tunable, whole } from '../params.js'
import { DEFAULT_QUEUE, type JobKey, type JobResult, openQueue } from '../protocol.js'
import { report } from '../run.js'
import { type Step, step } from './step.js'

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

const toFailure = ({ item, message, step }: JobResult['failures'][number]): StepFailure => ({
  item,
  step,
  error: new Error(message),
})

export const dispatch: Step = step(
  "Runs a script of the workers' folder on batches of the items, through Redis; length is size",
  {
    file: required(text),
    queue: optional(text, DEFAULT_QUEUE),
    redis: optional(text),
    length: optional(tunable, 100),
    size: optional(tunable),
    maxSize: optional(whole(1)),
    every: optional(duration, 1000),
    concurrency: optional(tunable, 8),
    maxConcurrency: optional(whole(1)),
  },
  ({ file, queue: name, redis, length, size = length, ...sending }) =>
    (items, scope) => {
      const key: JobKey = { script: file, errors: scope.errors }

      async function* outputsOf({ outputs, failures, leftOut = [] }: JobResult): AsyncGenerator<unknown[]> {
        yield outputs
        scope.run.leaveOut(leftOut.map(toFailure))
        const those = (wanted: boolean): StepFailure[] =>
          failures.filter(({ collected = false }) => collected === wanted).map(toFailure)
        const [collected, others] = [those(true), those(false)]
        if (collected.length) await scope.run.collect(collected)
        if (others.length) await report(scope, others)
      }

      async function outputs(source: Flow<unknown>): Promise<AsyncIterable<unknown[]>> {
        const queue = await openQueue(name, redis)
        // Trouble with Redis or a worker is no fault of an item's.
        const halt = (error: unknown): never => scope.run.halt(error)
        const call = (batch: unknown[]): Promise<JobResult> => queue.call(batch, { key })
        const answers = answersTo(source, call, halt, { ...sending, size })
        return closing(
          flow(answers, { onFailure: ([failure]) => halt(failure?.error) })
            .compact()
            .flatMap(outputsOf),
          queue.close,
        )
      }

      return items
        .through(source => flow.concat<unknown[]>(index => (index ? undefined : outputs(source))))
        .unbatch()
    },
)

type Sending = Pick<BatcherOptions<unknown>, 'size' | 'maxSize' | 'every' | 'concurrency' | 'maxConcurrency'>

/** A stream cannot carry `null`. */
type Boxed = [item: unknown]

async function feed(items: AsyncIterable<unknown>, stream: Writable): Promise<void> {
  for await (const item of items) if (!stream.write([item])) await once(stream, 'drain')
}

/**
 * Gives each batch's answer, in the order of the items. The answer stands in the place of its batch's first item, and
 * `undefined` in that of each other. If the items fail, those before that are answered first. `halt` gets
 * what a call has thrown, once the answers before that are out.
 */
function answersTo(
  items: AsyncIterable<unknown>,
  call: (batch: unknown[]) => Promise<JobResult>,
  halt: (error: unknown) => never,
  sending: Sending,
): AsyncIterable<JobResult | undefined> {
  const stream = requestStream(async (batch: Boxed[]) => {
    const answer = await call(batch.map(([item]) => item))
    return batch.map((_, at) => (at ? undefined : answer))
  }, sending)
  let failure: [error: unknown] | undefined
  feed(items, stream)
    .catch(error => (failure = [error]))
    .then(() => stream.end())

  const answers = flow<JobResult | undefined>(stream)[Symbol.asyncIterator]()
  const next = (): Promise<IteratorResult<JobResult | undefined>> =>
    answers.next().then(
      result => (result.done && failure ? Promise.reject(failure[0]) : result),
      (error: BatchError) => halt(error.cause),
    )
  return { [Symbol.asyncIterator]: () => ({ next, return: answers.return?.bind(answers) }) }
}

import { type Flow, flow, type StepFailure } from '@batch/flow'
import { duration, optional, required, text, tunable, whole } from '../params.js'
import { type Answer, DEFAULT_QUEUE, type Order, openQueue } from '../protocol.js'
import { report } from '../run.js'
import { answersTo } from './answers.js'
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

const toFailure = ({ item, message, step }: Answer['failures'][number]): StepFailure => ({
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
      const key: Order = { script: file, errors: scope.errors }

      async function* outputsOf({ outputs, failures, leftOut = [] }: Answer): AsyncGenerator<unknown[]> {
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
        const call = (batch: unknown[]): Promise<Answer> => queue.call(batch, { key })
        const answers = answersTo(source, { call, onFailure: halt }, { ...sending, size })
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

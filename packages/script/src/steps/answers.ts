import { once } from 'node:events'
import type { Writable } from 'node:stream'
import type { BatchError, BatcherOptions } from '@batch/core'
import { flow } from '@batch/flow'
import { requestStream } from '@batch/request'

/** Something that takes a batch, and gives one answer for all of it. */
interface Service<Answer> {
  call(batch: unknown[]): Promise<Answer>
  /** Gets what a call has thrown, once the answers before that are out. */
  onFailure(error: unknown): never
}

type Sending = Pick<BatcherOptions<unknown>, 'size' | 'maxSize' | 'every' | 'concurrency' | 'maxConcurrency'>

/** A stream cannot carry `null`. */
type Boxed = [item: unknown]

async function feed(items: AsyncIterable<unknown>, stream: Writable): Promise<void> {
  for await (const item of items) if (!stream.write([item])) await once(stream, 'drain')
}

/**
 * Gives each batch's answer, in the order of the items. The answer stands in the place of its batch's first item, and
 * `undefined` in that of each other. If the items fail, those before that are answered first.
 */
export function answersTo<Answer>(
  items: AsyncIterable<unknown>,
  { call, onFailure }: Service<Answer>,
  sending: Sending,
): AsyncIterable<Answer | undefined> {
  const stream = requestStream(async (batch: Boxed[]) => {
    const answer = await call(batch.map(([item]) => item))
    return batch.map((_, at) => (at ? undefined : answer))
  }, sending)
  let failure: [error: unknown] | undefined
  feed(items, stream)
    .catch(error => (failure = [error]))
    .then(() => stream.end())

  const answers = flow<Answer | undefined>(stream)[Symbol.asyncIterator]()
  const next = (): Promise<IteratorResult<Answer | undefined>> =>
    answers.next().then(
      result => (result.done && failure ? Promise.reject(failure[0]) : result),
      (error: BatchError) => onFailure(error.cause),
    )
  return { [Symbol.asyncIterator]: () => ({ next, return: answers.return?.bind(answers) }) }
}

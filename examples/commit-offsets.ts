import { Batcher, type Failure, type Handler } from '@batch/core'

export interface Message {
  partition: number
  offset: number
  value: string
}

export interface Steps {
  store: Handler<Message>
  deadLetter(failures: Failure<Message>[]): Promise<void>
  /** `next` is the offset at which a restart begins, as in Kafka. */
  commit(partition: number, next: number): Promise<void>
}

/** Stores a source's messages, and commits an offset only when every earlier message is stored or dead-lettered. */
export async function consume(source: AsyncIterable<Message>, steps: Steps): Promise<void> {
  /** Each partition's messages, in the order of their offsets. */
  const uncommitted = new Map<number, Set<Message>>()
  const finished = new WeakSet<Message>()

  /** The messages are of one batch, and so of one partition. */
  async function finish(messages: Message[]): Promise<void> {
    for (const message of messages) finished.add(message)
    const queue = messages[0] && uncommitted.get(messages[0].partition)
    let last: Message | undefined
    for (const message of queue ?? []) {
      if (!finished.has(message)) break
      queue?.delete(message)
      last = message
    }
    if (last) await steps.commit(last.partition, last.offset + 1)
  }

  const batcher = new Batcher(steps.store, {
    // A partition's batches run one at a time, callbacks included, so its commits never overtake each other.
    key: message => message.partition,
    size: 100,
    concurrency: 4,
    retry: 3,
    onDelivered: finish,
    async onFailure(failures) {
      await steps.deadLetter(failures)
      await finish(failures.map(({ item }) => item))
    },
  })

  try {
    for await (const message of source) {
      const queue = uncommitted.get(message.partition) ?? new Set()
      uncommitted.set(message.partition, queue.add(message))
      await batcher.add(message)
    }
  } finally {
    await batcher.close()
  }
}

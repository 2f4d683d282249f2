import { type Program, usageError } from '@batch/cli/internal'
import type { Producer } from '../producer.js'
import { connect, type QueueOptions } from '../queue.js'
import type { Store } from '../store.js'

export interface Session {
  store: Store
  producer: Producer
  /** The words after the queue's name. */
  words: string[]
}

/** Gives a subcommand its queue. The subcommand checks its usage first, then resolves to the exit code. */
export async function inSession<Flags>(
  command: Program,
  run: (flags: Flags, session: Session) => Promise<number>,
): Promise<number> {
  const [name = '', ...words] = command.args
  let opened: [Store, Producer]
  try {
    opened = connect(name, command.opts<QueueOptions>())
  } catch (error) {
    throw usageError((error as Error).message.replace(/^redis /, '--redis or REDIS_URL '))
  }
  const [store, producer] = opened
  try {
    return await run(command.opts() as Flags, { store, producer, words })
  } finally {
    store.close()
  }
}

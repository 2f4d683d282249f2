import { setTimeout as sleep } from 'node:timers/promises'
import type { BatchContext } from '@batch/core'
import { QueueEvents } from 'bullmq'
import { ignoreError } from './connection.js'
import { fromData, type Stored, toData } from './job.js'
import { READ_STATE, REMOVE_COMPLETED } from './lua.js'
import type { BatchJob, Store } from './store.js'

/** Most jobs added between two looks at the depth. */
const MOST_UNCHECKED = 50
const DEPTH_POLL = 50
/** Events may be missed in an outage, so a job's state is also asked for this often. */
const RESULT_POLL = 1000

type JobState = [state: 'pending' | 'gone' | 'completed' | 'failed', data?: string, failedReason?: string]

/** Puts batches into a queue, and waits for their results. */
export class Producer {
  /** Told each time that the queue is found full. */
  onFull: (() => void) | undefined

  readonly #store: Store
  readonly #maxDepth: number
  #room = 0
  #checkingDepth: Promise<void> | undefined
  #events: QueueEvents | undefined

  constructor(store: Store, maxDepth: number) {
    this.#store = store
    this.#maxDepth = maxDepth
  }

  async add(stored: Stored, context: Partial<BatchContext>): Promise<BatchJob> {
    const data = toData(stored)
    while (this.#room < 1) {
      this.#checkingDepth ??= this.#checkDepth().finally(() => (this.#checkingDepth = undefined))
      await this.#checkingDepth
      context.signal?.throwIfAborted()
    }
    this.#room--
    return this.#store.add(data, stored.reply)
  }

  async call(stored: Stored, { signal, fail }: Partial<BatchContext>): Promise<unknown> {
    const { id = '', name } = await this.add({ ...stored, reply: true }, { signal })
    const [state, data = '', failedReason] = await this.#ended(id, name, signal)
    if (state === 'gone') throw new Error(`Batch ${id} has left the queue before its result was read`)
    const { items, progress } = fromData(JSON.parse(data))
    if (state === 'completed') await this.#store.run(REMOVE_COMPLETED, id, name)
    else if (!fail || !progress || progress.parts.length || progress.errors.length === items.length) {
      throw new Error(failedReason)
    } else for (const [at, message] of progress.errors) fail(at, new Error(message))
    return progress?.result
  }

  close(): void {
    this.#events?.close().catch(ignoreError)
  }

  async #checkDepth(): Promise<void> {
    const { waiting, delayed } = await this.#store.counts()
    this.#room = Math.min(this.#maxDepth - waiting - delayed, MOST_UNCHECKED)
    if (this.#room > 0) return
    this.onFull?.()
    await sleep(DEPTH_POLL)
  }

  /** An event only prompts a look, since it may be about an earlier job with this id. */
  async #ended(id: string, jobName: string, signal: AbortSignal | undefined): Promise<JobState> {
    const { name, options } = this.#store
    // From the start of the stream, since "from now on" would begin only once it has connected.
    this.#events ??= new QueueEvents(name, { ...options, lastEventId: '0' }).on('error', ignoreError)
    const events: NodeJS.EventEmitter = this.#events
    const names = [`completed:${id}`, `failed:${id}`]
    for (;;) {
      let wake = (): void => {}
      const woken = new Promise<void>(resolve => (wake = resolve))
      const timer = setTimeout(wake, RESULT_POLL)
      for (const event of names) events.on(event, wake)
      try {
        signal?.throwIfAborted()
        const state = await this.#store.run<JobState>(READ_STATE, id, jobName)
        if (state[0] !== 'pending') return state
        await woken
      } finally {
        clearTimeout(timer)
        for (const event of names) events.off(event, wake)
      }
    }
  }
}

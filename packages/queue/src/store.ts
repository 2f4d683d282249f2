import { randomUUID } from 'node:crypto'
import { invalid } from '@batch/core/internal'
import { type Job, type JobsOptions, Queue, type QueueBaseOptions } from 'bullmq'
import { Connection, ignoreError } from './connection.js'
import type { JobData } from './job.js'
import { SAVE_DATA } from './lua.js'

export type BatchJob = Job<JobData>

/** The worker alone decides when to give up and how long to wait, so to BullMQ every job may go on for ever. */
export const JOB: JobsOptions = {
  attempts: 2 ** 31,
  backoff: { type: 'batch' },
  removeOnComplete: true,
  stackTraceLimit: 0,
}
/** A result waits this long for a producer that may have died. */
const KEEP_RESULT: JobsOptions = { ...JOB, removeOnComplete: { age: 3600 } }

/** Tells a job from any other that has had its id. */
export const newJobName = (): string => `batch ${randomUUID()}`

/** One named queue in one Redis. */
export class Store {
  readonly name: string
  readonly connection: Connection
  /** For each BullMQ object on this queue. */
  readonly options: QueueBaseOptions & { prefix: string }
  readonly queue: Queue<JobData>

  constructor(name: string, url: string | undefined, reconnectFor: number) {
    if (typeof name !== 'string' || !/^[^:]+$/.test(name)) invalid('name', 'some text with no colon', name)
    this.name = name
    this.connection = new Connection(url, reconnectFor)
    this.options = { connection: this.connection.redis, prefix: 'batch' }
    this.queue = new Queue<JobData>(name, this.options).on('error', ignoreError)
  }

  add(data: JobData, reply?: boolean): Promise<BatchJob> {
    return this.connection.guard(() => this.queue.add(newJobName(), data, reply ? KEEP_RESULT : JOB))
  }

  /** Runs a script of lua.ts on one job. */
  run<R>(script: string, id: string, ...args: (string | number)[]): Promise<R> {
    const { connection, queue } = this
    return connection.guard(
      () => connection.redis.eval(script, 1, queue.toKey(id), queue.toKey(''), id, ...args) as Promise<R>,
    )
  }

  /** Replaces the data of a job that a worker has started. Rejects if the job is no longer that worker's. */
  async save({ id = '', name, timestamp, attemptsStarted }: BatchJob, data: JobData): Promise<void> {
    const saved = await this.run(SAVE_DATA, id, name, timestamp, attemptsStarted, JSON.stringify(data))
    if (!saved) throw new Error(`Job ${id} is no longer this worker's`)
  }

  /** Counted in one step, so that no job is missed as it moves. */
  async counts(): Promise<Record<'waiting' | 'delayed' | 'active' | 'failed', number>> {
    const counts = await this.connection.guard(() =>
      this.queue.getJobCounts('waiting', 'delayed', 'active', 'failed'),
    )
    const { waiting = 0, delayed = 0, active = 0, failed = 0 } = counts
    return { waiting, delayed, active, failed }
  }

  close(): void {
    this.queue.close().catch(ignoreError)
    this.connection.close()
  }
}

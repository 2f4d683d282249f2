import { invalid } from '@batch/core/internal'
import { type Job, type JobsOptions, Queue, type QueueBaseOptions } from 'bullmq'
import type { JobData } from './job.js'
import { Link } from './link.js'

export type BatchJob = Job<JobData>

/** The worker alone decides when to give up and how long to wait, so to BullMQ every job may go on for ever. */
const JOB: JobsOptions = {
  attempts: 2 ** 31,
  backoff: { type: 'batch' },
  removeOnComplete: true,
  stackTraceLimit: 0,
}
/** A result waits this long for a producer that may have died. */
const KEEP_RESULT: JobsOptions = { ...JOB, removeOnComplete: { age: 3600 } }

/** Errors of the connection reach callers through the link. */
export function leaveToLink(): void {}

/** One named queue in one Redis. */
export class Store {
  readonly name: string
  readonly link: Link
  /** For each BullMQ object on this queue. */
  readonly options: QueueBaseOptions & { prefix: string }
  readonly queue: Queue<JobData>

  constructor(name: string, url: string | undefined, patience: number) {
    if (typeof name !== 'string' || !/^[^:]+$/.test(name)) invalid('name', 'some text with no colon', name)
    this.name = name
    this.link = new Link(url, patience)
    this.options = { connection: this.link.redis, prefix: 'batch' }
    this.queue = new Queue<JobData>(name, this.options).on('error', leaveToLink)
  }

  add(data: JobData, reply?: boolean): Promise<BatchJob> {
    return this.link.guard(() => this.queue.add('batch', data, reply ? KEEP_RESULT : JOB))
  }

  /** Counted in one step, so that no job is missed as it moves. */
  async counts(): Promise<Record<'waiting' | 'delayed' | 'active' | 'failed', number>> {
    const counts = await this.link.guard(() =>
      this.queue.getJobCounts('waiting', 'delayed', 'active', 'failed'),
    )
    const { waiting = 0, delayed = 0, active = 0, failed = 0 } = counts
    return { waiting, delayed, active, failed }
  }

  close(): void {
    this.queue.close().catch(leaveToLink)
    this.link.close()
  }
}

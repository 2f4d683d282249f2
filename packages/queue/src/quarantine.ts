import { setImmediate as nextTurn } from 'node:timers/promises'
import { WaitingError } from 'bullmq'
import type { Connection } from './connection.js'
import type { BatchJob } from './store.js'

/** One death is most often the machine's doing, and no reason to run all its batches one by one. */
const STALLS_TO_QUARANTINE = 2

/**
 * A worker's death counts against every job that it holds. So a job on which workers keep dying gets a worker to
 * itself, and only the job that causes the deaths reaches the limit. No job waits here for its turn, since it would be held too.
 */
export class Quarantine {
  readonly #connection: Connection
  readonly #allowOthers: (allowed: boolean) => void
  #running = 0
  #hasSuspect = false
  #requeued = 0

  /** `allowOthers` says whether the worker may fetch a job while it has one. */
  constructor(connection: Connection, allowOthers: (allowed: boolean) => void) {
    this.#connection = connection
    this.#allowOthers = allowOthers
  }

  /** Runs the job now, or puts it back at the head of the queue, where the first worker that is free finds it. */
  async admit(job: BatchJob, run: (job: BatchJob) => Promise<void>): Promise<void> {
    const isSuspect = job.stalledCounter >= STALLS_TO_QUARANTINE
    this.#allowOthers(!isSuspect && !this.#hasSuspect)
    if (this.#hasSuspect || (isSuspect && this.#running)) {
      this.#requeued++
      await job.moveToWait(job.token)
      throw new WaitingError()
    }
    this.#running++
    this.#hasSuspect = isSuspect
    try {
      if (isSuspect) await this.#othersHaveLeft()
      await run(job)
    } finally {
      this.#running--
      this.#hasSuspect = false
    }
  }

  /** Redis answers in order, so after a ping it has recorded the jobs that had ended or gone back by then. */
  async #othersHaveLeft(): Promise<void> {
    await nextTurn()
    let before: number
    do {
      before = this.#requeued
      await this.#connection.guard(() => this.#connection.redis.ping())
      await nextTurn()
    } while (this.#requeued > before)
  }
}

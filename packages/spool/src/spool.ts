/// <reference lib="esnext.disposable" preserve="true" />
import type { BatcherOptions, ByteSize, Handler } from '@batch/core'
import { callback, checkOptions, invalid, toBytes } from '@batch/core/internal'
import { toPayload } from './items.js'
import type { Damage } from './log/damage.js'
import { DEFAULT_MAX_BYTES, Log } from './log/log.js'
import { type SpoolWorker, Worker } from './worker.js'

export interface SpoolOptions {
  /** The most that the stored items may take on disk. `add` waits while there is no room. Default 1 GiB. */
  maxBytes?: ByteSize | undefined
  /** Told of each part of the spool that could not be read. Default: a process warning. */
  onDamage?: ((damage: Damage) => void) | undefined
}

export interface Spool<T> {
  /** Resolves once the item is synced to disk, which waits while the spool is full. If it rejects, the item is still yours. */
  add(item: T): Promise<void>
  /** Delivers the waiting items and all later ones, with the options of a `Batcher`. One worker runs at a time. */
  work(handler: Handler<T>, options?: BatcherOptions<T>): SpoolWorker<T>
  /** How many items are not settled yet, and how much the spool's segments take on disk. */
  status(): Promise<{ waiting: number; bytes: number }>
  /** Resolves when all that was added so far is settled. Rejects if the worker fails, or the spool is closed first. */
  drain(): Promise<void>
  /** Closes the worker, and gives up the folder. What is left waits for the next run. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

const ALIASES = { maxBytes: ['maxSize', 'bytes', 'limit'], onDamage: ['onError', 'onCorruption'] }
const NAMES = Object.keys(ALIASES)

const warn = ({ message }: Damage): void => process.emitWarning(message)

/** Opens the spool in a folder, which is made if it is missing. Rejects if another has it open. */
export async function batchSpool<T = unknown>(folder: string, options: SpoolOptions = {}): Promise<Spool<T>> {
  if (typeof folder !== 'string' || !folder) invalid('folder', 'a path', folder)
  checkOptions(options, ALIASES, NAMES)
  const { maxBytes = DEFAULT_MAX_BYTES, onDamage = warn } = options
  const checked = { maxBytes: toBytes('maxBytes', maxBytes), onDamage: callback('onDamage', onDamage) }
  return new OpenSpool(await Log.open(folder, { kind: 'items', ...checked }))
}

class OpenSpool<T> implements Spool<T> {
  readonly #log: Log
  #worker: Worker<T> | undefined
  /** The furthest that a `drain` has asked for. */
  #wanted = 0
  #closing: Promise<void> | undefined
  #isClosed = false

  constructor(log: Log) {
    this.#log = log
  }

  add(item: T): Promise<void> {
    try {
      return this.#log.append(toPayload(item), 1)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  work(handler: Handler<T>, options: BatcherOptions<T> = {}): SpoolWorker<T> {
    if (this.#closing) throw new Error('The spool is closed')
    if (this.#worker && !this.#worker.hasEnded)
      throw new Error('The spool has a worker already. Close it first, or raise its concurrency')
    this.#worker = new Worker(this.#log, handler, options, () => this.#wanted)
    this.#log.changes.announce()
    return this.#worker
  }

  async status(): Promise<{ waiting: number; bytes: number }> {
    return this.#log.status
  }

  drain(): Promise<void> {
    return this.#refuseOwnCallback(this.#drain())
  }

  close(): Promise<void> {
    this.#closing ??= this.#close()
    return this.#refuseOwnCallback(this.#closing)
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  #refuseOwnCallback(promise: Promise<void>): Promise<void> {
    return this.#worker?.refuseOwnCallback(promise) ?? promise
  }

  async #drain(): Promise<void> {
    const log = this.#log
    await this.#unlessStopped(log.appended())
    const { end } = log
    this.#wanted = end
    log.changes.announce()
    if (log.done < end) await this.#unlessStopped(log.changes.until(() => log.done >= end || this.#isClosed))
    if (log.done < end)
      throw new Error('The spool was closed before it was drained. Its items wait for the next run')
    await log.trim()
  }

  /** Rejects if a failure stops the present worker or a later one first. */
  async #unlessStopped(task: Promise<void>): Promise<void> {
    let isOver = false
    const ended = task.then(() => {
      isOver = true
      this.#log.changes.announce()
    })
    while (!isOver) {
      const worker = this.#worker
      if (worker) await Promise.race([ended, worker.done])
      await this.#log.changes.until(() => isOver || this.#worker !== worker)
    }
  }

  async #close(): Promise<void> {
    try {
      this.#worker?.stop()
      if (this.#worker?.hasEnded === false) await this.#worker.done
    } finally {
      this.#isClosed = true
      await this.#log.close()
    }
  }
}

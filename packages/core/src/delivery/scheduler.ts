import type { Batch } from '../batching/batch.js'
import { presentContext, soon } from '../support/host.js'
import { Queue } from '../support/queue.js'
import { BatchRun, type RunContext, type Slot } from './batch-run.js'

/** Has so many batches on their way at once. A batch keeps its slot through its retries and its `onFailure`. */
export class Scheduler<T> implements Slot<T> {
  /** The batches that have started and are not through, oldest first. One that a stop cuts short stays. */
  readonly runs: Map<Batch<T>, BatchRun<T>> = new Map()

  readonly #context: RunContext<T>
  readonly #keyOrder: KeyOrder<BatchRun<T>> | undefined
  readonly #onChange: () => void
  /** Handlers serve many callers, so they run in the context of none of them. */
  readonly #home = presentContext()
  /** Oldest first. */
  readonly #holders = new Set<BatchRun<T>>()
  /** Those that wait for this same batcher, and have given up their slots so that it can go on. */
  readonly #aside = new Set<BatchRun<T>>()
  /** Those whose turn within their key has come. They go before any new batch. */
  readonly #nextInKey = new Queue<BatchRun<T>>()
  #lastSlot: 'spare' | 'wanted' | 'needed' = 'spare'

  constructor(context: RunContext<T>, onChange: () => void) {
    this.#context = context
    this.#keyOrder = context.limits.key && context.policy.orderByKey ? new KeyOrder() : undefined
    this.#onChange = onChange
  }

  get free(): number {
    return this.#context.tuning.concurrency - this.#holders.size
  }

  get isIdle(): boolean {
    return !this.#holders.size && !this.#aside.size
  }

  get oldest(): Batch<T> | undefined {
    return this.runs.keys().next().value
  }

  /** The items of the handlers that have stepped aside. They must not keep out what those handlers wait for. */
  get itemsAside(): number {
    let items = 0
    if (this.#aside.size) for (const run of this.#aside) items += run.unsettled
    return items
  }

  /** A handler in a loader's last slot must be followed, at a cost. So first see whether another slot comes free. */
  sparesLast(): boolean {
    if (!this.#context.hooks.mayRecurse || this.free > 1 || this.isIdle || this.#lastSlot === 'needed')
      return false
    if (this.#lastSlot === 'spare') soon(() => this.#useLast())
    this.#lastSlot = 'wanted'
    return true
  }

  /** Call with a slot free. A batch that must wait for another of its key takes none yet. */
  start(batch: Batch<T>): void {
    const run = new BatchRun(batch, this.#context, this)
    this.runs.set(batch, run)
    if (this.#keyOrder?.enter(batch.key, run) ?? true) this.#run(run)
  }

  /** Starts a batch that has waited for another of its key, and says whether there was one. */
  startNextInKey(): boolean {
    const run = this.#nextInKey.shift()
    if (run) this.#run(run)
    return !!run
  }

  /** Has the batches that wait at the throttle ask again. */
  recheck(): void {
    for (const run of this.runs.values()) run.recheck()
  }

  mayBlockOthers(): boolean {
    return this.free <= 0 || !!this.#keyOrder
  }

  isCrowdedOut(run: BatchRun<T>): boolean {
    if (this.free >= 0) return false
    const { index } = run.batch
    const ahead = [...this.#holders].filter(
      other => other.batch.index < index || other.state === 'attempting',
    )
    return this.#holders.has(run) && ahead.length >= this.#context.tuning.concurrency
  }

  afterAttempt(): void {
    if (this.free < 0) this.recheck()
  }

  releaseSlot(run: BatchRun<T>): void {
    if (!this.#holders.has(run)) return
    this.#aside.add(run)
    this.#release(run)
    this.#onChange()
  }

  #useLast(): void {
    this.#lastSlot = 'needed'
    this.#onChange()
    this.#lastSlot = 'spare'
  }

  async #run(run: BatchRun<T>): Promise<void> {
    this.#holders.add(run)
    await this.#home(() => run.run())
    if (!run.batch.items.length) this.runs.delete(run.batch)
    if (!this.#aside.delete(run)) this.#release(run)
    this.#onChange()
  }

  #release(run: BatchRun<T>): void {
    if (this.free < 0) this.recheck()
    this.#holders.delete(run)
    const next = this.#keyOrder?.leave(run.batch.key)
    if (next) this.#nextInKey.push(next)
  }
}

/** Lets the batches of one key go one at a time, in order. */
export class KeyOrder<B> {
  /** For each key that has a batch on its way: the batches that wait behind it. */
  readonly #behind = new Map<unknown, Queue<B>>()

  /** Returns whether the batch may go now. If not, `leave` gives it back when its turn has come. */
  enter(key: unknown, batch: B): boolean {
    const line = this.#behind.get(key)
    if (line) line.push(batch)
    else this.#behind.set(key, new Queue())
    return !line
  }

  /** Returns the next batch of the same key, if one waits. */
  leave(key: unknown): B | undefined {
    const next = this.#behind.get(key)?.shift()
    if (!next) this.#behind.delete(key)
    return next
  }
}

import type { Batch, Entry } from '../batching/batch.js'
import type { ReadyBatches } from '../batching/ready-batches.js'
import { presentContext, soon } from '../support/host.js'
import { Queue } from '../support/queue.js'
import { BatchRun, type RunContext, type Slots } from './batch-run.js'

/** Says which batch starts next, and has so many on their way at once. A batch keeps its slot through its retries and its `onFailure`. */
export class Scheduler<T> implements Slots<T> {
  /** The batches that have left the queue and are not through, oldest first. One that a stop cuts short stays. */
  readonly runs: Set<BatchRun<T>> = new Set()

  readonly #ready: ReadyBatches<T>
  readonly #onChange: () => void
  readonly #context: RunContext<T>
  /** Handlers serve many callers, so they run in the async context of none of them. */
  readonly #inOwnContext = presentContext()
  #slotsHeld = 0
  /** Runs whose callback awaits this same batcher, and that have given up their slots so that it can go on. */
  readonly #withoutSlot = new Set<BatchRun<T>>()
  /** Under `orderByKey`, for each key that has a batch on its way: the runs that wait behind it. */
  readonly #behindKey: Map<unknown, Queue<BatchRun<T>>> | undefined
  /** Runs whose turn within their key has come. */
  readonly #nextInKey = new Queue<BatchRun<T>>()
  #filling: { batch: Batch<T>; isOver: boolean } | undefined

  constructor(ready: ReadyBatches<T>, onChange: () => void, context: RunContext<T>) {
    this.#ready = ready
    this.#onChange = onChange
    this.#context = context
    this.#behindKey = context.limits.key && context.settings.orderByKey ? new Map() : undefined
  }

  get isIdle(): boolean {
    return !this.#slotsHeld && !this.#withoutSlot.size
  }

  /** Of the oldest batch that is ready or on its way. */
  get oldestIndex(): number {
    const [oldest] = this.runs
    return (oldest?.batch ?? this.#ready.peek())?.index ?? Infinity
  }

  /** These must not keep out what their callbacks wait for. */
  get itemsWithoutSlot(): number {
    let items = 0
    if (this.#withoutSlot.size) for (const run of this.#withoutSlot) items += run.pending
    return items
  }

  /** The accepted items that have no outcome, batch by batch. */
  get pendingEntries(): Entry<T>[] {
    const started = [...this.runs].flatMap(run => run.pendingEntries)
    return started.concat(this.#unstarted.flatMap(batch => batch.entries))
  }

  /** Only after a stop: those of them that no attempt has. */
  get unsent(): Entry<T>[] {
    return [...Array.from(this.runs, run => run.batch), ...this.#unstarted].flatMap(batch => batch.entries)
  }

  /** The batches that hold pending items. */
  get pendingBatches(): Batch<T>[] {
    const started = [...this.runs].flatMap(run => (run.pending ? run.batch : []))
    return started.concat(this.#unstarted.filter(batch => batch.count))
  }

  get #unstarted(): Batch<T>[] {
    const open = [...this.#ready.open.all()].filter(batch => batch.state === 'open')
    return [...this.#ready.all(), ...open]
  }

  /** Starts the oldest ready batch if it may, and says whether it did. One that must wait for its key takes no slot yet. */
  startNext(isAtMaxPending: boolean): boolean {
    if (this.#freeSlots <= 0) return false
    // Open batches alone may hold all of `maxPending`, with nothing else to close them.
    const stuck = isAtMaxPending && !this.#ready.peek() && this.#ready.oldestOpen
    if (stuck) this.#ready.sendEarly(stuck, 'maxPending')
    const batch = this.#ready.peek()
    if (!batch || this.#letsFill(batch)) return false
    if (this.#freeSlots === 1 && !this.isIdle && this.#context.selfCalls.sparesLastSlot()) return false

    this.#ready.shift()
    const run = new BatchRun(batch, this.#context, this)
    this.runs.add(run)
    const behind = this.#behindKey?.get(batch.key)
    if (behind) behind.push(run)
    else {
      this.#behindKey?.set(batch.key, new Queue())
      this.#start(run)
    }
    return true
  }

  /**
   * Starts a batch that has waited for another of its key, and says whether there was one. It inherits that one's slot
   * even from a lowered concurrency, since the other runs may be waiting for it.
   */
  startNextInKey(): boolean {
    const run = this.#nextInKey.shift()
    if (run) this.#start(run)
    return !!run
  }

  /** Has the runs that are throttled ask again. */
  recheck(): void {
    for (const run of this.runs) if (run.state === 'throttled') run.wake()
  }

  mayBlockOthers(): boolean {
    const { maxPending = Infinity } = this.#context.settings
    return this.#freeSlots <= 0 || !!this.#behindKey || maxPending < Infinity
  }

  isOverConcurrency(run: BatchRun<T>): boolean {
    if (this.#freeSlots >= 0 || !run.hasSlot) return false
    const isAhead = (other: BatchRun<T>): boolean =>
      other.hasSlot && (other.batch.index < run.batch.index || other.state === 'attempting')
    return [...this.runs].filter(isAhead).length >= this.#context.live.concurrency
  }

  afterAttempt(): void {
    if (this.#freeSlots < 0) this.recheck()
  }

  releaseSlot(run: BatchRun<T>): void {
    if (!run.hasSlot) return
    this.#withoutSlot.add(run)
    this.#release(run)
    this.#onChange()
  }

  get #freeSlots(): number {
    return this.#context.live.concurrency - this.#slotsHeld
  }

  #start(run: BatchRun<T>): void {
    run.hasSlot = true
    this.#slotsHeld++
    this.#inOwnContext(() => run.run()).then(() => {
      if (!run.batch.items.length) this.runs.delete(run)
      if (run.hasSlot) this.#release(run)
      else this.#withoutSlot.delete(run)
      this.#onChange()
    })
  }

  #release(run: BatchRun<T>): void {
    if (this.#freeSlots < 0) this.recheck()
    run.hasSlot = false
    this.#slotsHeld--
    const next = this.#behindKey?.get(run.batch.key)?.shift()
    if (next) this.#nextInKey.push(next)
    else this.#behindKey?.delete(run.batch.key)
  }

  /** Under `size: 'auto'`, a batch that is due by its count first takes the items that are at hand in this turn. */
  #letsFill(batch: Batch<T>): boolean {
    if (batch.state !== 'due' || batch.reason !== 'size' || !this.#context.live.isSizeAuto) return false
    if (this.#filling?.batch === batch) return !this.#filling.isOver
    const filling = { batch, isOver: false }
    this.#filling = filling
    soon(() => {
      filling.isOver = true
      this.#onChange()
    })
    return true
  }
}

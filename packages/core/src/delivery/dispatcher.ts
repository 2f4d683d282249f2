import type { Batch } from '../batching/batch.js'
import { type CheckedLimits, checkLimits, type Limits } from '../batching/limits.js'
import type { Vacancy } from '../batching/open-batches.js'
import { ReadyBatches } from '../batching/ready-batches.js'
import type { Handler } from '../handler.js'
import type { BatcherOptions } from '../options.js'
import { callback, type Duration, optional, toMilliseconds, warnOfAliases } from '../support/checks.js'
import { after, microtask, presentContext, soon } from '../support/host.js'
import { Queue } from '../support/queue.js'
import { direct } from './attempt.js'
import type { RunContext } from './batch-run.js'
import type { Hooks } from './hooks.js'
import { Scheduler } from './scheduler.js'
import { CallbackRun, SelfCalls, StallWatch } from './self-calls.js'
import {
  type Adjustment,
  type Controls,
  checkSettings,
  type FixedSettings,
  LiveSettings,
} from './settings.js'
import { Lifecycle, Outcomes, type Stats } from './stopping.js'
import { Throttle } from './throttle.js'

/** With a very high concurrency, a closed batch in waiting for every slot would be no bound at all. */
const MOST_BACKLOG = 100

const STALLED =
  'A handler or onFailure never ended, and nothing is left that could end it. Does it await its own batcher?'

/** Takes items in while there is room, and gives each ready batch a slot. Everything that calls a handler has one. */
export class Dispatcher<T> implements Controls<T> {
  /** Whether there is sure to be room, so that a caller in a hurry need not ask. */
  isWideOpen: boolean

  readonly #limits: CheckedLimits<T>
  readonly #policy: FixedSettings<T>
  readonly #live: LiveSettings<T>
  readonly #lifecycle: Lifecycle<T>
  readonly #outcomes: Outcomes<T>
  readonly #ready: ReadyBatches<T>
  readonly #scheduler: Scheduler<T>
  readonly #throttle: Throttle<T>
  readonly #selfCalls = new SelfCalls()
  readonly #stallWatch = new StallWatch(() => this.#giveUp(new Error(STALLED)))
  /** Calls that wait to come in. */
  readonly #waitingAdds: WaitingLine<T>
  /** Flushes that wait for their batches. */
  readonly #flushes: WaitingLine<T>
  #admits: 'all' | 'its own callbacks' | 'none' = 'all'
  #isAdvancing = false
  #filling: { batch: Batch<T>; isOver: boolean } | undefined

  constructor(handler: Handler<T>, options: BatcherOptions<T>, hooks: Hooks<T>) {
    const isSizeAuto = options?.size === 'auto'
    const limits = (isSizeAuto ? { ...options, size: undefined } : options) as Limits<T>
    this.#limits = { ...checkLimits(limits, hooks.every), bundles: hooks.bundles }
    this.#policy = checkSettings(options)
    this.isWideOpen = this.#policy.maxPending === Infinity && !this.#policy.signal
    const { maxSize, concurrency, maxConcurrency, rate } = options
    this.#live = new LiveSettings(
      { size: isSizeAuto ? 'auto' : this.#limits.size, maxSize, concurrency, maxConcurrency, rate },
      {
        timeout: this.#policy.timeout,
        keepsWhole: hooks.keepsWhole,
        nextIndex: () => this.#ready.nextIndex,
        hasBacklog: () => this.#ready.backlog > 0,
        // Later, since the tuner acts in the middle of a run.
        onChange: () => microtask(() => this.#followSettings()),
      },
    )
    this.#live.dueSize ??= hooks.dueSize
    this.#throttle = new Throttle(this.#live, hooks.unwrap)
    this.#lifecycle = new Lifecycle(this.#policy.signal, {
      onStopping: () => {
        this.isWideOpen = false
        for (const run of this.#scheduler.runs.values()) run.wake()
        this.#ready.flush('end')
      },
      onAbort: reason => {
        for (const run of this.#scheduler.runs.values()) run.abort(reason)
      },
      onStop: hooks.onStop,
    })
    this.#outcomes = new Outcomes(this.#policy, this.#lifecycle)
    this.#waitingAdds = new WaitingLine(this.#lifecycle)
    this.#flushes = new WaitingLine(this.#lifecycle)
    this.#ready = new ReadyBatches(this.#limits, this.#advance, this.#live)
    this.#ready.nextIndex = hooks.firstIndex ?? 0
    const context: RunContext<T> = {
      handler: direct(callback('handler', handler), { isResultRead: !!hooks.onResult }),
      limits: this.#limits,
      policy: this.#policy,
      tuning: this.#live,
      hooks,
      throttle: this.#throttle,
      selfCalls: this.#selfCalls,
      outcomes: this.#outcomes,
      lifecycle: this.#lifecycle,
      take: batch => {
        hooks.onStart?.(batch)
        this.#ready.take(batch)
        // That made room, and a batch that has waited at the throttle starts with no other event to say so.
        if (!this.#waitingAdds.isEmpty) microtask(this.#advance)
      },
    }
    this.#scheduler = new Scheduler(context, this.#advance)
  }

  stats(): Stats {
    return this.#outcomes.stats
  }

  get tuning(): Controls<T>['tuning'] {
    return { size: this.#live.size, concurrency: this.#live.concurrency }
  }

  /** Like `tuning`, but without a change that `'auto'` is only trying. */
  get found(): Controls<T>['tuning'] {
    return this.#live.observer?.tuner.found ?? this.tuning
  }

  pause(): void {
    this.#throttle.isPaused = true
  }

  resume(): void {
    this.#throttle.isPaused = false
    this.#live.observer?.restart()
    this.#scheduler.recheck()
  }

  adjust(settings: Adjustment<T>): void {
    this.#live.adjust(settings)
    this.#followSettings()
  }

  /** Whether an item may be added now. Throws the `BatchError` once the work has stopped. */
  hasRoom(): boolean {
    this.#selfCalls.noteCaller()
    // Even while listening: the caller may be an abort listener that comes before ours.
    if (this.#policy.signal) this.#lifecycle.heedSignal()
    if (this.#lifecycle.state === 'running') return this.#waitingAdds.isEmpty && !this.#isFull()
    this.#lifecycle.throwIfStopped()
    return false
  }

  throwIfClosed(): void {
    if (
      this.#admits === 'all' ||
      (this.#admits === 'its own callbacks' && this.#selfCalls.isCalledFromWithin)
    )
      return
    throw new Error('The batcher is closed')
  }

  /** Runs `action` when there is room and earlier calls have had their turn. */
  whenRoom(action?: () => void): Promise<void> {
    return this.watchCaller(this.#wait(this.#waitingAdds, () => !this.#isFull(), action))
  }

  /** Wraps a promise that may need a free slot, so that a handler which awaits it does not block that slot. */
  watchCaller<R>(promise: Promise<R>): Promise<R> {
    return this.#selfCalls.watchCaller(promise)
  }

  /** What the open batch can still take, so that a bundle can be cut to it. */
  get vacancy(): Vacancy {
    return this.#ready.open.vacancy
  }

  /** Whether a bundle can join the open batch whole. */
  fits(bundle: T): boolean {
    return this.#ready.open.fits(bundle)
  }

  /** Accepts an item, given room. Where a limit or its callback throws, the item is not accepted. */
  add(item: T): Batch<T> {
    const { signal, maxPending } = this.#policy
    const count = this.#limits.bundles?.count(item) ?? 1
    this.#outcomes.received += count
    try {
      const batch = this.#ready.add(item)
      if ((signal && !this.#lifecycle.isListening) || (maxPending && this.#isFull())) this.#advance()
      return batch
    } catch (error) {
      this.#outcomes.received -= count
      throw error
    }
  }

  /** Fails an item that no batch can take, as if its batch had failed. Wait for this before the next call. */
  async failItem(item: T, error: unknown): Promise<void> {
    this.#outcomes.received++
    // It holds no slot to give up, but must not await a flush.
    const turn = new CallbackRun(this.#selfCalls, true, () => {})
    await turn.run(() => this.#outcomes.report([{ item, error }]))
    turn.end()
  }

  /** Takes an item back out of a batch that has not started, as if it had never come. */
  withdraw(batch: Batch<T>, item: T): void {
    batch.items.splice(batch.items.indexOf(item), 1)
    batch.size--
    if (batch.bytes) batch.bytes -= this.#limits.sizeOf(item)
    this.#outcomes.received--
    // An empty batch is never sent, but must go through to give up its timer and its place.
    if (!batch.size) {
      this.#ready.sendEarly(batch, 'flush')
      this.#scheduler.runs.get(batch)?.wake()
    }
    this.#advance()
  }

  /** Sends a batch ahead of its time, unless it is on its way. */
  sendEarly(batch: Batch<T>): void {
    if (batch.state === 'open') this.#ready.sendEarly(batch, 'maxPending')
    this.#advance()
  }

  /** Settles when every earlier item has, those still waiting for room too. */
  flush(reason: 'flush' | 'end'): Promise<void> {
    const sendAll = (): Promise<void> => {
      this.#ready.flush(reason)
      const { nextIndex } = this.#ready
      return this.#wait(this.#flushes, () => this.#oldestUnsettled() >= nextIndex)
    }
    return this.refuseOwnCallback(this.#wait(this.#waitingAdds, () => true, sendAll))
  }

  /** Wraps a promise that waits for the running callbacks, so that one of them gets an error for awaiting it. */
  refuseOwnCallback(promise: Promise<void>): Promise<void> {
    return this.#selfCalls.refuseOwnTurn(promise, () => this.#lifecycle.unhear())
  }

  /** Flushes for the last time. Past the timeout the work stops, without waiting for any callback. */
  close(options?: { timeout?: Duration }): Promise<void> {
    if (this.#admits === 'all') this.#admits = 'its own callbacks'
    this.isWideOpen = false
    try {
      // As a listener, `close` is given all kinds of things.
      warnOfAliases(Object(options), { timeout: ['timeoutMs', 'deadline'] })
      const timeout = optional('timeout', options?.timeout, toMilliseconds) ?? Infinity
      // What the callbacks add meanwhile goes in a second flush. With any more, a hopeless item could go round for ever.
      const flushed = this.flush('end').then(() => {
        this.#admits = 'none'
        return this.flush('end')
      })
      if (timeout === Infinity) return flushed
      const expire = (): void =>
        this.#giveUp(new DOMException(`Not closed within ${timeout} ms`, 'TimeoutError'))
      return flushed.finally(after(timeout)(expire))
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Starts nothing more. Once the running handlers have settled, every call rejects with a `BatchError`. */
  stop(cause: unknown): void {
    this.#lifecycle.stop(cause)
  }

  /** Only after a stop: the items that were accepted and are waiting for an attempt that will not come. */
  unsent(): T[] {
    return [...this.#scheduler.runs.keys(), ...this.#ready.all()].flatMap(batch => batch.items)
  }

  #followSettings(): void {
    this.#ready.closeFull(this.#live.size)
    this.#scheduler.recheck()
    this.#advance()
  }

  #giveUp(reason: Error): void {
    this.#lifecycle.abort(reason)
    this.#outcomes.abandonReports(reason)
  }

  #isFull(): boolean {
    const { maxPending } = this.#policy
    if (maxPending === Infinity) return false
    if (maxPending) return this.#outcomes.pending - this.#scheduler.itemsAside >= maxPending
    return this.#ready.backlog >= Math.min(this.#live.concurrency, MOST_BACKLOG)
  }

  /** The index of the oldest batch that is ready or on its way. */
  #oldestUnsettled(): number {
    return (this.#scheduler.oldest ?? this.#ready.peek())?.index ?? Infinity
  }

  #wait(line: WaitingLine<T>, mayGo: () => boolean, action?: () => void | Promise<void>): Promise<void> {
    const served = line.join(mayGo, action)
    this.#advance()
    return served
  }

  /** Does whatever the present state allows. Handlers and waiters call back in, and the loop sees to their work. */
  readonly #advance = (): void => {
    if (this.#isAdvancing) return
    this.#isAdvancing = true
    while (this.#step());
    this.#isAdvancing = false
    this.#lifecycle.listen(this.#outcomes.pending > 0 || !this.#scheduler.isIdle)
    this.#stallWatch.update(!this.#scheduler.isIdle)
  }

  /** Returns whether it found something to do. */
  #step(): boolean {
    this.#lifecycle.heedSignal()
    if (this.#lifecycle.state === 'running' && this.#startBatch()) return true
    if (this.#lifecycle.state === 'stopping') {
      // It sends nothing, and only settles.
      if (this.#scheduler.startNextInKey()) return true
      if (this.#scheduler.isIdle) this.#lifecycle.finish(this.#outcomes.unhandled, this.unsent())
    }
    return this.#flushes.serve() || this.#waitingAdds.serve()
  }

  #startBatch(): boolean {
    // It inherits its key's slot even from a lowered concurrency, since the other holders may be waiting for it.
    if (this.#scheduler.startNextInKey()) return true
    if (this.#scheduler.free <= 0) return false
    // Open batches alone may hold all of `maxPending`, with nothing else to close them.
    const isStuck = this.#policy.maxPending && !this.#ready.peek() && this.#isFull()
    const oldest = isStuck && this.#ready.oldestOpen
    if (oldest) this.#ready.sendEarly(oldest, 'maxPending')
    const next = this.#ready.peek()
    if (!next || this.#letsFill(next) || this.#scheduler.sparesLast()) return false
    this.#scheduler.start(this.#ready.shift() as Batch<T>)
    return true
  }

  /** Under `size: 'auto'`, a batch that is due by its count first takes the items that are at hand in this turn. */
  #letsFill(batch: Batch<T>): boolean {
    if (!this.#live.isSizeAuto || batch.state !== 'due' || batch.reason !== 'size') return false
    if (this.#filling?.batch === batch) return !this.#filling.isOver
    const filling = { batch, isOver: false }
    this.#filling = filling
    soon(() => {
      filling.isOver = true
      this.#advance()
    })
    return true
  }
}

interface Waiter {
  mayGo(): boolean
  go(): void
}

/** Calls that wait for something, served strictly in order. Once the work has stopped, each gets its error. */
export class WaitingLine<T> {
  readonly #waiters = new Queue<Waiter>()
  readonly #lifecycle: Lifecycle<T>

  constructor(lifecycle: Lifecycle<T>) {
    this.#lifecycle = lifecycle
  }

  get isEmpty(): boolean {
    return !this.#waiters.peek()
  }

  /** `action` runs in the very step in which `mayGo` holds, before anything else can change that, and in the caller's context. */
  join(mayGo: () => boolean, action?: () => void | Promise<void>): Promise<void> {
    const asCaller = action && presentContext()
    return new Promise((resolve, reject) => {
      const go = (): void => {
        try {
          this.#lifecycle.throwIfStopped()
          resolve(action && asCaller?.(action))
        } catch (error) {
          reject(error)
        }
      }
      this.#waiters.push({ mayGo, go })
    })
  }

  /** Lets the first waiter go if it may, and says whether one went. While the work is stopping, all wait. */
  serve(): boolean {
    const { state } = this.#lifecycle
    const first = this.#waiters.peek()
    if (!first || state === 'stopping' || (state === 'running' && !first.mayGo())) return false
    this.#waiters.shift()
    first.go()
    return true
  }
}

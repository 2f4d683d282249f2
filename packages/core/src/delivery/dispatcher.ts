import { MemoryBound } from '../auto/memory.js'
import { type Batch, type Entry, type Ticket, trace } from '../batching/batch.js'
import type { CheckedLimits } from '../batching/limits.js'
import type { Vacancy } from '../batching/open-batches.js'
import { ReadyBatches } from '../batching/ready-batches.js'
import type { Handler, Stats, Status } from '../handler.js'
import type { Adjustment, BatcherOptions, Duration } from '../options.js'
import { optional, toMilliseconds, warnOfAliases } from '../support/checks.js'
import { after, microtask, presentContext } from '../support/host.js'
import { Queue } from '../support/queue.js'
import { direct } from './attempt.js'
import { Scheduler } from './scheduler.js'
import { CallbackRun, SelfCalls } from './self-calls.js'
import { CheckedOptions, type DispatcherSetup, type FixedSettings, LiveSettings } from './settings.js'
import { Lifecycle, listItems, Outcomes } from './stopping.js'
import { Throttle } from './throttle.js'

/** With a very high concurrency, a closed batch in waiting for every slot would be no bound at all. */
const MOST_BACKLOG = 100

/** How a running batcher is steered. */
export interface Controls<T> {
  /** No attempt starts until `resume`. Items still come in up to the bound, and `flush` waits. */
  pause(): void
  resume(): void
  adjust(settings: Adjustment<T>): void
  /** The size and the concurrency as they are now. */
  readonly tuning: { size: number; concurrency: number }
}

/** A call that waits. Those of one queue are served strictly in order. */
interface Waiter<T> {
  mayGo(): boolean
  go(): void
  /** Where the call is an add. */
  offered: Offered<T> | undefined
}

interface Offered<T> extends Entry<T> {
  since: number
}

/** Admits items while there is room, flushes and closes. Everything that calls a handler has one. */
export class Dispatcher<T> implements Controls<T> {
  readonly #setup: DispatcherSetup<T>
  readonly #limits: CheckedLimits<T>
  readonly #settings: FixedSettings<T>
  readonly #live: LiveSettings<T>
  readonly #lifecycle: Lifecycle<T>
  readonly #outcomes: Outcomes<T>
  readonly #ready: ReadyBatches<T>
  readonly #throttle: Throttle<T>
  readonly #selfCalls: SelfCalls
  readonly #scheduler: Scheduler<T>
  /** A flush waits here first, so that it covers the adds before it. */
  readonly #waitingAdds = new Queue<Waiter<T>>()
  readonly #waitingFlushes = new Queue<Waiter<T>>()
  #admits: 'all' | 'its own callbacks' | 'none' = 'all'
  /** How many items that no batch could take are with `onFailure`. No other is admitted meanwhile. */
  #failing = 0
  #isAdvancing = false
  #closesAt = Infinity

  constructor(
    handler: Handler<T>,
    options: BatcherOptions<T> | CheckedOptions<T>,
    setup: DispatcherSetup<T>,
  ) {
    const checked =
      options instanceof CheckedOptions ? options : new CheckedOptions(handler, options, setup.defaults)
    this.#setup = setup
    this.#limits = checked.limits
    this.#limits.bundles = setup.bundles
    this.#settings = checked.fixed
    this.#live = new LiveSettings(checked.live, {
      timeout: this.#settings.timeout,
      memory: checked.hasMaxPending ? undefined : new MemoryBound(this.#limits),
      keepsWhole: setup.keepsWhole,
      nextIndex: () => this.#ready.nextIndex,
      hasBacklog: () => this.#ready.backlog > 0,
      // Later, since the tuner acts in the middle of a batch's run.
      onChange: () => microtask(() => this.#applySettings()),
    })
    this.#live.dueSize ??= setup.dueSize
    this.#ready = new ReadyBatches(this.#limits, this.#advance, this.#live)
    this.#ready.nextIndex = setup.firstIndex ?? 0
    this.#throttle = new Throttle(this.#live)
    this.#selfCalls = new SelfCalls(setup, this.#advance, reason => this.#giveUp(reason))
    this.#lifecycle = new Lifecycle(this.#settings.signal, {
      onStopping: () => {
        for (const run of this.#scheduler.runs) run.wake()
        this.#ready.flush('end')
      },
      onAbort: reason => {
        for (const run of this.#scheduler.runs) run.abort(reason)
      },
      onStop: setup.onStop,
    })
    this.#outcomes = new Outcomes(this.#settings, this.#lifecycle)
    this.#scheduler = new Scheduler(this.#ready, this.#advance, {
      handler: direct(handler, { isResultRead: !!setup.resultsOf }),
      setup,
      limits: this.#limits,
      settings: this.#settings,
      live: this.#live,
      throttle: this.#throttle,
      selfCalls: this.#selfCalls,
      outcomes: this.#outcomes,
      lifecycle: this.#lifecycle,
      closesAt: () => this.#closesAt,
      take: batch => this.#take(batch),
    })
  }

  /**
   * Waits for room, and adds the item. Returns a promise only if that could not be done at once. Throws or rejects
   * where the item is not accepted: the batcher is closed or has stopped, or a limit refuses it.
   */
  offer(item: T, ticket?: Ticket): Promise<void> | undefined {
    const hasRoom = this.hasRoom()
    this.throwIfClosed()
    return hasRoom ? this.addOrFail(item, ticket) : this.#offerLater(item, ticket)
  }

  /** Whether an item may be added now. Throws the `BatchError` once the work has stopped. */
  hasRoom(): boolean {
    this.#selfCalls.noteCaller()
    // Even while listening: the caller may be an abort listener that comes before ours.
    if (this.#settings.signal) this.#lifecycle.heedSignal()
    if (this.#lifecycle.state === 'running') return !this.#waitingAdds.peek() && !this.#isFull()
    this.#lifecycle.throwIfStopped()
    return false
  }

  /** For a source that keeps its next item until there is room for it. */
  whenRoom(): Promise<void> {
    return this.watchCaller(this.#wait(this.#waitingAdds, () => !this.#isFull()))
  }

  throwIfClosed(): void {
    if (this.#admits === 'all') return
    if (this.#admits === 'none' || !this.#selfCalls.isCalledFromWithin)
      throw new Error('The batcher is closed')
  }

  /** The rest of `offer`, for a source that has asked for room itself. `since` is when an item that had to wait arrived. */
  addOrFail(item: T, ticket?: Ticket, since?: number): Promise<void> | undefined {
    try {
      const batch = this.add(item, ticket)
      if (since !== undefined && since < batch.since) batch.since = since
      return undefined
    } catch (error) {
      if (!this.#setup.failsRefused) throw error
      return this.failItem(item, error, ticket)
    }
  }

  /** Accepts an item, given room. Where a limit or its callback throws, the item is not accepted. */
  add(item: T, ticket?: Ticket): Batch<T> {
    const count = this.#limits.bundles?.count(item) ?? 1
    this.#outcomes.received += count
    try {
      const batch = this.#ready.add(item, ticket)
      const mustListen = this.#settings.signal && !this.#lifecycle.isListening
      if (mustListen || this.#isAtMaxPending()) this.#advance()
      return batch
    } catch (error) {
      this.#outcomes.received -= count
      throw error
    }
  }

  /** Fails an item that no batch can take, as if its batch had failed. Never rejects. */
  async failItem(item: T, error: unknown, ticket?: Ticket): Promise<void> {
    this.#outcomes.received++
    this.#failing++
    // It holds no slot to give up, but must not await a flush.
    const onFailure = new CallbackRun(this.#selfCalls, true)
    await onFailure.run(() => this.#outcomes.report([{ item, error, ticket }]))
    onFailure.end()
    this.#failing--
    this.#advance()
  }

  /** What the open batch can still take, so that a bundle can be cut to it. */
  get vacancy(): Vacancy {
    return this.#ready.open.vacancy
  }

  /** Whether a bundle can join the open batch whole. */
  fits(bundle: T): boolean {
    return this.#ready.open.fits(bundle)
  }

  /** Under a `key`: the open batch that can `grow` by an item of so many bytes. Any other item must go to `add`. */
  batchWithRoom(key: unknown, bytes: number): Batch<T> | undefined {
    return this.#ready.open.withRoom(key, bytes)
  }

  /** Accepts an item that the caller has put into a bundle, which is the batch's last or else new. */
  grow(batch: Batch<T>, bundle: T, bytes: number): void {
    this.#outcomes.received++
    this.#ready.open.grow(batch, bundle, bytes)
  }

  /** Takes an item back as if it had never come, unless its batch has started. */
  withdraw(ticket: Ticket): void {
    const batch = ticket.batch as Batch<T> | undefined
    if (ticket.isWithdrawn || batch?.state === 'taken') return
    ticket.isWithdrawn = true
    if (!batch) return
    if (++batch.withdrawn > batch.count) batch.dropWithdrawn(this.#limits.sizeOf)
    this.#outcomes.received--
    // An empty batch is never sent, but must go through to give up its timer and its place.
    if (!batch.size) {
      this.#ready.sendEarly(batch, 'flush')
      this.#scheduler.recheck()
    }
    this.#advance()
  }

  /** Sends the batch of a ticket ahead of its time, unless it is on its way. */
  sendEarly({ batch }: Ticket): void {
    if (batch?.state === 'open') this.#ready.sendEarly(batch as Batch<T>, 'maxPending')
    this.#advance()
  }

  /** Resolves when every earlier item has its outcome, those still waiting for room too. */
  flush(reason: 'flush' | 'end'): Promise<void> {
    const sendAll = (): Promise<void> => {
      this.#ready.flush(reason)
      const { nextIndex } = this.#ready
      return this.#wait(this.#waitingFlushes, () => this.#scheduler.oldestIndex >= nextIndex)
    }
    return this.refuseOwnCallback(this.#wait(this.#waitingAdds, () => !this.#failing, sendAll))
  }

  /** Flushes for the last time. Past the timeout the work stops, without waiting for any callback. */
  close(options?: { timeout?: Duration | undefined }): Promise<void> {
    if (this.#admits === 'all') this.#admits = 'its own callbacks'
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
      this.#closesAt = Math.min(this.#closesAt, performance.now() + timeout)
      if (timeout) for (const run of this.#scheduler.runs) run.heedTimeout()
      const expire = (): void =>
        this.#giveUp(new DOMException(`Not closed within ${timeout} ms`, 'TimeoutError'))
      return flushed.finally(after(timeout)(expire))
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Starts nothing more. Once the running handlers have ended, every call rejects with a `BatchError`. */
  stop(cause: unknown): void {
    this.#lifecycle.stop(cause)
  }

  /** Only after a stop: the items that were accepted and are waiting for an attempt that will not come. */
  unsent(): T[] {
    return listItems(this.#scheduler.unsent, this.#limits.bundles)
  }

  /** The items that have no outcome yet, and then those that wait for room. */
  pendingItems(): T[] {
    return listItems(this.#scheduler.pendingEntries.concat(this.#offered), this.#limits.bundles)
  }

  status(): Status {
    const offered = this.#offered
    const now = performance.now()
    const waits = [...this.#scheduler.pendingBatches, ...offered]
    return {
      running: [...this.#scheduler.runs].filter(run => run.state === 'attempting').length,
      waiting: offered.length,
      oldest: waits.reduce((longest, { since }) => Math.max(longest, now - since), 0),
    }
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
    this.#applySettings()
  }

  /** Wraps a promise that may need a free slot, so that a handler which awaits it does not block that slot. */
  watchCaller<R>(promise: Promise<R>): Promise<R> {
    return this.#selfCalls.watchCaller(promise)
  }

  /** Wraps a promise that waits for the running callbacks, so that one of them gets an error for awaiting it. */
  refuseOwnCallback(promise: Promise<void>): Promise<void> {
    return this.#selfCalls.refuseOwnCallback(promise, () => this.#lifecycle.unhear())
  }

  // Apart from `offer`, where a closure over `item` would cost every call an allocation.
  #offerLater(item: T, ticket: Ticket | undefined): Promise<void> {
    const since = performance.now()
    const add = (): Promise<void> | undefined =>
      ticket?.isWithdrawn ? undefined : this.addOrFail(item, ticket, since)
    const added = this.#wait(this.#waitingAdds, () => !this.#isFull(), add, { item, ticket, since })
    // With a ticket, the caller waits for the outcome, and not for this.
    return ticket ? added : this.watchCaller(added)
  }

  /** The items that wait for room. */
  get #offered(): Offered<T>[] {
    return [...this.#waitingAdds].flatMap(({ offered }) =>
      offered && !offered.ticket?.isWithdrawn ? offered : [],
    )
  }

  #isFull(): boolean {
    if (this.#failing) return true
    if (this.#settings.maxPending) return this.#isAtMaxPending()
    return this.#ready.backlog >= Math.min(this.#live.concurrency, MOST_BACKLOG)
  }

  #isAtMaxPending(): boolean {
    const { maxPending = Infinity } = this.#settings
    return maxPending < Infinity && this.#outcomes.pending - this.#scheduler.itemsWithoutSlot >= maxPending
  }

  /** Ends a batch's filling, just before its first attempt. */
  #take(batch: Batch<T>): void {
    trace(batch)
    this.#setup.onStart?.(batch)
    this.#ready.take(batch)
    // That made room, and a batch that was throttled starts with no other event to say so.
    if (this.#waitingAdds.peek()) microtask(this.#advance)
  }

  #applySettings(): void {
    this.#ready.closeFull(this.#live.size)
    this.#scheduler.recheck()
    this.#advance()
  }

  #giveUp(reason: Error): void {
    this.#lifecycle.abort(reason)
    this.#outcomes.abandonReports(reason)
  }

  /** `action` runs in the very step in which `mayGo` holds, before anything else can change that, and in the caller's context. */
  #wait(
    queue: Queue<Waiter<T>>,
    mayGo: () => boolean,
    action?: () => Promise<void> | undefined,
    offered?: Offered<T>,
  ): Promise<void> {
    const asCaller = action && presentContext()
    const served = new Promise<void>((resolve, reject) => {
      const go = (): void => {
        try {
          this.#lifecycle.throwIfStopped()
          resolve(action && asCaller?.(action))
        } catch (error) {
          reject(error)
        }
      }
      queue.push({ mayGo, go, offered })
    })
    this.#advance()
    return served
  }

  /** Does whatever the present state allows. Handlers and waiters call back in, and the loop sees to their work. */
  readonly #advance = (): void => {
    if (this.#isAdvancing) return
    this.#isAdvancing = true
    while (this.#step());
    this.#isAdvancing = false
    const isBusy = !this.#scheduler.isIdle
    this.#lifecycle.listen(isBusy || this.#outcomes.pending > 0)
    this.#selfCalls.watchForStall(isBusy)
  }

  /** Returns whether it found something to do. */
  #step(): boolean {
    const lifecycle = this.#lifecycle
    lifecycle.heedSignal()
    if (this.#scheduler.startNextInKey()) return true
    if (lifecycle.state === 'running' && this.#scheduler.startNext(this.#isAtMaxPending())) return true
    if (lifecycle.state === 'stopping') {
      if (!this.#scheduler.isIdle || this.#failing) return false
      lifecycle.finish(this.#outcomes.unhandled, this.#scheduler.unsent, this.#limits.bundles)
    }
    return this.#serve(this.#waitingFlushes) || this.#serve(this.#waitingAdds)
  }

  /** Lets the first waiter go if it may, and says whether one went. Once the work has stopped, each gets its error. */
  #serve(queue: Queue<Waiter<T>>): boolean {
    const first = queue.peek()
    if (!first || (this.#lifecycle.state === 'running' && !first.mayGo())) return false
    queue.shift()
    first.go()
    return true
  }
}

import { type Batch, Collector } from './collector.js'
import {
  type DeliveryOptions,
  type Failure,
  type Handler,
  type Policy,
  type Stats,
  toPolicy,
} from './delivery.js'
import { BatchError } from './errors.js'
import { type Limits, toRules } from './limits.js'
import { callback } from './options.js'
import { Queue } from './queue.js'
import { Sender, type SenderSetup } from './sender.js'
import { Slots } from './slots.js'
import { soon } from './wait.js'

/** How a package adapts the dispatcher. */
export interface Hooks<T> extends Pick<SenderSetup<T>, 'gate' | 'patient' | 'onResult'> {
  /** The `every` to use where neither `every` nor `idle` is given. */
  every?: number
  /** Told of each batch as it starts. */
  trace?: (batch: Batch<T>) => void
  /** Awaited after a batch's last attempt. What a stop has left unsent is in `batch.items`. */
  onSettled?: (batch: Batch<T>, failures: readonly Failure<T>[]) => unknown
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop?: (error: BatchError<T>) => void
}

interface Waiter {
  canGo(): boolean
  go(): void
  reject(error: unknown): void
}

/** With a very high concurrency, a closed batch in waiting for every slot would be no bound at all. */
const MOST_BACKLOG = 100

/** Takes items in while there is room, has their batches delivered, and accounts for every one of them. */
export class Dispatcher<T> {
  readonly collector: Collector<T>

  readonly #policy: Policy<T>
  readonly #sender: Sender<T>
  readonly #slots: Slots<T>
  readonly #hooks: Hooks<T>
  readonly #stats: Stats = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }
  /** Calls that wait to come in, and flushes that wait for their batches. Each is served in order. */
  readonly #door = new Queue<Waiter>()
  readonly #flushes = new Queue<Waiter>()
  readonly #failed: T[] = []
  /** Batches that a stop has cut short. */
  readonly #cut: Batch<T>[] = []
  #stopping: [cause: unknown] | undefined
  #error: BatchError<T> | undefined
  #heard = false
  #listening = false
  #advancing = false

  constructor(handler: Handler<T>, options: Limits<T> & DeliveryOptions<T>, hooks: Hooks<T>) {
    const rules = toRules(options, hooks.every)
    const policy = toPolicy(options)
    const advance = (): void => this.advance()
    this.#policy = policy
    this.#hooks = hooks
    this.collector = new Collector(rules, advance)
    this.#slots = new Slots(
      policy.concurrency,
      rules.key && policy.orderByKey,
      batch => this.#deliver(batch),
      advance,
    )
    this.#sender = new Sender({
      ...hooks,
      handler: callback('handler', handler),
      policy,
      stats: this.#stats,
      take: batch => {
        hooks.trace?.(batch)
        this.collector.take(batch)
        // That made room, and a batch that has waited at the gate starts with no other event to say so.
        if (this.#door.peek()) Promise.resolve().then(advance)
      },
      bytesOf: items => items.reduce((sum, item) => sum + (rules.measure?.(item) ?? 0), rules.overhead),
      stop: cause => this.stop(cause),
    })
  }

  get stats(): Stats {
    return { ...this.#stats, pending: this.#pending() }
  }

  /** After a stop: the items that were accepted and are waiting for an attempt that will not come. */
  get unsent(): T[] {
    return [...new Set([...this.#cut, ...this.#slots.active])]
      .sort((a, b) => a.index - b.index)
      .flatMap(batch => batch.items)
  }

  /** Whether an item may be added now. Throws the `BatchError` once the work has stopped. */
  hasRoom(): boolean {
    // Even while listening: the caller may be an abort listener that comes before ours.
    if (this.#policy.signal?.aborted) this.#abort()
    if (this.#error) {
      this.#heard = true
      throw this.#error
    }
    return !this.#stopping && !this.#door.peek() && !this.#isFull()
  }

  /** Accepts an item, given room. Where a limit or its callback throws, the item is not accepted. */
  add(item: T): Batch<T> {
    this.#stats.received++
    try {
      const batch = this.collector.add(item)
      if (this.#policy.maxPending && this.#isFull()) this.advance()
      else if (!this.#listening) this.#listen()
      return batch
    } catch (error) {
      this.#stats.received--
      throw error
    }
  }

  /** Fails an item that no batch can take, as if its batch had failed. Wait for this before the next call. */
  refuse(item: T, error: unknown): Promise<void> {
    this.#stats.received++
    return this.#report([{ item, error }])
  }

  /** Forgets an item that was taken out of its batch before that started. */
  forget(batch: Batch<T>): void {
    this.#stats.received--
    if (!batch.items.length) this.#sender.wake(batch)
    this.advance()
  }

  /** Runs `action` when there is room and earlier calls have had their turn. */
  whenRoom(action?: () => unknown): Promise<void> {
    return this.#wait(this.#door, () => !this.#isFull(), action)
  }

  /** Settles when every earlier item has, those still waiting for room too. */
  flush(reason: 'flush' | 'end'): Promise<void> {
    let delivered: Promise<void>
    const begin = (): void => {
      this.collector.flush(reason)
      const { count, ready } = this.collector
      const oldest = (): Batch<T> | undefined => this.#slots.active.values().next().value ?? ready.peek()
      delivered = this.#wait(this.#flushes, () => (oldest()?.index ?? count) >= count)
    }
    return this.#wait(this.#door, () => true, begin).then(() => delivered)
  }

  /** Starts nothing more. Once the running handlers have settled, every call rejects with a `BatchError`. */
  stop(cause: unknown): void {
    this.#stopping ??= [cause]
    this.#sender.halt()
    this.collector.flush('end')
  }

  async #deliver(batch: Batch<T>): Promise<void> {
    const failures: Failure<T>[] = []
    await this.#sender.send(batch, failures)
    if (failures.length) await this.#report(failures)
    if (batch.items.length) this.#cut.push(batch)
    try {
      if (this.#hooks.onSettled) await this.#hooks.onSettled(batch, failures)
    } catch (error) {
      this.stop(error)
    }
  }

  async #report(failures: Failure<T>[]): Promise<void> {
    const { onFailure, maxFailures, signal } = this.#policy
    let cause = failures[0]?.error
    this.#stats.failed += failures.length
    if (onFailure && this.#stats.failed <= maxFailures && !signal?.aborted) {
      try {
        await onFailure([...failures])
        return
      } catch (error) {
        cause = error
      }
    }
    for (const { item } of failures) this.#failed.push(item)
    this.stop(cause)
  }

  #wait(queue: Queue<Waiter>, canGo: () => boolean, action?: () => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      this.hasRoom()
      const go = (): void => {
        action?.()
        resolve()
      }
      queue.push({ canGo, go, reject })
      this.advance()
    })
  }

  /** Does whatever the present state allows. Handlers and waiters call back in; the loop sees to their work. */
  advance(): void {
    if (this.#advancing) return
    this.#advancing = true
    const slots = this.#slots
    const { collector } = this
    while (!this.#stopping) {
      slots.fill(collector.ready)
      // Open batches alone may hold all of `maxPending`, with nothing else to close them.
      if (slots.free && this.#policy.maxPending && this.#isFull()) collector.hurry('maxPending')
      if (!(slots.free && collector.ready.peek()) && !this.#serve(this.#flushes) && !this.#serve(this.#door))
        break
    }
    this.#advancing = false
    if (this.#stopping && !this.#error) {
      for (let batch = collector.ready.shift(); batch; batch = collector.ready.shift()) this.#cut.push(batch)
      if (!slots.active.size) this.#finish(this.#stopping[0])
    }
    this.#listen()
  }

  #serve(queue: Queue<Waiter>): boolean {
    if (this.#stopping || !queue.peek()?.canGo()) return false
    const waiter = queue.shift() as Waiter
    try {
      waiter.go()
    } catch (error) {
      waiter.reject(error)
    }
    return true
  }

  #finish(cause: unknown): void {
    const error = new BatchError(cause, this.#failed, this.unsent)
    this.#error = error
    for (const queue of [this.#flushes, this.#door]) {
      for (let waiter = queue.shift(); waiter; waiter = queue.shift()) {
        this.#heard = true
        waiter.reject(error)
      }
    }
    if (this.#hooks.onStop) this.#hooks.onStop(error)
    else soon(() => this.#heard || console.error(error))
  }

  /** Listens to the signal just while there is something to abort. */
  #listen(): void {
    const { signal } = this.#policy
    const needed = !this.#error && (!signal || this.#pending() > 0 || this.#slots.active.size > 0)
    if (needed === this.#listening) return
    this.#listening = needed
    signal?.[needed ? 'addEventListener' : 'removeEventListener']('abort', this.#abort)
    if (needed && signal?.aborted) this.#abort()
  }

  readonly #abort = (): void => {
    const reason: unknown = this.#policy.signal?.reason
    this.stop(reason)
    this.#sender.abort(reason)
  }

  #pending(): number {
    const { received, delivered, failed } = this.#stats
    return received - delivered - failed
  }

  #isFull(): boolean {
    const { maxPending, concurrency } = this.#policy
    return maxPending
      ? this.#pending() >= maxPending
      : this.collector.backlog >= Math.min(concurrency, MOST_BACKLOG)
  }
}

import { type Batch, type Collector, collect } from './collector.js'
import {
  type DeliveryOptions,
  type Failure,
  type Handler,
  type RetryPolicy,
  type Stats,
  toPolicy,
} from './delivery.js'
import { BatchError } from './errors.js'
import { type Limits, toRules } from './limits.js'
import { callback } from './options.js'
import { Queue } from './queue.js'
import { type Counts, type SenderHooks, type Sending, sender } from './sender.js'
import { later, soon } from './wait.js'

/** `when` and `bisect` take the place of the options' own. */
export interface EngineHooks<T> extends SenderHooks<T>, Partial<Pick<RetryPolicy, 'when' | 'bisect'>> {
  /** Awaited after a batch's last attempt, and never fails. What a stop has left unsent is in `batch.items`. */
  onSettled?: (batch: Batch<T>, failures: readonly Failure<T>[]) => unknown
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop?: (error: BatchError<T>) => void
}

/** Takes items in while there is room, has their batches delivered, and accounts for every one of them. */
export interface Engine<T> {
  readonly collector: Collector<T>
  /** The live figures, but for `pending`, which `stats` works out. */
  readonly counts: Counts
  stats(): Stats
  /** Only after a stop: the items that were accepted and are waiting for an attempt that will not come. */
  unsent(): T[]
  /** Whether an item may be added now. Throws the `BatchError` once the work has stopped. */
  hasRoom(): boolean
  /** Runs `action` when there is room and earlier calls have had their turn. */
  whenRoom(action?: () => unknown): Promise<void>
  /** Accepts an item, given room. Where a limit or its callback throws, the item is not accepted. */
  add(item: T): Batch<T>
  /** Settles when every earlier item has, those still waiting for room too. */
  flush(reason: 'flush' | 'end'): Promise<void>
  /** Starts nothing more. Once the running handlers have settled, every call rejects with a `BatchError`. */
  stop(cause: unknown): void
  /** Gives items that have finally failed to `onFailure`, or else stops the work. */
  report(failures: Failure<T>[]): Promise<unknown>
  /** Does whatever the present state allows. */
  advance(): void
}

type Waiter = [canGo: () => boolean, go: () => void]

/** `every` is the one to use where the options give neither `every` nor `idle`. */
export const startEngine = <T>(
  handler: Handler<T>,
  options: Limits<T> & DeliveryOptions<T>,
  every: number,
  hooks?: EngineHooks<T>,
): Engine<T> => {
  const settings = { ...toRules(options), ...toPolicy(options), ...hooks }
  const { concurrency, maxPending, onFailure, maxFailures, signal } = settings
  if ((options.every ?? options.idle) === undefined) settings.every = every

  let stopping: [cause: unknown] | undefined
  let error: BatchError<T> | undefined
  let heard: boolean | undefined
  let listening: boolean | undefined
  let advancing: boolean | undefined
  /** Slots in use. */
  let running = 0
  const counts = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }
  /** Calls that wait to come in, and flushes that wait for their batches. Each is served in order. */
  const door = new Queue<Waiter>()
  const flushes = new Queue<Waiter>()
  /** Batches that have left the ready queue and are not through, oldest first. One that a stop cuts short stays. */
  const active = new Set<Sending<T>>()
  const lastOfKey = new Map<unknown, Sending<T>>()
  const failed: T[] = []

  const pending = (): number => counts.received - counts.delivered - counts.failed

  // With a very high concurrency, a closed batch in waiting for every slot would be no bound at all.
  const isFull = (): boolean =>
    maxPending ? pending() >= maxPending : collector.backlog >= Math.min(concurrency, 100)

  const unsent = (): T[] => {
    while (collector.ready.peek()) active.add(collector.ready.shift() as Batch<T>)
    return [...active].flatMap(batch => batch.items)
  }

  const stop = (cause: unknown): void => {
    stopping ??= [cause]
    for (const batch of active) batch.wake?.()
    collector.flush('end')
  }

  const heedSignal = (): void => {
    if (signal?.aborted && !error) {
      stop(signal.reason)
      for (const batch of active) batch.abort?.(signal.reason)
    }
  }

  const hasRoom = (): boolean => {
    // Even while listening: the caller may be an abort listener that comes before ours.
    heedSignal()
    if (error) {
      heard = true
      throw error
    }
    return !stopping && !door.peek() && !isFull()
  }

  const wait = (queue: Queue<Waiter>, canGo: () => boolean, action?: () => unknown): Promise<void> =>
    new Promise((resolve, reject) => {
      queue.push([
        canGo,
        () => {
          try {
            if (error) hasRoom()
            resolve(action?.() as undefined)
          } catch (error) {
            reject(error)
          }
        },
      ])
      advance()
    })

  /** Lets the first waiter go, if it can. While the work is stopping, all wait for the error. */
  const serve = (queue: Queue<Waiter>): unknown => {
    const goes = stopping ? error && queue.peek() : queue.peek()?.[0]()
    if (goes) queue.shift()?.[1]()
    return goes
  }

  // Handlers and waiters call back in; the loop sees to their work.
  const advance = (): void => {
    if (advancing) return
    advancing = true
    for (;;) {
      heedSignal()
      if (!stopping && running < concurrency) {
        // Open batches alone may hold all of `maxPending`, with nothing else to close them.
        const oldest = maxPending && !collector.ready.peek() && isFull() && collector.oldest()
        if (oldest) collector.hurry(oldest, 'maxPending')
        if (collector.ready.peek()) {
          start(collector.ready.shift() as Batch<T>)
          continue
        }
      }
      if (stopping && !error && !running) {
        error = new BatchError(stopping[0], failed, unsent())
        if (settings.onStop) settings.onStop(error)
        else soon(() => heard || console.error(error))
      }
      if (!serve(flushes) && !serve(door)) break
    }
    advancing = false

    // The signal has a listener just while there is something to abort.
    const needed = !error && (!signal || pending() + running > 0)
    if (listening !== needed)
      signal?.[needed ? 'addEventListener' : 'removeEventListener']('abort', heedSignal)
    listening = needed
  }

  const report = async (failures: Failure<T>[]): Promise<unknown> => {
    let cause = (failures[0] as Failure<T>).error
    counts.failed += failures.length
    if (onFailure && counts.failed <= maxFailures && !signal?.aborted) {
      try {
        return await onFailure([...failures])
      } catch (error) {
        cause = error
      }
    }
    for (const failure of failures) failed.push(failure.item)
    stop(cause)
  }

  const take = (batch: Batch<T>): void => {
    collector.take(batch)
    // That made room, and a batch that has waited at the gate starts with no other event to say so.
    if (door.peek()) later(advance)
  }

  const deliver = async (batch: Sending<T>): Promise<void> => {
    const failures: Failure<T>[] = []
    await send(batch, batch.items, failures)
    if (failures.length) await report(failures)
    await settings.onSettled?.(batch, failures)
    if (!batch.items.length) active.delete(batch)
    // Its slot goes to the next batch of its key, if one waits.
    if (batch.next) deliver(batch.next)
    else {
      lastOfKey.delete(batch.key)
      running--
    }
    advance()
  }

  const start = (batch: Batch<T>): void => {
    const before = lastOfKey.get(batch.key)
    active.add(batch)
    if (settings.orderByKey && settings.key) lastOfKey.set(batch.key, batch)
    if (before) before.next = batch
    else {
      running++
      deliver(batch)
    }
  }

  const collector = collect(settings, advance)
  const send = sender(callback('handler', handler), settings, counts, take, stop, () => stopping)

  return {
    collector,
    counts,
    unsent,
    hasRoom,
    stop,
    report,
    advance,
    stats: () => ({ ...counts, pending: pending() }),
    whenRoom: action => wait(door, () => !isFull(), action),
    add: item => {
      counts.received++
      try {
        const batch = collector.add(item)
        if (!listening || (maxPending && isFull())) advance()
        return batch
      } catch (error) {
        counts.received--
        throw error
      }
    },
    flush: reason =>
      wait(
        door,
        () => true,
        () => {
          collector.flush(reason)
          const index = collector.index
          return wait(
            flushes,
            () => ((active.values().next().value ?? collector.ready.peek())?.index ?? index) >= index,
          )
        },
      ),
  }
}

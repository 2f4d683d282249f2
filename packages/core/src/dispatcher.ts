import type { Batch } from './collector.js'
import type { DeliveryOptions, Handler } from './delivery.js'
import { type Engine, type EngineHooks, startEngine } from './engine.js'
import { type Limits, toRules } from './limits.js'
import type { Sending } from './sender.js'

/** How a package adapts the dispatcher. What `onSettled` throws stops the work. */
export interface Hooks<T> extends EngineHooks<T> {
  /** The `every` to use where neither `every` nor `idle` is given. */
  every?: number
  /** Told of each batch as it starts. */
  trace?: (batch: Batch<T>) => void
}

/** The engine as the other packages drive it. What only they need stands here, where it costs core's users nothing. */
export interface Dispatcher<T> extends Omit<Engine<T>, 'collector' | 'counts' | 'report' | 'advance'> {
  /** Fails an item that no batch can take, as if its batch had failed. Wait for this before the next call. */
  refuse(item: T, error: unknown): Promise<void>
  /** Sends a batch ahead of its time, unless it is on its way. */
  hurry(batch: Batch<T>): void
  /** Takes an item back out of the batch that holds it, as if it had never come. */
  withdraw(batch: Batch<T>, item: T): void
}

export function dispatch<T>(
  handler: Handler<T>,
  options: Limits<T> & DeliveryOptions<T>,
  { every = Infinity, trace, onSettled, ...hooks }: Hooks<T>,
): Dispatcher<T> {
  const { collector, counts, report, advance, ...engine } = startEngine(handler, options, every, {
    ...hooks,
    onSettled:
      onSettled &&
      (async (batch, failures) => {
        try {
          await onSettled(batch, failures)
        } catch (error) {
          engine.stop(error)
        }
      }),
  })
  const { sizeOf } = toRules(options)
  const { take } = collector
  collector.take = batch => {
    trace?.(batch)
    return take(batch)
  }

  function hurry(batch: Batch<T>): void {
    if (batch.index === undefined) collector.hurry(batch, 'maxPending')
    advance()
  }

  async function refuse(item: T, error: unknown): Promise<void> {
    counts.received++
    await report([{ item, error }])
  }

  function withdraw(batch: Sending<T>, item: T): void {
    batch.items.splice(batch.items.indexOf(item), 1)
    batch.size--
    if (batch.bytes) batch.bytes -= sizeOf(item)
    counts.received--
    // An empty batch is never sent, but must go through to give up its timer and its place.
    if (!batch.size) {
      collector.hurry(batch, 'flush')
      batch.wake?.()
    }
    advance()
  }

  return { ...engine, hurry, refuse, withdraw }
}

import { Batcher, type BatcherOptions } from '@batch/core'
import { Random } from './random.js'
import { Server, type Sink } from './server.js'
import { VirtualClock } from './virtual-clock.js'

export interface Scenario {
  name: string
  sink: Sink
  seed: number
  items: number
}

export interface Setting {
  size: number
  concurrency: number
}

/** How things stood when an attempt ended. */
export interface Moment extends Setting {
  ms: number
  delivered: number
  /** The attempt's items, how long it took, and why it failed if it did. */
  count: number
  duration: number
  trouble: string | undefined
}

export interface Run {
  /** Infinite if the run was given up. */
  ms: number
  failed: number
  refusals: number
  timeouts: number
  moments: Moment[]
}

interface Shortcuts {
  /** Give up at this virtual time. */
  deadline?: number
  /** Each item stands for this many, which costs that much less to simulate. */
  grain?: number
  /** Give up at the first item that fails. */
  isStrict?: boolean
}

/** A day, in which even the slowest setting is done. */
const LONGEST_RUN = 86_400_000

/** Pushes the items through a real `Batcher` into a simulated sink, as fast as it takes them. */
export async function simulate(
  { name, sink, seed, items }: Scenario,
  settings: BatcherOptions<number>,
  { deadline = LONGEST_RUN, grain = 1, isStrict }: Shortcuts = {},
): Promise<Run> {
  const clock = new VirtualClock(deadline)
  clock.install()
  Math.random = new Random(`jitter ${seed}`).next
  const server = new Server(clock, new Random(`${name} ${seed}`))
  const { handle, options } = sink.create(server)
  const moments: Moment[] = []
  const stop = new AbortController()
  let delivered = 0

  const batcher: Batcher<number> = new Batcher(batch => handle(batch.length * grain), {
    ...options,
    ...settings,
    signal: stop.signal,
    onFailure() {
      if (isStrict) clock.deadline = -Infinity
    },
    onAttempt({ items: { length }, duration, error }) {
      const count = length * grain
      if (!error) delivered += count
      server.progress = delivered / items
      moments.push({ ...batcher.tuning, ms: clock.now, delivered, count, duration, trouble: nameOf(error) })
    },
  })
  const work = feed(batcher, items / grain)
  const isDone = await clock.runUntil(work)
  const failed = batcher.stats.failed * grain
  const ms = isDone && !(isStrict && failed) ? clock.now : Infinity
  const timeouts = moments.filter(({ trouble }) => trouble === 'timeout').length
  // A batcher with work left would stay in memory, and slow down all later runs.
  stop.abort()
  await Promise.allSettled([work])
  return { ms, failed, refusals: server.refusals, timeouts, moments }
}

async function feed(batcher: Batcher<number>, items: number): Promise<void> {
  for (let item = 0; item < items; item++) if (!batcher.tryAdd(item)) await batcher.add(item)
  await batcher.close()
}

function nameOf(error: unknown): string | undefined {
  if (!error) return undefined
  const { tooLarge, overloaded, name } = Object(error)
  if (name === 'TimeoutError') return 'timeout'
  return tooLarge ? 'too large' : overloaded ? 'overloaded' : 'error'
}

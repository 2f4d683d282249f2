import { onTestFinished, vi } from 'vitest'

/** A handler that takes 100 ms for any batch, so that more and bigger ones always pay. It gives its items back. */
export function tunableSink() {
  const most = { size: 0, concurrency: 0 }
  let running = 0
  async function handler<T>(items: T[]): Promise<T[]> {
    most.size = Math.max(most.size, items.length)
    most.concurrency = Math.max(most.concurrency, ++running)
    await new Promise(resolve => setTimeout(resolve, 100))
    running--
    return items
  }
  return { handler, most }
}

/** Runs work to its end on a fake clock. */
export async function onFakeClock<R>(work: () => Promise<R>): Promise<R> {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] })
  onTestFinished(() => void vi.useRealTimers())
  let isRunning = true
  const result = work().finally(() => (isRunning = false))
  result.catch(() => {})
  while (isRunning) await vi.advanceTimersToNextTimerAsync()
  return result
}

/** Options, and the most that a `tunableSink` sees under them. */
export const AUTO_CASES = [
  [
    { size: 'auto', maxSize: 400, concurrency: 2 },
    { size: 400, concurrency: 2 },
  ],
  [
    { size: 50, concurrency: 'auto', maxConcurrency: 4 },
    { size: 50, concurrency: 4 },
  ],
  [
    { size: 'auto', maxSize: 400, concurrency: 'auto', maxConcurrency: 4 },
    { size: 400, concurrency: 4 },
  ],
] as const

export const MANY: readonly number[] = Array.from({ length: 40_000 }, (_, at) => at)

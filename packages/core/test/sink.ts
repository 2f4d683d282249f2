import { type BatchContext, BatchError, Batcher, type BatcherOptions } from '@batch/core'
import { afterEach, beforeEach, expect, vi } from 'vitest'

export const boom = new Error('boom')
export const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i)
export const sleep = (ms: number) => new Promise<void>(resolve => setTimeout(resolve, ms))
export const forever = () => new Promise<never>(() => {})
export const tick = (ms = 0) => vi.advanceTimersByTimeAsync(ms)
export const raise = (error: unknown = boom): never => {
  throw error
}

/** Gives each test a clock that starts at 0, retries without jitter, and a console that records. */
export function useFakeClock() {
  beforeEach(() => {
    vi.useFakeTimers({ now: 0 })
    vi.spyOn(Math, 'random').mockReturnValue(0)
    vi.spyOn(console, 'error').mockImplementation(() => {})
  })
  afterEach(() => {
    // Handlers that a test leaves hanging would be reported when the process ends.
    globalThis.process?.removeAllListeners?.('beforeExit')
    vi.restoreAllMocks()
    vi.useRealTimers()
  })
}

/** A handler that logs its calls and then does as `act` says. */
export function sink<T>(act?: (items: T[], context: BatchContext) => unknown) {
  const log = { items: [] as T[][], times: [] as number[], contexts: [] as BatchContext[] }
  const handler = (items: T[], context: BatchContext) => {
    log.items.push([...items])
    log.times.push(Date.now())
    log.contexts.push(context)
    return act?.(items, context)
  }
  return { log, handler }
}

export function batcherWith<T>(
  options: BatcherOptions<T>,
  act?: (items: T[], context: BatchContext) => unknown,
) {
  const { log, handler } = sink(act)
  return { log, batcher: new Batcher<T>(handler, options) }
}

/** Notes when and how a promise settles. */
export function watch<T>(promise: Promise<T>) {
  const seen: { state: string; at?: number; value?: T; error?: unknown } = { state: 'pending' }
  promise.then(
    value => Object.assign(seen, { state: 'resolved', at: Date.now(), value }),
    error => Object.assign(seen, { state: 'rejected', at: Date.now(), error }),
  )
  return seen
}

/** Adds the items in turn, closes the batcher, and runs the clock out. */
export async function drive<T>(batcher: Batcher<T>, items: T[]) {
  const run = async () => {
    for (const item of items) await batcher.add(item)
    await batcher.close()
  }
  const done = watch(run())
  await vi.runAllTimersAsync()
  return done
}

export function expectStop(error: unknown, cause: unknown, failed: unknown[], unsent: unknown[]) {
  expect(error).toBeInstanceOf(BatchError)
  const stop = error as BatchError
  expect({ failed: stop.failed, unsent: stop.unsent }).toEqual({ failed, unsent })
  expect(stop.cause).toBe(cause)
}

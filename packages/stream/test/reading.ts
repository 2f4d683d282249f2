import { vi } from 'vitest'

/** Taken before any test fakes the clock. */
const nextTurn: (task: () => void) => unknown = globalThis.setImmediate ?? setTimeout

export const range = (length: number) => Array.from({ length }, (_, n) => n)

/** Lets the streams do all that they can without the clock. */
export const settle = () => new Promise(nextTurn)

export const fakeClock = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })

export async function tick(ms: number) {
  await settle()
  await vi.advanceTimersByTimeAsync(ms)
  await settle()
}

/** Reads to the end or to an error, slowly enough for buffers to fill. */
export async function drain<T>(stream: AsyncIterable<T>) {
  const chunks: T[] = []
  try {
    for await (const chunk of stream) {
      chunks.push(chunk)
      await settle()
    }
    return { chunks }
  } catch (error) {
    return { chunks, error: error as Error }
  }
}

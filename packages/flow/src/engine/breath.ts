/** Milliseconds for which a run may keep the event loop to itself. */
const LONGEST_TURN = 10
/** Most items between two looks at the clock. */
export const LONGEST_STRIDE = 1024

interface Host {
  setImmediate?(task: () => void): unknown
  clearImmediate?(handle: unknown): void
}

/** Returns the function that calls the wait off. */
function nextTurn(wake: () => void): () => void {
  const { setImmediate, clearImmediate } = globalThis as Host
  if (setImmediate) {
    const handle = setImmediate(wake)
    return () => clearImmediate?.(handle)
  }
  // Browsers slow timers down, to one a second in a hidden tab.
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    wake()
  }
  port2.postMessage(0)
  return () => port1.close()
}

/** Makes sources that never wait pause now and then, or no timer, abort or I/O would get a turn. */
export class Breath {
  #stride = 1
  #lookedAt = 0
  #turnBegan = 0
  #cancel: (() => void) | undefined
  readonly #paused = new Set<() => void>()

  /** How many items a source may give before it asks again. At 0 it must pause until `wake` is called. */
  grant(wake: () => void): number {
    const now = performance.now()
    if (!this.#cancel) {
      this.#turnBegan = now
      this.#cancel = nextTurn(() => this.#resume())
    } else if (now - this.#turnBegan >= LONGEST_TURN) {
      this.#paused.add(wake)
      return 0
    }
    this.#stride = now - this.#lookedAt < 1 ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1
    this.#lookedAt = now
    return this.#stride
  }

  stop(): void {
    this.#cancel?.()
  }

  #resume(): void {
    const paused = [...this.#paused]
    this.#cancel = undefined
    this.#paused.clear()
    for (const wake of paused) wake()
  }
}

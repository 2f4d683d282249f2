/** Listens once to each signal, however many callers share it: Node warns of a leak from the eleventh listener. */
export class AbortWatch {
  readonly #watched = new Map<AbortSignal, Set<() => void>>()

  /** Returns the function that stops watching. */
  watch(signal: AbortSignal, onAbort: () => void): () => void {
    const watchers = this.#watched.get(signal) ?? new Set()
    this.#watched.set(signal, watchers.add(onAbort))
    signal.addEventListener('abort', this.#notify)
    return () => {
      if (!watchers.delete(onAbort) || watchers.size) return
      this.#watched.delete(signal)
      signal.removeEventListener('abort', this.#notify)
    }
  }

  readonly #notify = (event: Event): void => {
    // Newest first, since taking items from the end of a batch moves none of the others.
    for (const onAbort of [...(this.#watched.get(event.target as AbortSignal) ?? [])].reverse()) onAbort()
  }
}

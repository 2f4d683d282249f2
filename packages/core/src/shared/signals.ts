/** For each signal, all who listen to it. They share one listener, or Node would warn of a leak from the eleventh on. */
const listeners = new WeakMap<AbortSignal, Set<() => void>>()

function notify(this: AbortSignal): void {
  // Newest first, so that a loader's aborted request never makes room for a later one that is about to be aborted.
  for (const listener of [...(listeners.get(this) ?? [])].reverse()) listener()
}

/** Returns the function that stops listening. Nothing is then left on the signal. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const all = listeners.get(signal) ?? new Set()
  listeners.set(signal, all.add(listener))
  signal.addEventListener('abort', notify)
  return () => {
    if (all.delete(listener) && !all.size) signal.removeEventListener('abort', notify)
  }
}

export interface JoinedSignal {
  /** Aborts with the first of the sources that does. */
  readonly signal: AbortSignal
  /** Call when the work is over. */
  release(): void
}

/** In place of `AbortSignal.any`, which in Node leaves an entry on each source for as long as that lives. */
export function joinSignals(...sources: (AbortSignal | null | undefined)[]): JoinedSignal {
  const controller = new AbortController()
  const stops = sources
    .filter(source => !!source)
    .map(source => {
      if (source.aborted) controller.abort(source.reason)
      return onAbort(source, () => controller.abort(source.reason))
    })
  return { signal: controller.signal, release: () => stops.forEach(stop => stop()) }
}

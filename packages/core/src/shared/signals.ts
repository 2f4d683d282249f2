export interface JoinedSignal {
  /** Aborts with the first of the sources that does. */
  readonly signal: AbortSignal
  /** Call when the work is over. Nothing is then left on the sources. */
  release(): void
}

/** Those who follow a source share one listener, or Node would warn of a leak from the eleventh on. */
const followers = new WeakMap<AbortSignal, Set<AbortController>>()

function passOn(this: AbortSignal): void {
  for (const follower of followers.get(this) ?? []) follower.abort(this.reason)
}

/** In place of `AbortSignal.any`, which in Node leaves an entry on each source for as long as that lives. */
export function joinSignals(...given: (AbortSignal | null | undefined)[]): JoinedSignal {
  const sources = given.filter(source => !!source)
  const controller = new AbortController()
  for (const source of sources) {
    if (source.aborted) controller.abort(source.reason)
    followers.set(source, (followers.get(source) ?? new Set()).add(controller))
    source.addEventListener('abort', passOn)
  }
  return {
    signal: controller.signal,
    release() {
      for (const source of sources) {
        const others = followers.get(source)
        others?.delete(controller)
        if (!others?.size) source.removeEventListener('abort', passOn)
      }
    },
  }
}

import { Queue } from '@batch/core/internal'
import { END, isSignal, type Open, type Pull, type Signal, WAIT } from './pull.js'
import { EventLoopYield, Scope } from './scope.js'

/** Makes a function safe to call from within itself: such a call makes it run once more afterwards. */
export function nonReentrant(action: () => void): () => void {
  let calls = 0
  return () => {
    if (calls++) return
    do {
      calls = 1
      action()
    } while (calls > 1)
    calls = 0
  }
}

/** The consuming end of one run. An error shows as `END`, and is thrown once everything is closed. */
export class Reader<T> {
  readonly #scope: Scope
  #pull: Pull<T> = () => END

  /** `onWake` is called when it is worth reading again after `WAIT`. Without it the run is synchronous. */
  constructor(open: Open<T>, onWake?: () => void) {
    const scope = new Scope({ eventLoop: onWake && new EventLoopYield(), closing: new Set() })
    this.#scope = scope
    try {
      this.#pull = open(scope)
    } catch (error) {
      this.#fail(error)
    }
    if (onWake && !scope.closed) scope.onWake = onWake
  }

  read(): T | Signal {
    try {
      const item = this.#pull()
      if (item === END) this.#close()
      return item
    } catch (error) {
      this.#fail(error)
      return END
    }
  }

  /** Ends a synchronous run, and throws if it has failed. */
  finishSync(): void {
    this.#close()
    const { failure } = this.#scope.run
    if (failure) throw failure[0]
  }

  /** Ends the run. Settles once its sources are closed, and rejects if it has failed. */
  async finish(): Promise<void> {
    this.#close()
    const { closing } = this.#scope.run
    while (closing.size) await Promise.all(closing)
    this.finishSync()
  }

  #fail(error: unknown): void {
    this.#scope.run.failure = [error]
    this.#close()
  }

  #close(): void {
    this.#pull = () => END
    this.#scope.close()
    this.#scope.run.eventLoop?.stop()
  }
}

export function* iterateSync<T>(open: Open<T>): Generator<T, void, undefined> {
  const reader = new Reader(open)
  try {
    for (let item = reader.read(); !isSignal(item); item = reader.read()) yield item
  } finally {
    reader.finishSync()
  }
}

/** Runs a chain until it gives an item or ends. Every end is a step that gives its result as that one item. */
export function resultOf<T>(open: Open<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    let over = false
    const advance = nonReentrant(() => {
      const result = over ? WAIT : reader.read()
      if (result === WAIT) return
      over = true
      reader.finish().then(() => resolve(result === END ? undefined : (result as T)), reject)
    })
    const reader = new Reader(open, advance)
    advance()
  })
}

/** Not a generator: one of those cannot be left while it waits for a silent source. */
export function iterate<T>(open: Open<T>): AsyncIterableIterator<T> {
  type Result = IteratorResult<T, undefined>
  const DONE: Result = { done: true, value: undefined }
  const pendingReads = new Queue<(answer: Result | Promise<Result>) => void>()
  let finished: Promise<Result> | undefined

  /** Only the first to ask hears of a failure. */
  function finish(): Promise<Result> {
    const first = finished ?? reader.finish().then(() => DONE)
    finished = first.catch(() => DONE)
    return first
  }

  const advance = nonReentrant(() => {
    while (pendingReads.peek()) {
      const item = reader.read()
      if (item === WAIT) return
      pendingReads.shift()?.(item === END ? finish() : { done: false, value: item as T })
    }
  })
  const reader = new Reader(open, advance)

  return {
    [Symbol.asyncIterator]() {
      return this
    },
    next: () =>
      new Promise(resolve => {
        pendingReads.push(resolve)
        advance()
      }),
    return() {
      const done = finish()
      advance()
      return done
    },
  }
}

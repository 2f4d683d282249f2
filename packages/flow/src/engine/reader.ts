import { Breath } from './breath.js'
import { END, type Open, type Pull, type Signal } from './pull.js'
import { Scope } from './scope.js'

/** Makes a function safe to call from within itself: such a call makes it run once more afterwards. */
export function serial(action: () => void): () => void {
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
    const scope = new Scope({ breath: onWake && new Breath(), closing: new Set() })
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
    this.#scope.run.breath?.stop()
  }
}

import { exitForSignal } from './exit.js'

const GRACEFUL: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** The first signal asks for a clean stop, and the second aborts. SIGQUIT does both at once. */
export class Signals {
  first: NodeJS.Signals | undefined

  readonly #controller = new AbortController()
  readonly #onFirst: () => void

  constructor(onFirst: () => void) {
    this.#onFirst = onFirst
    for (const name of [...GRACEFUL, 'SIGQUIT']) process.on(name, this.#take)
  }

  get abort(): AbortSignal {
    return this.#controller.signal
  }

  close(): void {
    for (const name of [...GRACEFUL, 'SIGQUIT']) process.off(name, this.#take)
  }

  readonly #take = (name: NodeJS.Signals): void => {
    const isFirst = !this.first
    this.first ??= name
    if (isFirst) this.#onFirst()
    // A closing terminal sends SIGHUP twice: once itself, and once through the shell.
    if (name === 'SIGQUIT' || (!isFirst && name !== 'SIGHUP'))
      this.#controller.abort(new Error('interrupted'))
  }
}

interface Worker {
  readonly done: Promise<void>
  close(): Promise<void>
}

/** Runs a worker, which a signal closes and a second one aborts. Resolves to the signal's exit code, if one came. */
export async function untilSignalled(start: (abort: AbortSignal) => Worker): Promise<number | undefined> {
  let worker: Worker
  // What `close` rejects with, `done` does too.
  const signals = new Signals(() => worker.close().catch(() => {}))
  try {
    worker = start(signals.abort)
    await worker.done
  } catch (error) {
    if (error !== signals.abort.reason) throw error
  } finally {
    signals.close()
  }
  return signals.first && exitForSignal(signals.first)
}

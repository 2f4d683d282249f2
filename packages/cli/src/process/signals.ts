import { exitForSignal } from './exit.js'
import { say } from './say.js'

const GRACEFUL: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Milliseconds. A stop that is quicker needs no explanation. */
const SLOW_STOP = 1000

/** Node answers SIGUSR1 by opening its debugger to every local user, and log rotation often sends that signal. */
export function ignoreDebuggerSignal(): void {
  process.on('SIGUSR1', () => {})
}

/** The first signal asks for a clean stop, and the second aborts. SIGQUIT does both at once. */
export class Signals {
  first: NodeJS.Signals | undefined

  readonly #controller = new AbortController()
  readonly #onFirst: () => void
  readonly #running: string | undefined
  #slowStopTimer: NodeJS.Timeout | undefined

  /** `running` names what a clean stop waits for, such as "requests". The user is told, if that takes a while. */
  constructor(onFirst: () => void, running?: string) {
    this.#running = running
    this.#onFirst = onFirst
    for (const name of [...GRACEFUL, 'SIGQUIT']) process.on(name, this.#take)
  }

  get abort(): AbortSignal {
    return this.#controller.signal
  }

  close(): void {
    clearTimeout(this.#slowStopTimer)
    for (const name of [...GRACEFUL, 'SIGQUIT']) process.off(name, this.#take)
  }

  readonly #take = (name: NodeJS.Signals): void => {
    const isFirst = !this.first
    this.first ??= name
    if (isFirst) this.#onFirst()
    if (isFirst && this.#running)
      this.#slowStopTimer = setTimeout(
        say,
        SLOW_STOP,
        `stopping once the running ${this.#running} end; signal again to end them`,
      )
    // A closing terminal sends SIGHUP twice: once itself, and once through the shell.
    if (name === 'SIGQUIT' || (!isFirst && name !== 'SIGHUP')) {
      clearTimeout(this.#slowStopTimer)
      this.#controller.abort(new Error('interrupted'))
    }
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
  const signals = new Signals(() => worker.close().catch(() => {}), 'batches')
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

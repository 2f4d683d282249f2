import { EXIT, Fatal } from '../process/exit.js'
import { clock, say } from '../process/say.js'
import { nameLines, type Span } from '../records/span.js'

/** Milliseconds between two reminders. */
const INTERVAL = 30_000

interface Wait {
  lines: readonly Span[]
  error: Error
  since: number
}

/** The end of a run whose batch has waited for all of `--wait-out`. */
export function waitedInVain(limit: number, { message }: Error): Fatal {
  const outage = limit ? 'an outage has outlasted --wait-out' : 'this looks like an outage'
  return new Fatal(EXIT.outage, `stopping, since ${outage}: ${message}`)
}

/** Says which lines wait out an outage and why: at once for each new kind of error, and then every 30 s. */
export class OutageNotes {
  /** By batch. */
  readonly #waits = new Map<unknown, Wait>()
  /** The statuses and error codes that have been named since the last reminder. A sink that flaps must not flood stderr. */
  readonly #named = new Set<unknown>()
  #timer: NodeJS.Timeout | undefined
  #isRecoveryAwaited = false

  get isWaiting(): boolean {
    return this.#waits.size > 0
  }

  waiting(batch: unknown, lines: readonly Span[], error: unknown): void {
    const since = this.#waits.get(batch)?.since ?? performance.now()
    this.#waits.set(batch, { lines, error: error as Error, since })
    this.#timer ??= setInterval(() => this.#remind(), INTERVAL).unref()
    if (!this.#named.has(kindOf(error))) this.#note(error as Error, '')
  }

  delivered(batch: unknown): void {
    if (!this.#waits.delete(batch) || this.isWaiting || !this.#isRecoveryAwaited) return
    this.#isRecoveryAwaited = false
    say('the outage is over')
  }

  finished(batch: unknown): void {
    this.#waits.delete(batch)
  }

  #remind(): void {
    this.#named.clear()
    const [longest] = this.#waits.values()
    if (longest)
      this.#note(longest.error, `, for ${clock((performance.now() - longest.since) / 1000)} so far`)
  }

  #note(error: Error, howLong: string): void {
    const lines = [...this.#waits.values()].flatMap(wait => wait.lines)
    say(`waiting out an outage${lines.length ? ` with ${nameLines(lines)}` : ''}${howLong}: ${error.message}`)
    this.#named.add(kindOf(error))
    this.#isRecoveryAwaited = true
  }
}

const kindOf = (error: unknown): unknown => Object(error).status ?? Object(error).code

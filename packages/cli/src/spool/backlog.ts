import type { Entry, Log, Reader } from '@batch/spool/internal'
import type { Outcome } from '../batches/delivery.js'
import { recordsOf, type Span } from '../input/span.js'
import { ioError } from '../report/exit.js'
import { type Origin, originOf, spansOf } from './block.js'
import type { Cut } from './cut.js'

/** Waiting records that one run has stored. */
export interface Stretch {
  cut: Cut
  /** When that run began, unless it is this one. */
  run: string | undefined
  spans: Span[]
}

/** The records that wait in the spool: gives them as spans, and forgets those that are finished. */
export class Backlog {
  readonly #log: Log
  readonly #reader: Reader
  readonly #ownRun: string

  constructor(log: Log, ownRun: string) {
    this.#log = log
    this.#reader = log.reader()
    this.#ownRun = ownRun
  }

  get isAllRead(): boolean {
    return this.#reader.isAtEnd
  }

  /** The next records, or none if all are read. */
  async read(): Promise<Stretch[]> {
    try {
      return this.#toStretches(await this.#reader.read())
    } catch (error) {
      throw ioError('read the spool', error)
    }
  }

  forget({ place, count }: Span): void {
    this.#log.acknowledge(place as number, count)
  }

  forgetFinished({ sent, unfinished }: Outcome): void {
    const kept = new Set(unfinished.flatMap(recordsOf).map(({ place }) => place))
    for (const span of kept.size ? sent.flatMap(recordsOf) : sent)
      if (!kept.has(span.place)) this.forget(span)
  }

  #toStretches(entries: Entry[]): Stretch[] {
    const byOrigin: [origin: string, stretch: Stretch][] = []
    for (const entry of entries) {
      const origin = originOf(entry)
      if (byOrigin.at(-1)?.[0] !== origin) {
        const { run, cut }: Origin = JSON.parse(origin)
        byOrigin.push([origin, { cut, run: run === this.#ownRun ? undefined : run, spans: [] }])
      }
      const [, { run, spans }] = byOrigin.at(-1) as [string, Stretch]
      spans.push(...spansOf(entry, run))
    }
    return byOrigin.map(([, stretch]) => stretch)
  }
}

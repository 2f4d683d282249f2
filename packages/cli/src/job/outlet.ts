import { isDeepStrictEqual } from 'node:util'
import type { Stats } from '@batch/core'
import type { Entry, Log, Reader } from '@batch/spool/internal'
import type { JobFlags } from '../flags/table.js'
import { csvReading } from '../input/csv/reading.js'
import type { Reading } from '../input/reading.js'
import {
  headerOf,
  type RecordSyntax,
  type RunInfo,
  runInfoOf,
  spansOf,
  syntaxFlags,
} from '../input/spool/block.js'
import { EXIT, Fatal, ioError } from '../process/exit.js'
import { recordsOf, type Span } from '../records/span.js'
import type { Report } from '../report/report.js'
import type { Target } from '../target/target.js'
import { type BatchResult, Delivery, EMPTY_STATS } from './delivery.js'

export interface OutletSetup {
  log: Log
  command: readonly string[]
  reading: Reading
  target: Target
  report: Report
  abort: AbortSignal
  /** When this run began. */
  run: string
  /** Whether nothing more will be stored. */
  isAllStored(): boolean
}

/** The spool's errors name the folder and the cause. */
export function rethrowAsFatal(error: Error): never {
  throw new Fatal(EXIT.io, error.message)
}

/** Moves records from the spool to the target. Where the header changes, one delivery ends and the next begins. */
export class Outlet {
  /** Absent until there is a record. */
  delivery: Delivery | undefined

  readonly #flags: JobFlags
  readonly #setup: OutletSetup
  readonly #backlog: Backlog
  #inHand: Stretch[] = []
  #cut: RecordSyntax | undefined
  #isStopped = false
  /** Whether records have been fed since the last flush. */
  #hasFed = false

  constructor(flags: JobFlags, setup: OutletSetup) {
    this.#flags = flags
    this.#setup = setup
    this.#backlog = new Backlog(setup.log, setup.run)
  }

  get stats(): Stats {
    return this.delivery?.stats ?? EMPTY_STATS
  }

  /** Throws if this run cannot deliver what waits. Call it before any input is read, so that none is lost or mixed in. */
  async checkBacklog(): Promise<void> {
    this.#inHand = await this.#backlog.read()
    if (this.#inHand[0]) this.#check(this.#inHand[0].cut)
  }

  /** Feeds until all is fed or the work stops. Flush the delivery afterwards. */
  async run(): Promise<void> {
    const { log, isAllStored } = this.#setup
    const backlog = this.#backlog
    for (;;) {
      for (const stretch of this.#inHand) await this.#feed(stretch)
      // Skipped or damaged records may be all that kept the spool full.
      await this.#save()
      await log.changes.until(() => !backlog.isAllRead || this.#mustFlush || this.#isStopped || isAllStored())
      if (this.#isStopped || (backlog.isAllRead && isAllStored())) return
      if (this.#mustFlush) this.#flush()
      this.#inHand = await backlog.read()
    }
  }

  /** Starts no more attempts. */
  stop(): void {
    this.#isStopped = true
    this.delivery?.stop(undefined)
    this.#setup.log.changes.announce()
  }

  /** An open batch would wait for lines that have no room until it has gone. */
  get #mustFlush(): boolean {
    return this.#hasFed && this.#setup.log.isFull && this.#backlog.isAllRead
  }

  #flush(): void {
    this.#hasFed = false
    // The last flush reports a stop.
    this.delivery?.flush('flush').catch(() => {})
  }

  async #feed(stretch: Stretch): Promise<void> {
    if (!this.#isStopped && !isDeepStrictEqual(stretch.cut, this.#cut)) await this.#beginDelivery(stretch)
    if (this.#isStopped) return
    this.#hasFed = true
    await this.delivery?.feed.take(stretch.spans, this.#backlog.isAllRead && this.#setup.isAllStored())
  }

  async #beginDelivery({ cut, run }: Stretch): Promise<void> {
    const { target, report, abort } = this.#setup
    this.#check(cut)
    await this.delivery?.flush('end')
    const reading = await this.#readingFor(cut)
    this.#cut = cut
    this.delivery = new Delivery(this.#flags, {
      reading,
      target,
      report,
      abort,
      firstIndex: this.stats.batches,
      before: this.stats,
      onStop: () => this.stop(),
      onSetAside: record => this.#backlog.forget(record),
      onDone: outcome => this.#backlog.forgetFinished(outcome),
      afterBatch: () => this.#save(),
    })
    const header = headerOf(cut, run)
    if (!header) return
    await this.delivery.feed.take([header], false)
    // The first record would take its place.
    if (!this.delivery.feed.dispatcher)
      throw new Fatal(
        EXIT.io,
        'the lines in the spool have a blank header, so they can only be sent as they are',
      )
  }

  /** A CSV's values are read by the layout that it was stored with. */
  #readingFor({ csv }: RecordSyntax): Reading | Promise<Reading> {
    if (!csv) return this.#setup.reading
    const { delimiter: csvDelimiter, encoding = this.#flags.encoding, backslashEscapes } = csv
    return csvReading({ ...this.#flags, csvDelimiter, encoding, backslashEscapes }, this.#setup.command)
  }

  #check(cut: RecordSyntax): void {
    const [stored, given] = [syntaxFlags(cut), syntaxFlags(this.#flags)]
    if (stored === given) return
    throw new Fatal(
      EXIT.io,
      `the lines in the spool were read with ${stored}, and this run has ${given}. ` +
        'Deliver them first, with the flags that they had and </dev/null',
    )
  }

  #save(): Promise<void> {
    return this.#setup.log.save().catch(rethrowAsFatal)
  }
}

/** Waiting records that one run has stored. */
export interface Stretch {
  cut: RecordSyntax
  /** When that run began, unless it is this one. */
  run: string | undefined
  spans: Span[]
}

/** The records that wait in the spool: gives them as spans, and forgets those that are finished. */
class Backlog {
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

  forgetFinished({ sent, unfinished }: BatchResult): void {
    const kept = new Set(unfinished.flatMap(recordsOf).map(({ place }) => place))
    for (const span of kept.size ? sent.flatMap(recordsOf) : sent)
      if (!kept.has(span.place)) this.forget(span)
  }

  #toStretches(entries: Entry[]): Stretch[] {
    const byOrigin: [origin: string, stretch: Stretch][] = []
    for (const entry of entries) {
      const origin = runInfoOf(entry)
      if (byOrigin.at(-1)?.[0] !== origin) {
        const { run, cut }: RunInfo = JSON.parse(origin)
        byOrigin.push([origin, { cut, run: run === this.#ownRun ? undefined : run, spans: [] }])
      }
      const [, { run, spans }] = byOrigin.at(-1) as [string, Stretch]
      spans.push(...spansOf(entry, run))
    }
    return byOrigin.map(([, stretch]) => stretch)
  }
}

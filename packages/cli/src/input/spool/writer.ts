import type { Log } from '@batch/spool/internal'
import type { JobFlags } from '../../flags/table.js'
import { BadLine, EXIT, Fatal } from '../../process/exit.js'
import { say } from '../../process/say.js'
import { admitRecord, checkHeaderIsFirst } from '../../records/format.js'
import { countOf, nameLine, nameLines, recordsOf, type Span } from '../../records/span.js'
import type { Reading } from '../reading.js'
import { groupsOf, type RunInfo, syntaxOf, toBlock } from './block.js'
import type { SpoolInput } from './spool-input.js'

/** Damage costs a whole block. */
const BLOCK = 4 * 1024
/** Reading pauses while more than this is not synced, which is what `kill -9` can lose. */
const MOST_UNSYNCED = 512 * 1024

interface WriterSetup {
  input: SpoolInput
  reading: Reading
  log: Log
  maxBytes: number
}

/** Moves whole records from the input into the spool, whatever the sink does. */
export class SpoolWriter {
  readonly input: SpoolInput
  /** Tells this run's blocks from those of others. */
  readonly began: string = new Date().toISOString()
  hasEnded = false
  /** Whether some of the input could not be read or stored, which the user has been told. */
  hasFailed = false

  readonly #flags: JobFlags
  readonly #setup: WriterSetup
  readonly #unstored: Span[] = []
  readonly #causes = new Set<string>()
  /** Known once the header is. */
  #runInfo: RunInfo | undefined
  #unsynced = 0
  /** Those of the spans at hand. Each gives the number of its first line if it was not stored, or else `Infinity`. */
  readonly #appends: Promise<number>[] = []

  constructor(flags: JobFlags, setup: WriterSetup) {
    this.#flags = flags
    this.#setup = setup
    this.input = setup.input
  }

  /** A fault is told at once, since the delivery of what is stored may go on for long. */
  async run(): Promise<void> {
    const { log } = this.#setup
    try {
      await this.#readAll()
    } catch (error) {
      if (!(error instanceof Fatal)) throw error
      this.#fail(error.message)
    } finally {
      this.input.stop()
      await log.changes.until(() => !this.#unsynced)
      if (this.#unstored.length) say(`read but not stored: ${nameLines(this.#unstored)}`)
      this.hasEnded = true
      log.changes.announce()
    }
  }

  async #readAll(): Promise<void> {
    const { log, maxBytes } = this.#setup
    const mostUnsynced = Math.min(MOST_UNSYNCED, maxBytes / 16)
    for await (const spans of this.input.spans) {
      const records = spans.filter(({ skipped }) => !skipped)
      // Not sooner, since the first records show a CSV's layout.
      if (!this.#flags.header && !this.#runInfo && records.length) this.#begin(undefined)
      try {
        if (records.some(span => this.#needsLook(span))) this.#storeOneByOne(records.flatMap(recordsOf))
        else this.#store(records)
      } finally {
        const firstUnstored = Promise.all(this.#appends.splice(0)).then(lines => Math.min(...lines))
        this.input.storing(spans, firstUnstored)
      }
      await log.changes.until(() => !this.#unsynced || (this.#unsynced <= mostUnsynced && !log.isFull))
    }
  }

  #begin(header: Span | undefined): void {
    if (header) checkHeaderIsFirst(header, this.#flags.recordLines)
    const cut = syntaxOf(this.#flags, this.#setup.reading, header)
    this.#runInfo = { run: this.began, cut }
  }

  #needsLook(span: Span): boolean {
    const { format } = this.#setup.reading
    return !this.#runInfo || (!!format.validate && !format.admitAll(span))
  }

  /** Leaves out the header, and a record that ends the input with those after it. */
  #storeOneByOne(records: Span[]): void {
    let [start, end] = [0, 0]
    try {
      for (const record of records) {
        if (!this.#runInfo) {
          if (this.#isHeader(record)) this.#begin(record)
          start++
        } else if (!record.fault) this.#setup.reading.format.validate?.(record)
        end++
      }
    } finally {
      this.#store(records.slice(start, end))
      this.#appends.push(Promise.resolve(records[end]?.number ?? Infinity))
      for (const record of records.slice(end)) this.#unstored.push(record)
    }
  }

  #isHeader(record: Span): boolean {
    try {
      return admitRecord(this.#setup.reading.format, record)
    } catch (error) {
      throw error instanceof BadLine ? new Fatal(EXIT.io, `${nameLine(record)} ${error.message}`) : error
    }
  }

  #store(spans: Span[]): void {
    if (!this.#runInfo) return
    const runInfo = JSON.stringify({ ...this.#runInfo, file: spans[0]?.file })
    // Every block repeats the header, so a long one calls for larger blocks.
    const size = Math.min(Math.max(BLOCK, runInfo.length * 4), this.#setup.maxBytes / 16)
    for (const group of groupsOf(spans, size))
      this.#appends.push(this.#append(toBlock(runInfo, group), group))
  }

  async #append(block: Buffer, spans: Span[]): Promise<number> {
    const { log, maxBytes } = this.#setup
    this.#unsynced += block.length
    try {
      await log.append(block, countOf(spans))
      return Infinity
    } catch (error) {
      for (const span of spans) this.#unstored.push(span)
      const tooLarge = `no room for ${nameLines(spans)} even in an empty spool; raise --spool-max (${maxBytes} bytes)`
      if (!(error instanceof RangeError)) this.#fail((error as Error).message)
      // All such lines are named at the end.
      else if (!this.hasFailed) this.#fail(tooLarge)
      return (spans[0] as Span).number
    } finally {
      this.#unsynced -= block.length
      log.changes.announce()
    }
  }

  #fail(cause: string): void {
    if (!this.#causes.has(cause)) say(cause)
    this.#causes.add(cause)
    this.hasFailed = true
    this.input.stop()
  }
}

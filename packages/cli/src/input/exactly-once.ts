import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import {
  type BadRows,
  type LoadBatch,
  LoadRecord,
  type Recorded,
  type TableLoader,
} from '@batch/connect/internal'
import type { JobFlags } from '../flags/table.js'
import { EXIT, Fatal, ioError, usageError } from '../process/exit.js'
import { counted, say } from '../process/say.js'
import { countOf, type Span, slice } from '../records/span.js'
import type { Destination } from './origin.js'

/** One input file, known by its SHA-256, and what earlier runs have made of it. */
class KnownFile {
  readonly path: string
  sha256 = ''
  earlier: Recorded | undefined
  /** Whether this run has put some of it into a batch. */
  isSent = false
  /** Whether a file before it has the same content. */
  isCopy = false

  readonly #stamp: string
  /** The first of the covered ranges that may lie ahead, since spans come in order. */
  #nextRange = 0

  constructor(path: string) {
    this.path = path
    try {
      this.#stamp = this.#stampNow()
    } catch (error) {
      throw ioError(`read ${path}`, error)
    }
  }

  async hash(): Promise<void> {
    const hash = createHash('sha256')
    try {
      for await (const chunk of createReadStream(this.path, { highWaterMark: 1024 * 1024 }))
        hash.update(chunk)
    } catch (error) {
      throw ioError(`read ${this.path}`, error)
    }
    this.sha256 = hash.digest('hex')
  }

  /** Throws unless all that has been read is of the file that was hashed. */
  checkUnchanged(): void {
    try {
      if (this.#stampNow() === this.#stamp) return
    } catch {
      // It has been moved or removed.
    }
    throw new Fatal(
      EXIT.io,
      `${this.path} has changed during the load. With other content, it would be loaded again from its start`,
    )
  }

  /** Cuts a span where what is loaded begins or ends. A bad row comes alone, with its fault, if that `isWanted`. */
  *sort(span: Span, isWanted: boolean): Generator<[Span, isLoaded: boolean]> {
    const { covered = [], failed } = this.earlier ?? {}
    const linesEach = (span.last - span.number + 1) / span.count
    const lineAt = (at: number): number => span.number + at * linesEach
    const faultAt = (at: number): string | undefined => (isWanted ? failed?.get(lineAt(at)) : undefined)
    for (let from = 0, to = 1; from < span.count; from = to++) {
      while ((covered[this.#nextRange]?.[1] ?? Infinity) < lineAt(from)) this.#nextRange++
      const [first, last] = covered[this.#nextRange] ?? [Infinity, Infinity]
      const isLoaded = first <= lineAt(from)
      const fault = faultAt(from)
      if (fault !== undefined) yield [{ ...slice(span, from, to), fault }, false]
      else {
        const end = isLoaded ? last + 1 : first
        while (to < span.count && lineAt(to) < end && faultAt(to) === undefined) to++
        yield [slice(span, from, to), isLoaded]
      }
    }
  }

  #stampNow(): string {
    const stats = statSync(this.path, { bigint: true })
    if (!stats.isFile())
      throw usageError(`--exactly-once must read its input twice, and ${this.path} is no regular file`)
    return [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join()
  }
}

/** Resumes a load by the database's own record: the origin skips what it covers, and the target adds to it. */
export class ExactlyOnce {
  /** How many of the lines so far an earlier run has loaded. */
  skippedLines = 0

  readonly #files: KnownFile[]
  readonly #isDryRun: boolean
  readonly #savesFailed: boolean
  #record: LoadRecord | undefined
  readonly #loaded = new WeakSet<Span>()
  /** By its index, the number of records in each batch that may have committed unheard. */
  readonly #inDoubt = new Map<number, number>()

  /** Reads each file through, for its SHA-256. */
  static async open(flags: JobFlags): Promise<ExactlyOnce> {
    const files = (flags.argFile ?? []).map(path => new KnownFile(path))
    for (const file of files) await file.hash()
    return new ExactlyOnce(files, flags)
  }

  private constructor(files: KnownFile[], { failed, dryRun }: JobFlags) {
    this.#files = files
    this.#isDryRun = !!dryRun
    this.#savesFailed = !!failed && !dryRun
  }

  /** Call before the table is made. */
  async forgetDropped(loader: TableLoader): Promise<void> {
    await (await LoadRecord.open(loader)).forgetDropped()
  }

  /** Takes the files over from any other run, and learns what is loaded. `toFault` words a bad row's reason. */
  async begin(loader: TableLoader, toFault: (reason: string) => string): Promise<void> {
    const record = await LoadRecord.open(loader)
    this.#record = record
    for (const file of this.#files) {
      const twin = this.#files.find(({ sha256 }) => sha256 === file.sha256) ?? file
      if (twin === file)
        file.earlier = await (this.#isDryRun ? record.read(file.sha256) : record.claim(file.sha256))
      else {
        say(`${file.path} has the same content as ${twin.path}, which is loaded once`)
        file.earlier = { covered: [[1, Infinity]], failed: new Map() }
        file.isCopy = true
      }
      file.earlier?.failed.forEach((reason, line, failed) => {
        failed.set(line, toFault(reason))
      })
    }
  }

  get isResumed(): boolean {
    return this.#files.some(file => file.earlier && !file.isCopy)
  }

  /** The same records, in spans that are loaded whole or not at all. Bad rows fail again, in case they were never saved. */
  sort(spans: readonly Span[]): Span[] {
    const sorted: Span[] = []
    for (const span of spans) {
      const file = this.#fileOf(span)
      if (!file.earlier || span.skipped) sorted.push(span)
      else
        for (const [part, isLoaded] of file.sort(span, this.#savesFailed)) {
          sorted.push(part)
          if (isLoaded) this.#loaded.add(part)
        }
    }
    return sorted
  }

  countFinished(span: Span): number {
    return this.#loaded.has(span) ? span.count : 0
  }

  track(span: Span, destination: Destination): void {
    if (this.#loaded.has(span)) this.skippedLines += span.last - span.number + 1
    const file = this.#fileOf(span)
    if (typeof destination !== 'object' || file.isSent) return
    file.isSent = true
    const lines = file.earlier?.covered.reduce((sum, [first, last]) => sum + last - first + 1, 0)
    if (lines)
      say(`skipping ${counted(lines, 'line', 'lines')} of ${file.path} that batch_loads has as finished`)
  }

  /** Stores the batch of this index, whose records are `spans`. */
  async store(batch: LoadBatch, spans: readonly Span[], index: number): Promise<BadRows> {
    for (const file of new Set(spans.map(span => this.#fileOf(span)))) file.checkUnchanged()
    const count = countOf(spans)
    // Only the same batch would meet the record of an attempt that has committed unheard.
    if (count !== (this.#inDoubt.get(index) ?? count))
      throw new Fatal(EXIT.io, 'a batch that may be stored cannot be cut smaller; run again to go on')
    this.#inDoubt.set(index, count)
    const parts = spans.map(span => ({
      sha256: this.#fileOf(span).sha256,
      first: span.number,
      last: span.last,
      count: span.count,
    }))
    const record = this.#record as LoadRecord
    try {
      const bad = await record.store(batch, parts)
      this.#inDoubt.delete(index)
      return bad
    } catch (error) {
      if (record.loader.faultOf(error) === 'data') this.#inDoubt.delete(index)
      throw error
    }
  }

  /** For a run that has read its whole input. */
  conclude(): void {
    for (const file of this.#files) {
      file.checkUnchanged()
      const { path, earlier, isSent, isCopy, sha256 } = file
      if (earlier?.covered.length && !isSent && !isCopy)
        say(
          `${path} is already loaded, so nothing of it was sent. To load it again: ${this.#record?.howToForget(sha256)}`,
        )
      if (earlier?.failed.size && !this.#savesFailed)
        say(
          `earlier runs have set aside ${earlier.failed.size} of the rows of ${path}; --failed FILE saves them`,
        )
    }
  }

  #fileOf(span: Span): KnownFile {
    return this.#files[span.file?.index ?? 0] as KnownFile
  }
}

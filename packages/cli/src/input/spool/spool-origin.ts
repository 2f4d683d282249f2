import { isDeepStrictEqual } from 'node:util'
import zlib from 'node:zlib'
import type { Damage, Log, Reader } from '@batch/spool/internal'
import type { JobFlags } from '../../flags/table.js'
import { EXIT, Fatal, ioError } from '../../process/exit.js'
import { counted, say } from '../../process/say.js'
import { contiguous, recordsOf, type Span } from '../../records/span.js'
import type { BatchResult, Destination, Origin, OriginEvent, OriginStatus } from '../origin.js'
import type { Reading } from '../reading.js'
import { fromBlocks, headerOf, type RecordSyntax, type StoredRecords, syntaxFlags } from './block.js'
import { followedInput, plainInput } from './spool-input.js'
import { SpoolWriter } from './writer.js'

/** The spool's errors name the folder and the cause. */
function rethrowAsFatal(error: Error): never {
  throw new Fatal(EXIT.io, error.message)
}

/** The records that wait in a spool, oldest first. Meanwhile its writer adds this run's input. */
export class SpoolOrigin implements Origin {
  readonly #flags: JobFlags
  readonly #reading: Reading
  readonly #log: Log
  readonly #reader: Reader
  readonly #writer: SpoolWriter
  readonly #damage: readonly Damage[]
  #writing: Promise<void> | undefined
  /** What has been read from the spool, and is given out next. */
  #stored: StoredRecords[] = []
  #sectionReading: Reading | undefined
  #isHalted = false

  static async open(folder: string, flags: JobFlags, reading: Reading): Promise<Origin> {
    if (!zlib.crc32) throw new Fatal(EXIT.io, '--spool needs Node 22.2 or later, or 20 from 20.15 on')
    // First, so that a missing file leaves no spool behind.
    const plain = flags.follow ? undefined : plainInput(flags, reading)
    const library = await import('@batch/spool/internal')
    const maxBytes = flags.spoolMax ?? library.DEFAULT_MAX_BYTES
    const damage: Damage[] = []
    const onDamage = (found: Damage): void => {
      say(found.message)
      damage.push(found)
    }
    const log = await library.Log.open(folder, { kind: 'lines', maxBytes, onDamage }).catch(rethrowAsFatal)
    const input =
      plain ??
      (await followedInput(flags.follow as string, folder, flags).catch(async error => {
        await log.close()
        throw error
      }))
    const writer = new SpoolWriter(flags, { input, reading, log, maxBytes })
    const origin = new SpoolOrigin(flags, reading, log, writer, damage)
    try {
      // Checked before any input is read, so that none is lost or mixed in.
      await origin.#readMore()
      if (origin.#stored[0]) origin.#checkSyntax(origin.#stored[0].syntax)
      return origin
    } catch (error) {
      await origin.close()
      throw error
    }
  }

  private constructor(flags: JobFlags, reading: Reading, log: Log, writer: SpoolWriter, damage: Damage[]) {
    this.#flags = flags
    this.#reading = reading
    this.#log = log
    this.#reader = log.reader()
    this.#writer = writer
    this.#damage = damage
  }

  async *read(): AsyncGenerator<OriginEvent> {
    const log = this.#log
    const reader = this.#reader
    const isLast = (): boolean => reader.isAtEnd && this.#writer.hasEnded
    let current: RecordSyntax | undefined
    let mayHaveOpenBatch = false
    // An open batch would wait for lines that have no room until it has gone.
    const isBlocked = (): boolean => mayHaveOpenBatch && log.isFull && reader.isAtEnd
    this.#writing = this.#writer.run()
    // `finish` reports its error.
    this.#writing.catch(() => {})
    try {
      for (;;) {
        for (const { syntax, run, spans } of this.#stored) {
          if (this.#isHalted) break
          if (isDeepStrictEqual(syntax, current)) await this.#sectionReading?.inspect?.(spans)
          else yield await this.#section(syntax, run, spans)
          if (this.#isHalted) break
          current = syntax
          mayHaveOpenBatch = true
          yield { kind: 'records', spans, isLast: isLast() }
        }
        // Skipped or damaged records may be all that kept the spool full.
        await log.save().catch(rethrowAsFatal)
        await log.changes.until(() => !reader.isAtEnd || isBlocked() || this.#isHalted || isLast())
        if (this.#isHalted || isLast()) return
        if (isBlocked()) {
          mayHaveOpenBatch = false
          yield { kind: 'full' }
        }
        await this.#readMore()
      }
    } finally {
      this.#writer.input.stop()
    }
  }

  track(span: Span, destination: Destination): void {
    if (destination === 'finished') this.#forget(span)
  }

  acknowledge({ sent, unfinished }: BatchResult): Promise<void> {
    const kept = new Set(unfinished.flatMap(recordsOf).map(({ place }) => place))
    for (const span of kept.size ? sent.flatMap(recordsOf) : contiguous(sent))
      if (!kept.has(span.place)) this.#forget(span)
    return this.#log.save().catch(rethrowAsFatal)
  }

  halt(): void {
    this.#isHalted = true
    this.#log.changes.announce()
  }

  /** What is not sent is safe in the spool. */
  interrupt(): 'stop' {
    this.#writer.input.stop()
    this.halt()
    return 'stop'
  }

  async finish(): Promise<void> {
    const log = this.#log
    // No more room will come, and closing refuses the lines that wait for it.
    await log.changes.until(() => this.#writer.hasEnded || log.isFull)
    await log
      .trim()
      .finally(() => log.close())
      .catch(rethrowAsFatal)
      .finally(() => this.#writing)
      .finally(() => this.#writer.input.finish?.())
  }

  status(): OriginStatus {
    return { waiting: this.#log.status.waiting }
  }

  conclude(exitCode: number): number {
    const { input, hasFailed } = this.#writer
    const { waiting } = this.#log.status
    if (input.unreadAfter) say(`any input after ${input.unreadAfter} was not stored`)
    if (waiting) {
      const mayBeStuck = !this.#flags.failed && (exitCode === EXIT.failed || exitCode === EXIT.io)
      const advice = mayBeStuck ? '; to get past lines that always fail, add --failed FILE' : ''
      say(`${counted(waiting, 'line waits', 'lines wait')} in ${this.#flags.spool} for the next run${advice}`)
    }
    return hasFailed || this.#damage.some(({ items, bytes }) => items > 0 || bytes > 0) ? EXIT.io : exitCode
  }

  /** `finish` has closed the spool and reported how that went, unless another fault came first. */
  close(): Promise<void> {
    this.#writer.input.close?.()
    return this.#log.close().catch(() => {})
  }

  async #readMore(): Promise<void> {
    try {
      this.#stored = fromBlocks(await this.#reader.read(), this.#writer.began)
    } catch (error) {
      throw ioError('read the spool', error)
    }
  }

  /** A header has no place of its own in the spool. */
  #forget({ place, count }: Span): void {
    if (place !== undefined) this.#log.acknowledge(place, count)
  }

  /** A CSV's values are read by the layout that it was stored with. */
  async #section(syntax: RecordSyntax, run: string | undefined, first: Span[]): Promise<OriginEvent> {
    this.#checkSyntax(syntax)
    const reading = (syntax.csv && (await this.#reading.withLayout?.(syntax.csv))) ?? this.#reading
    const header = headerOf(syntax, run)
    this.#sectionReading = reading
    await reading.inspect?.(header ? [header, ...first] : first)
    return { kind: 'section', reading, header }
  }

  #checkSyntax(syntax: RecordSyntax): void {
    const [stored, given] = [syntaxFlags(syntax), syntaxFlags(this.#flags)]
    if (stored === given) return
    throw new Fatal(
      EXIT.io,
      `the lines in the spool were read with ${stored}, and this run has ${given}. ` +
        'Deliver them first, with the flags that they had and </dev/null',
    )
  }
}

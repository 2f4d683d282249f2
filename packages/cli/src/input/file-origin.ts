import type { Stats } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import type { OutputFile } from '../process/output-file.js'
import type { Span } from '../records/span.js'
import type { ExactlyOnce } from './exactly-once.js'
import { Input } from './input.js'
import type { BatchResult, Destination, Origin, OriginEvent, OriginStatus } from './origin.js'
import type { Reading } from './reading.js'
import type { ResumeTracker } from './resume.js'

/** Stdin or a file, with its checkpoint or the database's record if it has one. */
export class FileOrigin implements Origin {
  readonly reading: Reading

  readonly #input: Input
  readonly #tracker: ResumeTracker | undefined
  readonly #once: ExactlyOnce | undefined
  /** Undefined where records differ. */
  readonly #recordLines: number | undefined
  #isAllTaken = false

  static async open(
    flags: JobFlags,
    reading: Reading,
    output?: OutputFile,
    once?: ExactlyOnce,
  ): Promise<Origin> {
    const input = new Input(flags, reading)
    if (!flags.checkpoint) return new FileOrigin(flags, reading, input, undefined, once)
    // Loaded late, since `node:crypto` would slow every start.
    const resume = await import('./resume.js')
    const tracker = await resume.ResumeTracker.open(flags.checkpoint, {
      delimiter: flags.delimiter,
      readOnly: !!flags.dryRun,
      output,
    })
    return new FileOrigin(flags, reading, input, tracker)
  }

  private constructor(
    flags: JobFlags,
    reading: Reading,
    input: Input,
    tracker?: ResumeTracker,
    once?: ExactlyOnce,
  ) {
    this.#once = once
    this.reading = reading
    this.#input = input
    this.#tracker = tracker
    this.#recordLines = flags.recordStart ? undefined : (flags.recordLines ?? 1)
  }

  get firstIndex(): number | undefined {
    return this.#tracker?.checkpoint.found?.batches
  }

  async *read(): AsyncGenerator<OriginEvent> {
    for await (const spans of this.#input) {
      yield { kind: 'records', spans, isLast: this.#input.ended }
      this.#tracker?.catchUp()
    }
    this.#isAllTaken = this.#input.ended
    if (this.#input.ended) this.#tracker?.end()
  }

  sort(spans: readonly Span[]): readonly Span[] {
    return this.#once?.sort(spans) ?? spans
  }

  countFinished(span: Span): number {
    return (this.#tracker ?? this.#once)?.countFinished(span) ?? 0
  }

  track(span: Span, destination: Destination): void {
    this.#tracker?.track(span, destination)
    this.#once?.track(span, destination)
  }

  acknowledge({ batch, sent, unfinished }: BatchResult): void {
    this.reading.splitter.release(sent)
    if (!unfinished.length) this.#tracker?.acknowledge(batch)
  }

  halt(): void {
    this.#input.halt()
  }

  /** The next run finds what is unfinished of a regular file, but a live source cannot be read again. */
  interrupt(): 'send what was read' | 'stop' {
    this.#input.close()
    const isResumable = !!(this.#tracker ?? this.#once) && this.#input.size !== undefined
    return isResumable ? 'stop' : 'send what was read'
  }

  async finish(): Promise<void> {
    try {
      this.#tracker?.save()
      if (this.#isAllTaken) this.#once?.conclude()
    } finally {
      await this.#input.lookForEnd()
    }
  }

  status({ received, pending }: Stats): OriginStatus {
    const { bytes, size, count, lines, file, ended } = this.#input
    // A checkpoint that refuses the input has said that nothing was sent.
    const unreadAfter = !ended && (received > 0 || !this.#tracker) ? { line: count, file } : undefined
    if (!size) return { unreadAfter }
    const loaded = this.#once?.skippedLines ?? 0
    const skipped = this.#tracker?.checkpoint.found ?? {
      lines: loaded,
      bytes: (bytes * loaded) / (lines || 1),
    }
    const linesEach = this.#recordLines ?? Math.max(lines - skipped.lines, 0) / (received || 1)
    const linesTaken = ended ? lines : skipped.lines + received * linesEach
    const linesDone = linesTaken - pending * linesEach
    const now = Math.min((bytes / size) * Math.min(linesDone / (lines || 1), 1), 1)
    return { unreadAfter, share: { now, before: Math.min(skipped.bytes / size, 1) } }
  }

  close(): void {
    this.#input.close()
    this.#tracker?.checkpoint.close()
  }
}

import { createHash } from 'node:crypto'
import { say } from '../process/say.js'
import { countWithin, endOfText, type InputFile, type Span, slice } from '../records/span.js'
import { Checkpoint, type CheckpointFormat, type CheckpointSetup, isCount, isSha256 } from './checkpoint.js'
import type { BatchId, Destination } from './origin.js'
import { Watermark } from './watermark.js'

/** A place in the input. All that stands before it is finished. */
interface Position {
  bytes: number
  lines: number
  /** Of those bytes. */
  sha256: string
  /** The index of the next batch. A file may lack it, and a reader that does not know it loses no line. */
  batches?: number | undefined
}

const FORMAT: CheckpointFormat<Position> = {
  name: 'batch checkpoint',
  version: 1,
  read: ({ bytes, lines, sha256, batches }) =>
    [bytes, lines, batches ?? 0].every(isCount) && isSha256(sha256)
      ? ({ bytes, lines, sha256, batches } as Position)
      : undefined,
}

/** Skips what a checkpoint has as finished, and saves how far the input is finished now. */
export class ResumeTracker {
  readonly checkpoint: Checkpoint<Position>

  readonly #inputHash = new InputHash()
  readonly #finished: Watermark<Position>
  /** Where the last run ended, until the input is seen to match. */
  #resumeAt: Position | undefined
  #saved: number

  static async open(path: string, setup: CheckpointSetup): Promise<ResumeTracker> {
    const checkpoint = await Checkpoint.open(path, FORMAT, setup)
    try {
      return new ResumeTracker(checkpoint)
    } catch (error) {
      checkpoint.close()
      throw error
    }
  }

  private constructor(checkpoint: Checkpoint<Position>) {
    const { found } = checkpoint
    this.checkpoint = checkpoint
    this.#resumeAt = found
    this.#finished = new Watermark(() => this.#inputHash.position(), found?.batches ?? 0)
    this.#saved = found?.bytes ?? -1
    this.save()
  }

  /** How many of the next span's records an earlier run finished. Throws where this is not that run's input. */
  countFinished(span: Span): number {
    if (!this.#resumeAt) return 0
    const bytes = this.#resumeAt.bytes - this.#inputHash.bytes
    const covered = span.start + bytes
    if (covered > span.next) return span.count
    this.#verify(span.buffer.subarray(span.start, covered))
    let count = countWithin(span, bytes)
    const cutShort = count < span.count ? slice(span, count, count + 1) : undefined
    // The last line had no delimiter then. If its text has grown since, it goes again, whole.
    if (cutShort && covered > cutShort.start && covered >= endOfText(cutShort)) count++
    const lines = count ? slice(span, 0, count).last : span.number - 1
    this.#announce(this.#inputHash.linesBefore(span.file) + lines)
    return count
  }

  /** All of the input comes here, in order. */
  track(span: Span, destination: Destination): void {
    this.#finished.hold(destination)
    this.#inputHash.add(span)
  }

  /** Call before the buffers of the spans so far may be filled again. */
  catchUp(): void {
    this.#inputHash.catchUp()
  }

  acknowledge(batch: BatchId): void {
    this.#finished.acknowledge(batch)
    this.save()
  }

  /** The input has no more lines. */
  end(): void {
    if (this.#resumeAt) this.#verify()
  }

  save(): void {
    if (this.#resumeAt) return
    const { position } = this.#finished
    if (position.bytes <= this.#saved) return
    this.checkpoint.save(position)
    this.#saved = position.bytes
  }

  #verify(rest?: Buffer): void {
    const { sha256, lines } = this.#resumeAt as Position
    if (this.#inputHash.position(rest).sha256 !== sha256) {
      throw this.checkpoint.refuse(`is for other input: the first ${lines} lines are not the ones it covers`)
    }
    this.#resumeAt = undefined
  }

  #announce(lines: number): void {
    if (!lines) return
    const { name, found } = this.checkpoint
    const restart =
      found?.batches === undefined ? '; it holds no batch count, so BATCH_INDEX starts at 0' : ''
    say(
      `skipping ${lines} ${lines === 1 ? 'line' : 'lines'} that checkpoint ${name} has as finished${restart}`,
    )
  }
}

/** Hashes the input up to a line. Neighbouring lines are hashed in one piece. */
class InputHash {
  bytes = 0

  readonly #hash = createHash('sha256')
  #lines = 0
  #file: InputFile | undefined
  #linesOfEarlierFiles = 0
  #buffer: Buffer | undefined
  #start = 0
  #end = 0

  add({ buffer, start, next, last, file }: Span): void {
    if (buffer !== this.#buffer || start !== this.#end) {
      this.catchUp()
      this.#buffer = buffer
      this.#start = start
    }
    this.#end = next
    this.bytes += next - start
    this.#linesOfEarlierFiles = this.linesBefore(file)
    this.#file = file
    this.#lines = this.#linesOfEarlierFiles + last
  }

  /** For the current file, or the next. Each file numbers its lines from 1. */
  linesBefore(file: InputFile | undefined): number {
    return file === this.#file ? this.#linesOfEarlierFiles : this.#lines
  }

  /** The place after the lines so far. `more` is hashed with them, for this once. */
  position(more: Buffer = Buffer.alloc(0)): Position {
    this.catchUp()
    return { bytes: this.bytes, lines: this.#lines, sha256: this.#hash.copy().update(more).digest('hex') }
  }

  /** Hashes what has been put off. */
  catchUp(): void {
    if (this.#buffer && this.#end > this.#start)
      this.#hash.update(this.#buffer.subarray(this.#start, this.#end))
    this.#start = this.#end
  }
}

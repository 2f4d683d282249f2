import type { Line } from '../line.js'
import type { Checkpoint, Mark } from './checkpoint.js'
import { Fingerprint } from './fingerprint.js'

/** Knows how far the input is finished: up to the first line of the oldest batch that is not. */
export class Ledger {
  readonly #checkpoint: Checkpoint
  readonly #fingerprint = new Fingerprint()
  /** Unfinished work, each with the place before its first line. In input order. */
  readonly #held = new Map<object, Mark>()
  /** Where the last run ended, until the input is seen to match. */
  #resumeAt: Mark | undefined
  #saved: number

  constructor(checkpoint: Checkpoint) {
    this.#checkpoint = checkpoint
    this.#resumeAt = checkpoint.found
    this.#saved = checkpoint.found?.bytes ?? -1
    this.save()
  }

  /** Whether an earlier run finished the next line. Throws where this is not that run's input. */
  isFinished({ buffer, start, next }: Line, textEnd: number): boolean {
    if (!this.#resumeAt) return false
    const covered = start + this.#resumeAt.bytes - this.#fingerprint.bytes
    if (covered > next) return true
    this.#verify(buffer.subarray(start, covered))
    // The last line had no delimiter then. If its text has grown since, it goes again, whole.
    return covered > start && covered >= textEnd
  }

  /** The next line is unfinished until `work` is released. */
  hold(work: object): void {
    if (!this.#held.has(work)) this.#held.set(work, this.#fingerprint.mark())
  }

  /** Moves on to the line after this one. Every line of the input comes here, in order. */
  pass(line: Line): void {
    this.#fingerprint.add(line)
  }

  release(work: object): void {
    this.#held.delete(work)
    this.save()
  }

  /** The input has no more lines. */
  end(): void {
    if (this.#resumeAt) this.#verify()
  }

  save(): void {
    if (this.#resumeAt) return
    const mark = this.#held.values().next().value ?? this.#fingerprint.mark()
    if (mark.bytes <= this.#saved) return
    this.#checkpoint.save(mark)
    this.#saved = mark.bytes
  }

  #verify(rest?: Buffer): void {
    const { sha256, lines } = this.#resumeAt as Mark
    if (this.#fingerprint.mark(rest).sha256 !== sha256) {
      throw this.#checkpoint.refuse(`is for other input: the first ${lines} lines are not the ones it covers`)
    }
    this.#resumeAt = undefined
  }
}

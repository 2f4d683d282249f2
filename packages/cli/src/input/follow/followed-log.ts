import { setTimeout as sleep } from 'node:timers/promises'
import type { JobFlags } from '../../flags/table.js'
import type { OutputFile } from '../../process/output-file.js'
import { say } from '../../process/say.js'
import { nameLine, type Span } from '../../records/span.js'
import { Checkpoint } from '../checkpoint.js'
import { newLineSplitter } from '../lines.js'
import type { BatchId, Destination } from '../origin.js'
import type { Splitter } from '../splitter.js'
import { Watermark } from '../watermark.js'
import { Follower } from './follower.js'
import { PLACE_FORMAT, type Place } from './place.js'

/** Milliseconds between two saves, each of which syncs the disk. A kill repeats what was finished in that time. */
const SAVE_EVERY = 100
/** The same after a save has failed, and how often the last one is tried. */
const RETRY_EVERY = 1000
const LAST_TRIES = 5

/** The records of a followed log, and the saving of how far they are finished. */
export class FollowedLog {
  /** The index of the next batch, as the last run left it. */
  readonly firstIndex: number

  readonly #follower: Follower
  readonly #checkpoint: Checkpoint<Place> | undefined
  readonly #finished: Watermark<Omit<Place, 'batches'>>
  readonly #keepsFailed: boolean
  #saved = ''
  #timer: NodeJS.Timeout | undefined
  #cannotSave = false

  /** `placeFile` keeps the place. */
  static async open(
    path: string,
    placeFile: string | undefined,
    flags: JobFlags,
    output?: OutputFile,
  ): Promise<FollowedLog> {
    const { delimiter, dryRun = false, fromEnd = false } = flags
    const checkpoint = placeFile
      ? await Checkpoint.open(placeFile, PLACE_FORMAT, { delimiter, readOnly: dryRun, output })
      : undefined
    try {
      const newSplitter = (): Splitter => newLineSplitter(flags)
      const follower = await Follower.open({
        path,
        place: checkpoint?.found,
        fromEnd,
        delimiter,
        ownFiles: [flags.failed, flags.reasons, flags.log, flags.output, placeFile].filter(
          file => file !== undefined,
        ),
        newSplitter,
      })
      const log = new FollowedLog(follower, checkpoint, !!flags.failed)
      // At once, since the next run must not take another end of the log for the start.
      log.#save()
      return log
    } catch (error) {
      checkpoint?.close()
      throw error
    }
  }

  private constructor(follower: Follower, checkpoint: Checkpoint<Place> | undefined, keepsFailed: boolean) {
    this.firstIndex = checkpoint?.found?.batches ?? 0
    this.#follower = follower
    this.#checkpoint = checkpoint
    this.#keepsFailed = keepsFailed
    this.#finished = new Watermark(() => follower.place, this.firstIndex)
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Span[]> {
    for await (const spans of this.#follower) {
      if (spans.length) yield this.#keepsFailed ? spans : spans.map(span => this.#skipIfFaulty(span))
      this.#saveSoon()
    }
  }

  /** Told of every span, in order. */
  track(span: Span, destination: Destination): void {
    if (this.#checkpoint) this.#finished.hold(destination)
    this.#follower.pass(span)
    this.#saveSoon()
  }

  /** The lines of this batch are finished. */
  acknowledge(batch: BatchId): void {
    this.#finished.acknowledge(batch)
    this.#saveSoon()
  }

  release(spans: readonly Span[]): void {
    this.#follower.release(spans)
  }

  /** Reads no more. */
  stop(): void {
    this.#follower.close()
  }

  /** Saves the place for the last time. */
  async finish(): Promise<void> {
    for (let tries = 1; tries < LAST_TRIES && !this.#tryToSave(); tries++) await sleep(RETRY_EVERY)
    this.#save()
  }

  close(): void {
    clearTimeout(this.#timer)
    this.#follower.close()
    this.#checkpoint?.close()
  }

  /** To stop would be to stop at the same line in every later run. */
  #skipIfFaulty(span: Span): Span {
    if (!span.fault) return span
    say(`${nameLine(span)} ${span.fault}, and is skipped; --failed FILE would keep it`)
    return { ...span, fault: undefined, skipped: true }
  }

  #saveSoon(delay: number = SAVE_EVERY): void {
    if (!this.#checkpoint) return
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined
      if (!this.#tryToSave()) this.#saveSoon(RETRY_EVERY)
    }, delay).unref()
  }

  #tryToSave(): boolean {
    try {
      this.#save()
      if (this.#cannotSave) say('the place in the log is saved again')
      this.#cannotSave = false
    } catch (error) {
      if (!this.#cannotSave)
        say(`${(error as Error).message}; the last place that was saved stays, and saving is tried again`)
      this.#cannotSave = true
    }
    return !this.#cannotSave
  }

  #save(): void {
    const place = this.#finished.position
    const text = JSON.stringify(place)
    if (text !== this.#saved) this.#checkpoint?.save(place)
    this.#saved = text
  }
}

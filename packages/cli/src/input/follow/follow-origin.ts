import type { JobFlags } from '../../flags/table.js'
import type { OutputFile } from '../../process/output-file.js'
import { say } from '../../process/say.js'
import type { Span } from '../../records/span.js'
import type { BatchResult, Destination, Origin, OriginEvent, OriginStatus } from '../origin.js'
import type { Reading } from '../reading.js'
import { FollowedLog } from './followed-log.js'

/** A followed log whose lines go straight into batches, with its checkpoint if it has one. */
export class FollowOrigin implements Origin {
  readonly reading: Reading
  readonly firstIndex: number

  readonly #log: FollowedLog

  static async open(path: string, flags: JobFlags, reading: Reading, output?: OutputFile): Promise<Origin> {
    if (!flags.checkpoint && !flags.dryRun)
      say('no place in the log is kept, so the next run starts anew; see --checkpoint and --spool')
    return new FollowOrigin(reading, await FollowedLog.open(path, flags.checkpoint, flags, output))
  }

  private constructor(reading: Reading, log: FollowedLog) {
    this.reading = reading
    this.firstIndex = log.firstIndex
    this.#log = log
  }

  async *read(): AsyncGenerator<OriginEvent> {
    for await (const spans of this.#log) yield { kind: 'records', spans, isLast: false }
  }

  track(span: Span, destination: Destination): void {
    this.#log.track(span, destination)
  }

  acknowledge({ batch, sent, unfinished }: BatchResult): void {
    this.#log.release(sent)
    if (!unfinished.length) this.#log.acknowledge(batch)
  }

  halt(): void {
    this.#log.stop()
  }

  /** The place cannot pass an open batch, so the next run would repeat all that has been delivered since that opened. */
  interrupt(): 'send what was read' {
    this.#log.stop()
    return 'send what was read'
  }

  finish(): Promise<void> {
    return this.#log.finish()
  }

  status(): OriginStatus {
    return {}
  }

  close(): void {
    this.#log.close()
  }
}

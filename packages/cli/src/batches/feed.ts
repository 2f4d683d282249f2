import { OversizeError } from '@batch/core'
import type { Dispatcher } from '@batch/core/internal'
import type { KeyOf } from '../input/key.js'
import { detach, endOfText, type Line } from '../input/line.js'
import type { Ledger } from '../input/resume/ledger.js'
import { BadLine, EXIT, Fatal } from '../report/exit.js'
import type { Failures } from '../report/failures.js'
import type { Format } from './format/format.js'

export interface FeedSetup {
  format: Format
  keyOf: KeyOf | undefined
  hasHeader: boolean
  /** Whether a line that cannot be sent counts as failed, rather than ending the input. */
  keepGoing: boolean
  failures: Failures
  ledger: Ledger | undefined
  /** Called once, before the first line is sent. The limits depend on the header. */
  open(header?: Line): Dispatcher<Line>
}

/** Decides what becomes of each line: it is the header, finished already, skipped, refused or sent. */
export class Feed {
  dispatcher: Dispatcher<Line> | undefined
  /** Lines that were read and that a fault has left over. */
  left: Line[] = []

  readonly #setup: FeedSetup

  constructor(setup: FeedSetup) {
    this.#setup = setup
    if (!setup.hasHeader) this.dispatcher = setup.open()
  }

  async take(lines: Line[]): Promise<void> {
    const { ledger, keepGoing, failures } = this.#setup
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at] as Line
      const { dispatcher } = this
      const finished = ledger?.isFinished(line, endOfText(line))
      try {
        if (!dispatcher) this.#takeHeader(line)
        else if (!finished) {
          if (!dispatcher.hasRoom()) await dispatcher.whenRoom()
          this.#send(line, dispatcher)
        }
      } catch (thrown) {
        const error =
          thrown instanceof OversizeError
            ? new BadLine(`takes ${thrown.bytes} bytes, over --bytes ${thrown.limit}`)
            : thrown
        if (!(error instanceof BadLine && keepGoing && dispatcher)) {
          this.left = lines.slice(error instanceof BadLine ? at + 1 : at)
          throw error instanceof BadLine ? new Fatal(EXIT.io, `line ${line.number} ${error.message}`) : error
        }
        await dispatcher.refuse(line, error)
        if (!failures.isSaved(line)) ledger?.hold(this)
      }
      ledger?.pass(line)
    }
  }

  #takeHeader(line: Line): void {
    if (this.#setup.format.admit(line)) this.dispatcher = this.#setup.open(line)
  }

  #send(line: Line, dispatcher: Dispatcher<Line>): void {
    const { format, keyOf, ledger } = this.#setup
    if (!format.admit(line)) return
    if (keyOf) {
      line.key = keyOf(line)
      // A rare key's line may wait long, and must not keep the whole chunk that it came in.
      detach(line)
    }
    const batch = dispatcher.add(line)
    ledger?.hold(batch)
  }
}

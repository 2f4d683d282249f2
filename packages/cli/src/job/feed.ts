import { OversizeError } from '@batch/core'
import type { Dispatcher } from '@batch/core/internal'
import type { JobFlags } from '../flags/table.js'
import type { Destination, Origin } from '../input/origin.js'
import type { Reading } from '../input/reading.js'
import { BadLine, EXIT, Fatal } from '../process/exit.js'
import { admitRecord } from '../records/format.js'
import type { KeyOf } from '../records/key.js'
import { countWithin, detach, nameLine, recordsOf, type Span, slice } from '../records/span.js'
import type { Failures } from '../report/failures.js'
import { joinOpenBatches } from './key-group.js'

/** How many records are looked at together under a key. Where one must go alone, the work on the rest is done again. */
const KEYED_AT_ONCE = 128

interface FeedSetup {
  reading: Reading
  origin: Origin
  failures: Failures
  /** Called once, before the first record is sent. The limits depend on the header. */
  open(header?: Span): Dispatcher<Span>
  /** Awaited once, before the first record is sent or failed. */
  check?: ((first: Span | undefined) => Promise<void>) | undefined
}

/**
 * Decides what becomes of each record: it is the header, finished already, skipped, refused or sent. A span goes
 * whole where it can, and is otherwise cut: at the end of a batch, or into records where each needs a look.
 */
export class Feed {
  dispatcher: Dispatcher<Span> | undefined
  /** What has been read and not yet dealt with, the next last. A fault leaves it here. */
  left: Span[] = []

  readonly #setup: FeedSetup
  /** Whether a record that cannot be sent counts as failed, rather than ending the input. */
  readonly #keepGoing: boolean
  /** Every later run would stop at the same record of a followed log. A spool gives its own advice. */
  readonly #advice: string
  #check: FeedSetup['check']

  constructor({ header, keepGoing, follow, spool }: JobFlags, setup: FeedSetup) {
    this.#setup = setup
    this.#check = setup.check
    this.#keepGoing = !!keepGoing
    this.#advice = follow && !spool ? '; to get past it, add --failed FILE' : ''
    if (!header) this.dispatcher = setup.open()
  }

  /** `isLast` says that the input holds nothing after these spans. */
  async take(spans: readonly Span[], isLast: boolean): Promise<void> {
    this.left = (this.#check ? spans : this.#sort(spans)).toReversed()
    for (let span = this.left.at(-1); span; span = this.left.at(-1)) {
      const { dispatcher } = this
      const finished = this.#setup.origin.countFinished?.(span)
      try {
        if (!dispatcher) this.#takeHeader(this.#cut(span, 1))
        else if (this.#check && !span.skipped) {
          await this.check(span)
          this.left = this.#sort(this.left.toReversed()).toReversed()
        } else if (finished) this.#pass(this.#cut(span, finished), 'finished')
        else {
          if (!dispatcher.hasRoom()) await dispatcher.whenRoom()
          const { keyOf } = this.#setup.reading
          if (keyOf) this.#sendKeyed(span, keyOf, dispatcher)
          else if (span.count > 1) this.#sendSome(span, dispatcher)
          else this.#sendOne(span, dispatcher)
        }
      } catch (error) {
        await this.#refuse(span, error, isLast && this.left.length === 1)
      }
    }
  }

  /** Has the target checked, unless that is done. */
  async check(first?: Span): Promise<void> {
    const check = this.#check
    this.#check = undefined
    await check?.(first)
  }

  #sort(spans: readonly Span[]): readonly Span[] {
    return this.#setup.origin.sort?.(spans) ?? spans
  }

  #takeHeader(record: Span): void {
    if (admitRecord(this.#setup.reading.format, record)) this.dispatcher = this.#setup.open(record)
    this.#pass(record, 'finished')
  }

  #sendOne(record: Span, dispatcher: Dispatcher<Span>): void {
    const { format, keyOf, splitter } = this.#setup.reading
    const isSent = admitRecord(format, record)
    if (isSent && keyOf) {
      record.key = keyOf(record)
      // A rare key's record may wait long, and must not keep the whole buffer that it came in.
      splitter.release([record])
      detach(record)
    }
    this.#pass(record, isSent ? dispatcher.add(record) : 'finished')
  }

  /** Sends as many of the span's first records as the open batch takes, or else cuts it smaller. */
  #sendSome(span: Span, dispatcher: Dispatcher<Span>): void {
    const { format } = this.#setup.reading
    const { count, bytes } = dispatcher.vacancy
    // The input's bytes are only a guess at what the format makes of them.
    const head = this.#cut(span, Math.max(Math.min(count, countWithin(span, bytes)), 1))
    if (head.count === 1) return
    if (!format.admitAll(head)) {
      this.left.pop()
      for (const record of recordsOf(head).reverse()) this.left.push(record)
    } else if (dispatcher.fits(head)) this.#pass(head, dispatcher.add(head))
    else this.#cut(head, head.count >> 1)
  }

  /** Copies the span's first records into the open batches of their keys. One that opens or closes a batch goes alone. */
  #sendKeyed(span: Span, keyOf: KeyOf, dispatcher: Dispatcher<Span>): void {
    const { format, splitter } = this.#setup.reading
    const head = slice(span, 0, Math.min(span.count, KEYED_AT_ONCE))
    const { count, batch } = joinOpenBatches(head, keyOf, format, dispatcher)
    const taken = this.#cut(span, count || 1)
    if (batch) {
      this.#pass(taken, batch)
      splitter.release([taken])
    } else if (taken === span) this.#sendOne(span, dispatcher)
  }

  /** Makes the first records of the next span a span of their own, which is then the next. */
  #cut(span: Span, count: number): Span {
    if (count >= span.count) return span
    const head = slice(span, 0, count)
    this.left.splice(-1, 1, slice(span, count), head)
    return head
  }

  /** The next span has been dealt with. */
  #pass(span: Span, destination: Destination): void {
    this.left.pop()
    this.#setup.origin.track(span, destination)
  }

  /** Fails a record that cannot be sent. Throws where that, or any other error, ends the input. */
  async #refuse(record: Span, thrown: unknown, isLast: boolean): Promise<void> {
    const error =
      thrown instanceof OversizeError
        ? new BadLine(`takes ${thrown.bytes} bytes, over --bytes ${thrown.limit}`)
        : thrown
    if (!(error instanceof BadLine)) throw error
    if (!this.#keepGoing || !this.dispatcher) {
      this.left.pop()
      throw new Fatal(EXIT.io, `${nameLine(record)} ${error.message}${this.#advice}`)
    }
    if (this.#setup.failures.wasSaved({ item: record, error })) return this.#pass(record, 'finished')
    // A record that the input's end has cut short would swallow whatever followed it in the `--failed` file.
    if (isLast && record.fault) await this.dispatcher.flush('end')
    await this.dispatcher.failItem(record, error)
    this.#pass(record, this.#setup.failures.isSaved(record) ? 'finished' : 'unfinished')
  }
}

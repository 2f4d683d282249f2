import { debuglog } from 'node:util'
import type { Failure, Handler, Stats } from '@batch/core'
import { type Batch, Dispatcher, tracer } from '@batch/core/internal'
import type { JobFlags } from '../flags/table.js'
import type { Reading } from '../input/reading.js'
import type { ResumeTracker } from '../input/resume.js'
import { EXIT, Fatal } from '../process/exit.js'
import { checkHeaderIsFirst, withHeader } from '../records/format.js'
import { recordsOf, type Span } from '../records/span.js'
import { tunedFlags } from '../report/progress.js'
import type { Report } from '../report/report.js'
import type { Target } from '../target/target.js'
import { toOptions } from './core-options.js'
import { Feed } from './feed.js'

export const EMPTY_STATS: Stats = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }

/** What has become of a batch. */
export interface BatchResult {
  batch: Batch<Span>
  sent: readonly Span[]
  /** What is neither delivered nor saved in the `--failed` file. */
  unfinished: readonly Span[]
}

export interface DeliverySetup {
  reading: Reading
  target: Target
  report: Report
  abort: AbortSignal
  firstIndex: number
  tracker?: ResumeTracker | undefined
  /** The counts to go on from, where the run has had a delivery under another header. */
  before?: Stats
  onStop(): void
  /** See `FeedSetup`. */
  onSetAside?(record: Span): void
  /** Told once nothing of a batch is left to do. */
  onDone(outcome: BatchResult): void
  /** Awaited before the batch's slot goes to the next one. */
  afterBatch?(): Promise<void>
}

/** Records under one header into batches, and batches into the target. */
export class Delivery {
  readonly feed: Feed

  readonly #flags: JobFlags
  readonly #setup: DeliverySetup
  /** The spans of each batch that is on its way. */
  readonly #sent = new Map<Batch<Span>, Span[]>()
  #isStopped = false

  constructor(flags: JobFlags, setup: DeliverySetup) {
    this.#flags = flags
    this.#setup = setup
    this.feed = new Feed({
      format: setup.reading.format,
      keyOf: setup.reading.keyOf,
      hasHeader: !!flags.header,
      keepGoing: !!flags.keepGoing,
      failures: setup.report.failures,
      tracker: setup.tracker,
      onSetAside: setup.onSetAside,
      open: header => this.#open(header),
    })
  }

  get stats(): Stats {
    const { before = EMPTY_STATS } = this.#setup
    const stats = { ...(this.feed.dispatcher?.stats() ?? EMPTY_STATS) }
    for (const name of Object.keys(before) as (keyof Stats)[]) stats[name] += before[name]
    return stats
  }

  get tuned(): string | undefined {
    const { dispatcher } = this.feed
    return dispatcher && tunedFlags(this.#flags, dispatcher.found)
  }

  get isBusy(): boolean {
    return this.#sent.size > 0
  }

  async flush(reason: 'flush' | 'end'): Promise<void> {
    await this.feed.dispatcher?.flush(reason)
  }

  /** Starts no more attempts. */
  stop(cause: unknown): void {
    this.#isStopped = true
    this.feed.dispatcher?.stop(cause)
  }

  #open(header: Span | undefined): Dispatcher<Span> {
    const { bytes = Infinity, rate, dryRun, recordLines } = this.#flags
    const { reading, target, report, firstIndex, abort, onStop } = this.#setup
    const bare = (header && reading.format.under?.(header)) ?? reading.format
    const format = header && !bare.omitsHeader ? withHeader(bare, header) : bare
    if (firstIndex) target.resumeAt?.(firstIndex)
    if (header) {
      checkHeaderIsFirst(header, recordLines)
      report.failures.setHeader(header)
      target.takeHeader?.(header)
    }
    const { overhead = 0 } = format.limits
    if (overhead >= bytes)
      throw new Fatal(
        EXIT.io,
        `--bytes ${bytes} leaves no room for a line: the header or brackets take ${overhead}`,
      )

    const send: Handler<Span> = async (spans, context) => target.send(format.build(spans), spans, context)
    const options = {
      ...toOptions(this.#flags),
      ...format.limits,
      key: reading.keyOf && ((record: Span) => record.key),
      rate: dryRun ? undefined : rate,
      signal: abort,
      onAttempt: report.logger(format, target),
      onFailure: (failed: Failure<Span>[]) => this.#onFailure(failed),
    }
    const trace = tracer(debuglog('batch'))
    const dispatcher = new Dispatcher(send, options, {
      awaitsAbortedHandler: true,
      keepsWhole: target.keepsWhole,
      bundles: { count: span => span.count, open: recordsOf },
      firstIndex,
      onStart: batch => {
        trace?.(batch)
        this.#sent.set(batch, batch.items)
      },
      onStop,
      onSettled: (batch, failed) => this.#onSettled(batch, failed),
    })
    // The header may come out of the input only after a signal.
    if (this.#isStopped) dispatcher.stop(undefined)
    return dispatcher
  }

  // Not core's `maxFailures`, which would keep the batch that passes the limit out of the `--failed` file.
  #onFailure(failed: Failure<Span>[]): void {
    const { keepGoing, maxFailures = Infinity } = this.#flags
    this.#setup.report.takeFailed(failed)
    if (!keepGoing) this.stop(undefined)
    else if (this.stats.failed > maxFailures)
      this.stop(new Fatal(EXIT.failed, `more lines failed than --max-failures ${maxFailures}`))
  }

  #onSettled(batch: Batch<Span>, failed: readonly Failure<Span>[]): unknown {
    const { target, report, onDone, afterBatch } = this.#setup
    const sent = this.#sent.get(batch) ?? []
    this.#sent.delete(batch)
    const settled = target.finish(batch.index, () => {
      const unsaved = failed.map(({ item }) => item).filter(item => !report.failures.isSaved(item))
      onDone({ batch, sent, unfinished: batch.items.concat(unsaved) })
    })
    return afterBatch ? Promise.resolve(settled).then(afterBatch) : settled
  }
}

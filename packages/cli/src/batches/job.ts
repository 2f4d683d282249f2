import { isatty } from 'node:tty'
import { debuglog } from 'node:util'
import type { Failure, Handler, Stats } from '@batch/core'
import { type Batch, Dispatcher, tracer } from '@batch/core/internal'
import type { JobFlags } from '../flags/table.js'
import { Input } from '../input/input.js'
import { LineEndCheck } from '../input/line-ends.js'
import type { Reading } from '../input/reading.js'
import type { Resume } from '../input/resume/open.js'
import { openInputFile } from '../input/source.js'
import { recordsOf, type Span } from '../input/span.js'
import { EXIT, Fatal } from '../report/exit.js'
import { standingOf, tunedFlags } from '../report/progress.js'
import { Report } from '../report/report.js'
import { say } from '../report/say.js'
import { Signals } from '../signals.js'
import type { Target } from '../target/target.js'
import { toOptions } from './core-options.js'
import { Feed } from './feed.js'
import { withHeader } from './format/format.js'

const NOTHING_YET: Stats = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }

/** The input into batches, and batches into a target. Resolves to the exit code. */
export async function runJob(flags: JobFlags, reading: Reading, target: Target): Promise<number> {
  let input: Input | undefined
  let resume: Resume | undefined
  let report: Report | undefined
  try {
    input = new Input(openInputFile(flags.argFile), reading)
    if (flags.checkpoint) {
      // Loaded late, since `node:crypto` would slow every start.
      const { openResume } = await import('../input/resume/open.js')
      resume = openResume(flags.checkpoint, flags.delimiter, !!flags.dryRun)
    }
    report = new Report(flags)
    return await new Job(flags, { input, reading, resume, target, report }).run()
  } finally {
    for (const each of [input, target, resume?.checkpoint, report]) await each?.close()
  }
}

interface Stages {
  input: Input
  reading: Reading
  resume: Resume | undefined
  target: Target
  report: Report
}

class Job {
  readonly #flags: JobFlags
  readonly #stages: Stages
  readonly #signals = new Signals(() => this.#onSignal())
  readonly #feed: Feed
  /** The spans of each batch that is on its way. */
  readonly #sent = new Map<Batch<Span>, Span[]>()

  constructor(flags: JobFlags, stages: Stages) {
    this.#flags = flags
    this.#stages = stages
    this.#feed = new Feed({
      format: stages.reading.format,
      keyOf: stages.reading.keyOf,
      hasHeader: !!flags.header,
      keepGoing: !!flags.keepGoing,
      failures: stages.report.failures,
      ledger: stages.resume?.ledger,
      open: header => this.#open(header),
    })
  }

  get #stats(): Stats {
    return this.#feed.dispatcher?.stats() ?? NOTHING_YET
  }

  get #tuned(): string | undefined {
    const { dispatcher } = this.#feed
    return dispatcher && tunedFlags(this.#flags, dispatcher.found)
  }

  async run(): Promise<number> {
    const { input, resume, report } = this.#stages
    report.begin(() => ({
      ...standingOf(this.#stats, input, resume?.checkpoint.found, this.#flags.recordLines),
      tuned: this.#tuned,
    }))
    await report.noting(() => this.#readAll())
    await report.noting(() => this.#feed.dispatcher?.flush('end'))
    await report.noting(() => resume?.ledger.save())
    await input.lookForEnd()
    this.#signals.close()
    // A checkpoint that refuses the input has said that nothing was sent.
    const isCutShort = !input.ended && (this.#stats.received > 0 || !resume)
    return report.conclude({
      stats: this.#stats,
      tuned: this.#tuned,
      left: this.#feed.left,
      unreadAfter: isCutShort ? input.count : undefined,
      signal: this.#signals.first,
      abort: this.#signals.abort,
    })
  }

  async #readAll(): Promise<void> {
    const { input, resume } = this.#stages
    const { csv, delimiter, header } = this.#flags
    const lineEnds = csv ? undefined : new LineEndCheck(delimiter, !!header)
    for await (const spans of input) {
      for (const span of spans) lineEnds?.see(span)
      await this.#feed.take(spans, input.ended)
    }
    if (!input.ended) return
    lineEnds?.end()
    resume?.ledger.end()
  }

  #open(header: Span | undefined): Dispatcher<Span> {
    const { bytes = Infinity, rate, dryRun, recordLines = 1 } = this.#flags
    const { input, reading, resume, target, report } = this.#stages
    const format = header && !reading.format.omitsHeader ? withHeader(reading.format, header) : reading.format
    const firstIndex = resume?.checkpoint.found?.batches ?? 0
    if (firstIndex) target.resumeAt?.(firstIndex)
    if (header) {
      // Lines are grouped before blank ones are skipped, so a header that comes late would be a whole record.
      if (header.number > 1 && recordLines > 1)
        throw new Fatal(EXIT.io, 'line 1 is blank, and with --record-lines the header must come first')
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
      signal: this.#signals.abort,
      onAttempt: report.logger(format, target),
      onFailure: (failed: Failure<Span>[]) => this.#onFailure(failed),
    }
    const trace = tracer(debuglog('batch'))
    return new Dispatcher(send, options, {
      patient: true,
      keepsWhole: target.keepsWhole,
      bundles: { count: span => span.count, open: recordsOf },
      firstIndex,
      onStart: batch => {
        trace?.(batch)
        this.#sent.set(batch, batch.items)
      },
      onStop: () => input.halt(),
      onSettled: (batch, failed) => this.#onSettled(batch, failed),
    })
  }

  // Not core's `maxFailures`, which would keep the batch that passes the limit out of the `--failed` file.
  #onFailure(failed: Failure<Span>[]): void {
    const { keepGoing, maxFailures = Infinity } = this.#flags
    this.#stages.report.takeFailed(failed)
    if (!keepGoing) this.#feed.dispatcher?.stop(undefined)
    else if (this.#stats.failed > maxFailures) {
      this.#feed.dispatcher?.stop(
        new Fatal(EXIT.failed, `more lines failed than --max-failures ${maxFailures}`),
      )
    }
  }

  #onSettled(batch: Batch<Span>, failed: readonly Failure<Span>[]): unknown {
    const { reading, resume, target, report } = this.#stages
    reading.splitter.release(this.#sent.get(batch) ?? [])
    this.#sent.delete(batch)
    return target.settle(batch.index, () => {
      const isFinished = !batch.items.length && failed.every(({ item }) => report.failures.isSaved(item))
      if (isFinished) resume?.ledger.release(batch)
    })
  }

  /** A live source cannot be read again, so what was read is sent. But a person who presses Ctrl-C means "no more". */
  #onSignal(): void {
    const { every, idle, post } = this.#flags
    const again = `signal again to end the ${post ? 'requests' : 'commands'}`
    const isByHand = this.#signals.first === 'SIGINT' && [0, 1, 2].some(isatty)
    this.#stages.input.close()
    if (isByHand && (every ?? idle) === undefined) {
      this.#feed.dispatcher?.stop(undefined)
      if (this.#sent.size) say(`stopping once the running batches end; ${again}`)
    } else if (this.#stats.pending) {
      say(`stopping once the lines already read are sent; ${again}`)
    }
  }
}

import { isatty } from 'node:tty'
import type { AttemptEvent, BatchError, Failure, Handler, Stats } from '@batch/core'
import { type Batch, Dispatcher } from '@batch/core/internal'
import type { JobFlags } from '../flags/table.js'
import type { ExactlyOnce } from '../input/exactly-once.js'
import { FileOrigin } from '../input/file-origin.js'
import type { Origin } from '../input/origin.js'
import type { Reading } from '../input/reading.js'
import { EXIT, Fatal } from '../process/exit.js'
import type { OutputFile } from '../process/output-file.js'
import { say, sayOnce } from '../process/say.js'
import { Signals } from '../process/signals.js'
import { checkHeaderIsFirst, withHeader } from '../records/format.js'
import { recordsOf, type Span } from '../records/span.js'
import { type Progress, tunedFlags } from '../report/progress.js'
import { Report } from '../report/report.js'
import type { Target } from '../target/target.js'
import { toOptions } from './core-options.js'
import { Feed } from './feed.js'
import { withGroups } from './key-group.js'

const EMPTY_STATS: Stats = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }

/** Stands for a batch's index while the target is checked. */
const CHECK = -1

/** The input into batches, and batches into a target. Resolves to the exit code. */
export async function runJob(
  flags: JobFlags,
  reading: Reading,
  target: Target,
  once?: ExactlyOnce,
): Promise<number> {
  let origin: Origin | undefined
  let report: Report | undefined
  try {
    origin = await openOrigin(flags, reading, target.output?.file, once)
    report = new Report(flags, () => !!once?.isResumed)
    return await new Job(flags, origin, target, report).run()
  } finally {
    for (const each of [origin, target, target.output, report]) await each?.close()
  }
}

async function openOrigin(
  flags: JobFlags,
  reading: Reading,
  output: OutputFile | undefined,
  once: ExactlyOnce | undefined,
): Promise<Origin> {
  const { spool, follow, dryRun } = flags
  if (spool && dryRun) say('a dry run leaves the spool alone, and shows only the input')
  if (spool && !dryRun) {
    const { SpoolOrigin } = await import('../input/spool/spool-origin.js')
    return SpoolOrigin.open(spool, flags, reading)
  }
  if (!follow) return FileOrigin.open(flags, reading, output, once)
  const { FollowOrigin } = await import('../input/follow/follow-origin.js')
  return FollowOrigin.open(follow, flags, reading, output)
}

class Job {
  readonly #flags: JobFlags
  readonly #origin: Origin
  readonly #target: Target
  readonly #report: Report
  readonly #signals = new Signals(() => this.#onSignal())
  /** The spans of each batch that is on its way. */
  readonly #sent = new Map<Batch<Span>, Span[]>()
  /** Each section of the origin has its own feed and dispatcher, since the limits depend on the header. */
  #feed: Feed | undefined
  #earlierStats = EMPTY_STATS
  #checking: Dispatcher<string> | undefined
  #isStopped = false

  constructor(flags: JobFlags, origin: Origin, target: Target, report: Report) {
    this.#flags = flags
    this.#origin = origin
    this.#target = target
    this.#report = report
  }

  async run(): Promise<number> {
    const origin = this.#origin
    const report = this.#report
    try {
      if (origin.reading) this.#openFeed(origin.reading)
      report.begin(() => this.#progress)
      await report.catching(() => this.#readAll())
      await report.catching(() => this.#dispatcher?.flush('end'))
      await report.catching(() => origin.finish())
    } finally {
      this.#signals.close()
    }
    const exitCode = report.conclude(this.#progress, this.#feed?.left ?? [], this.#signals)
    return origin.conclude?.(exitCode) ?? exitCode
  }

  get #dispatcher(): Dispatcher<Span> | undefined {
    return this.#feed?.dispatcher
  }

  get #stats(): Stats {
    const stats = { ...(this.#dispatcher?.stats() ?? EMPTY_STATS) }
    for (const name of Object.keys(EMPTY_STATS) as (keyof Stats)[]) stats[name] += this.#earlierStats[name]
    return stats
  }

  get #progress(): Progress {
    const stats = this.#stats
    const tuned = this.#dispatcher && tunedFlags(this.#flags, this.#dispatcher.found)
    return { stats, tuned, ...this.#origin.status(stats) }
  }

  async #readAll(): Promise<void> {
    for await (const event of this.#origin.read()) {
      if (event.kind === 'records') await this.#feed?.take(event.spans, event.isLast)
      else if (event.kind === 'section') await this.#beginSection(event.reading, event.header)
      // If this flush meets a stop, the last one reports it.
      else this.#dispatcher?.flush('flush').catch(() => {})
    }
    await (this.#feed ? this.#feed.check() : this.#check(undefined))
  }

  /** Runs the target's check as a batch of its own. A stop ends it quietly, and the next record then meets that stop. */
  async #check(first: Span | undefined): Promise<void> {
    const target = this.#target
    if (!target.check || this.#isStopped) return
    const { retry, waitOut } = toOptions(this.#flags)
    const checking = new Dispatcher<string>(
      () => target.check?.(first),
      { retry, waitOut, timeout: this.#flags.timeout, signal: this.#signals.abort },
      { onOutage: (_batch, _items, error) => this.#onOutage(CHECK, first ? [first] : [], error) },
    )
    this.#checking = checking
    try {
      checking.add('check')
      await checking.flush('end')
      this.#report.outages.delivered(CHECK)
    } catch (error) {
      if (this.#isStopped) return
      const { cause } = error as BatchError
      const isTimeout = Object(cause).name === 'TimeoutError'
      throw isTimeout ? new Fatal(EXIT.failed, 'the target has not answered within --timeout') : cause
    } finally {
      this.#checking = undefined
    }
  }

  async #beginSection(reading: Reading, header: Span | undefined): Promise<void> {
    await this.#dispatcher?.flush('end')
    this.#earlierStats = this.#stats
    const feed = this.#openFeed(reading)
    if (header) await feed.take([header], false)
    // The first record would take its place.
    if (header && !feed.dispatcher)
      throw new Fatal(
        EXIT.io,
        'the lines in the spool have a blank header, so they can only be sent as they are',
      )
  }

  #openFeed(reading: Reading): Feed {
    this.#feed = new Feed(this.#flags, {
      reading,
      origin: this.#origin,
      failures: this.#report.failures,
      open: header => this.#openDispatcher(reading, header),
      check: this.#target.check && (first => this.#check(first)),
    })
    return this.#feed
  }

  #openDispatcher(reading: Reading, header: Span | undefined): Dispatcher<Span> {
    const { bytes = Infinity, rate, dryRun, recordLines, waitOut, maxFailures } = this.#flags
    const target = this.#target
    const firstIndex = (this.#origin.firstIndex ?? 0) + this.#earlierStats.batches
    const bare = (header && reading.format.under?.(header)) ?? reading.format
    const headed = header && !bare.omitsHeader ? withHeader(bare, header) : bare
    const format = reading.keyOf ? withGroups(headed) : headed
    if (header) {
      checkHeaderIsFirst(header, recordLines)
      this.#report.failures.setHeader(header)
    }
    target.begin?.(firstIndex, header, reading)
    target.output?.begin(firstIndex)
    const { overhead = 0 } = format.limits
    if (overhead >= bytes)
      throw new Fatal(
        EXIT.io,
        `--bytes ${bytes} leaves no room for a line: the header or brackets take ${overhead}`,
      )

    const send: Handler<Span> = async (spans, context) => target.send(format.build(spans), spans, context)
    const log = this.#report.logger(format, target)
    const onAttempt = (event: AttemptEvent<Span>): void => {
      if (!event.error) this.#report.outages.delivered(event.index)
      log?.(event)
    }
    const options = {
      ...toOptions(this.#flags),
      ...format.limits,
      key: reading.keyOf && ((record: Span) => record.key),
      rate: dryRun ? undefined : rate,
      signal: this.#signals.abort,
      onAttempt: waitOut ? onAttempt : log,
      onFailure: (failed: Failure<Span>[]) => this.#onFailure(failed),
    }
    const dispatcher = new Dispatcher(send, options, {
      awaitsAbortedHandler: true,
      keepsWhole: target.keepsWhole,
      bundles: { count: span => span.count, open: recordsOf },
      firstIndex,
      maxFailures,
      warn: () => this.#report.noteLikelyOutage(),
      onOutage: (batch, lines, error) => this.#onOutage(batch.index, lines, error),
      onStart: batch => this.#onStart(batch),
      onStop: () => this.#origin.halt(),
      afterBatch: (batch, failed) => this.#afterBatch(batch, failed),
    })
    // The header may come out of the input only after a signal.
    if (this.#isStopped) dispatcher.stop(undefined)
    return dispatcher
  }

  #onStart(batch: Batch<Span>): void {
    this.#sent.set(batch, batch.items)
    if (batch.reason === 'maxKeys')
      sayOnce(
        'more keys are open than --max-keys allows, so batches go early and a key may get several; raise --max-keys, or sort the input by key',
      )
  }

  // Not core's `maxFailures`, which would keep the batch that passes the limit out of the `--failed` file.
  #onFailure(failed: Failure<Span>[]): void {
    const { keepGoing, maxFailures = Infinity } = this.#flags
    this.#report.takeFailed(failed)
    if (!keepGoing) this.#stop()
    else if (this.#stats.failed > maxFailures)
      this.#stop(new Fatal(EXIT.failed, `more lines failed than --max-failures ${maxFailures}`))
  }

  #onOutage(index: number, lines: readonly Span[], error: unknown): void {
    this.#report.takeOutage(index, lines, error)
    if (this.#signals.first && this.#canReadAgain) this.#stop()
  }

  /** If so, nothing is lost where a signal ends the wait for an outage. A file has a known size. */
  get #canReadAgain(): boolean {
    return !!(this.#flags.checkpoint ?? this.#progress.share)
  }

  #afterBatch(batch: Batch<Span>, failed: readonly Failure<Span>[]): unknown {
    this.#report.outages.finished(batch.index)
    const sent = this.#sent.get(batch) ?? []
    this.#sent.delete(batch)
    const unsaved = failed.map(({ item }) => item).filter(item => !this.#report.failures.isSaved(item))
    const unfinished = batch.items.concat(unsaved)
    const acknowledge = (): unknown => this.#origin.acknowledge({ batch, sent, unfinished })
    const { output } = this.#target
    return this.#target.finish(
      batch.index,
      output ? () => output.finish(batch.index, !unfinished.length, acknowledge) : acknowledge,
    )
  }

  /** Starts no more attempts. */
  #stop(cause?: Fatal): void {
    this.#isStopped = true
    this.#checking?.stop(cause)
    this.#dispatcher?.stop(cause)
  }

  /** A person who presses Ctrl-C means "no more", unless a deadline shows that the input is live. */
  #onSignal(): void {
    const { every, idle, post, into, rate, retries, bisect } = this.#flags
    const delays = [rate && '--rate', retries && '--retries', bisect && '--bisect'].filter(Boolean)
    const under = delays.length ? `, under ${delays.join(' and ')}` : ''
    const again = `signal again to end the ${post ? 'requests' : into ? 'transactions' : 'commands'}`
    const isByHand = this.#signals.first === 'SIGINT' && [0, 1, 2].some(isatty)
    const { isWaiting } = this.#report.outages
    const sendsNoMore = (isByHand && (every ?? idle) === undefined) || (isWaiting && this.#canReadAgain)
    if (this.#origin.interrupt() === 'stop' || sendsNoMore) {
      this.#stop()
      if (this.#sent.size) say(`stopping once the running batches end; ${again}`)
    } else if (isWaiting)
      say(
        'stopping once the outage is over and the lines already read are sent; signal again to give them up',
      )
    else if (this.#stats.pending) say(`stopping once the lines already read are sent${under}; ${again}`)
  }
}

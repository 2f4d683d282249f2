import { isatty } from 'node:tty'
import type { JobFlags } from '../flags/table.js'
import { Input } from '../input/input.js'
import { LineEndCheck } from '../input/lines.js'
import type { Reading } from '../input/reading.js'
import type { Resume } from '../input/resume.js'
import { openInputFile } from '../input/source.js'
import { say } from '../process/say.js'
import { Signals } from '../process/signals.js'
import { progressOf } from '../report/progress.js'
import { Report } from '../report/report.js'
import type { Target } from '../target/target.js'
import { Delivery } from './delivery.js'

/** The input into batches, and batches into a target. Resolves to the exit code. */
export async function runJob(flags: JobFlags, reading: Reading, target: Target): Promise<number> {
  let input: Input | undefined
  let resume: Resume | undefined
  let report: Report | undefined
  try {
    input = new Input(openInputFile(flags.argFile), reading)
    if (flags.checkpoint) {
      // Loaded late, since `node:crypto` would slow every start.
      const { openResume } = await import('../input/resume.js')
      resume = await openResume(flags.checkpoint, flags.delimiter, !!flags.dryRun)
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
  readonly #delivery: Delivery

  constructor(flags: JobFlags, stages: Stages) {
    const { input, reading, resume, target, report } = stages
    this.#flags = flags
    this.#stages = stages
    this.#delivery = new Delivery(flags, {
      reading,
      target,
      report,
      abort: this.#signals.abort,
      tracker: resume?.tracker,
      firstIndex: resume?.checkpoint.found?.batches ?? 0,
      onStop: () => input.halt(),
      onDone: ({ batch, sent, unfinished }) => {
        reading.splitter.release(sent)
        if (!unfinished.length) resume?.tracker.release(batch)
      },
    })
  }

  async run(): Promise<number> {
    const { input, resume, report } = this.#stages
    report.begin(() => ({
      ...progressOf(this.#delivery.stats, input, resume?.checkpoint.found, this.#flags.recordLines),
      tuned: this.#delivery.tuned,
    }))
    await report.catching(() => this.#readAll())
    await report.catching(() => this.#delivery.flush('end'))
    await report.catching(() => resume?.tracker.save())
    await input.lookForEnd()
    this.#signals.close()
    // A checkpoint that refuses the input has said that nothing was sent.
    const isCutShort = !input.ended && (this.#delivery.stats.received > 0 || !resume)
    return report.conclude({
      stats: this.#delivery.stats,
      tuned: this.#delivery.tuned,
      left: this.#delivery.feed.left,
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
      await this.#delivery.feed.take(spans, input.ended)
    }
    if (!input.ended) return
    lineEnds?.end()
    resume?.tracker.end()
  }

  /** A live source cannot be read again, so what was read is sent. But a person who presses Ctrl-C means "no more". */
  #onSignal(): void {
    const { every, idle, post } = this.#flags
    const again = `signal again to end the ${post ? 'requests' : 'commands'}`
    const isByHand = this.#signals.first === 'SIGINT' && [0, 1, 2].some(isatty)
    this.#stages.input.close()
    if (isByHand && (every ?? idle) === undefined) {
      this.#delivery.stop(undefined)
      if (this.#delivery.isBusy) say(`stopping once the running batches end; ${again}`)
    } else if (this.#delivery.stats.pending) {
      say(`stopping once the lines already read are sent; ${again}`)
    }
  }
}

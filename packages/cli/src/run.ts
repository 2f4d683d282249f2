import { isatty } from 'node:tty'
import { chooseReading } from './choose-reading.js'
import { CommandTarget } from './command/target.js'
import type { Flags } from './flags.js'
import { lostLinesHint, TERMINAL_HINT } from './hints.js'
import { runJob } from './job.js'
import { say } from './report.js'
import { readingInRuns } from './runs.js'

/** Runs the command on the lines of stdin. Resolves to the exit code. */
export async function run(flags: Flags, argv: readonly string[]): Promise<number> {
  const reading = readingInRuns(flags, argv) ?? (await chooseReading(flags, argv))
  if (isatty(0)) say(TERMINAL_HINT)
  return runJob(flags, reading, new CommandTarget(flags, !!flags.progress, lostLinesHint(flags, argv)))
}

import { isatty } from 'node:tty'
import { runJob } from './batches/job.js'
import { commandHint, TERMINAL_HINT } from './flags/hints.js'
import type { Flags } from './flags/table.js'
import { chooseReading } from './input/choose-reading.js'
import { readingInRuns } from './input/runs.js'
import { say } from './report/say.js'
import { CommandTarget } from './target/command/command-target.js'

/** Runs the command on the lines of stdin. Resolves to the exit code. */
export async function run(flags: Flags, argv: readonly string[]): Promise<number> {
  const reading = readingInRuns(flags, argv) ?? (await chooseReading(flags, argv))
  if (isatty(0)) say(TERMINAL_HINT)
  return runJob(flags, reading, new CommandTarget(flags, !!flags.progress, commandHint(flags, argv)))
}

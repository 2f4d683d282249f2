import { isatty } from 'node:tty'
import { CommandTarget } from './command/target.js'
import type { Flags } from './flags.js'
import { chooseFormat } from './format/choose.js'
import { lostLinesHint, TERMINAL_HINT } from './hints.js'
import { chooseKey } from './input/key.js'
import { LineSplitter } from './input/splitter.js'
import { runJob } from './job.js'
import { say } from './report.js'

/** Runs the command on the lines of stdin. Resolves to the exit code. */
export function run(flags: Flags, argv: readonly string[]): Promise<number> {
  if (isatty(0)) say(TERMINAL_HINT)
  const reading = {
    splitter: new LineSplitter(flags.delimiter, flags.maxLine),
    format: chooseFormat(flags, argv, flags.delimiter),
    keyOf: chooseKey(flags),
  }
  return runJob(flags, reading, new CommandTarget(flags, !!flags.progress, lostLinesHint(flags, argv)))
}

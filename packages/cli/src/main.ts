import { parseCommandLine } from './flags/command-line.js'
import { exitCodeOf } from './flags/program.js'
import type { Flags } from './flags/table.js'
import { chooseReading } from './input/choose-reading.js'
import type { Reading } from './input/reading.js'
import { runJob } from './job/job.js'
import { say } from './process/say.js'
import { mixesWithOutput } from './report/progress.js'
import { CommandTarget } from './target/command/command-target.js'
import type { Target } from './target/target.js'

/** Runs `batch` with these arguments on this process's standard streams, and resolves to its exit code. */
export function main(argv: readonly string[], version?: string): Promise<number> {
  return exitCodeOf(async () => {
    const { flags, command, hints } = parseCommandLine(argv, version)
    const reading = await chooseReading(flags, command)
    if (hints.input) say(hints.input)
    if (flags.post !== undefined) {
      // Loaded late, since HTTP would slow every start.
      const { openPost } = await import('./target/post/post-target.js')
      return run(flags, command, ...(await openPost(flags, reading)))
    }
    const target = new CommandTarget(flags, !!flags.progress && mixesWithOutput(), hints.command)
    return run(flags, command, reading, target)
  })
}

async function run(
  flags: Flags,
  command: readonly string[],
  reading: Reading,
  target: Target,
): Promise<number> {
  const { spool, dryRun } = flags
  if (spool && dryRun) say('a dry run leaves the spool alone, and shows only the input')
  if (!spool || dryRun) return runJob(flags, reading, target)
  const { runSpooled } = await import('./job/spooled-job.js')
  return runSpooled({ ...flags, spool }, command, reading, target)
}

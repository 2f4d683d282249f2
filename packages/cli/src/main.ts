import { parseCommandLine } from './flags/command-line.js'
import { exitCodeOf } from './flags/program.js'
import { chooseReading } from './input/choose-reading.js'
import { runJob } from './job/job.js'
import { say } from './process/say.js'
import { mixesWithOutput } from './report/progress.js'
import { CommandTarget } from './target/command/command-target.js'

/** Runs `batch` with these arguments on this process's standard streams, and resolves to its exit code. */
export function main(argv: readonly string[], version?: string): Promise<number> {
  return exitCodeOf(async () => {
    const { flags, command, hints } = parseCommandLine(argv, version)
    const reading = await chooseReading(flags, command)
    if (hints.input) say(hints.input)
    if (flags.post !== undefined) {
      // Loaded late, since HTTP would slow every start.
      const { openPost } = await import('./target/post/post-target.js')
      return runJob(flags, ...(await openPost(flags, reading)))
    }
    if (flags.into) {
      const { openInto } = await import('./target/into/into-target.js')
      return runJob(flags, ...(await openInto(flags, reading)))
    }
    const target = new CommandTarget(flags, !!flags.progress && mixesWithOutput(), hints.command)
    return runJob(flags, reading, target)
  })
}

import { isatty } from 'node:tty'
import { runJob } from './batches/job.js'
import { commandHint, TERMINAL_HINT } from './flags/hints.js'
import { exitCodeOf, newProgram } from './flags/program.js'
import { settleCommand, settleJob } from './flags/settle.js'
import {
  addCommandFlags,
  addInputFlags,
  addJobFlags,
  EXAMPLES,
  EXIT_CODES,
  type Flags,
} from './flags/table.js'
import { chooseReading } from './input/choose-reading.js'
import { mixesWithOutput } from './report/progress.js'
import { say } from './report/say.js'
import { CommandTarget } from './target/command/command-target.js'

/** Runs `batch` with these arguments on this process's standard streams, and resolves to its exit code. */
export function main(argv: readonly string[], version?: string): Promise<number> {
  const program = newProgram('batch', version)
    .usage('[options] -- command [args...]')
    .description('Run a command on batches of the lines on stdin.')
    .argument('[command...]')
    .addHelpText('before', EXAMPLES)
    .addHelpText('after', EXIT_CODES)
    .passThroughOptions()
  addJobFlags(addCommandFlags(addInputFlags(program), 'Failure (by default the first stops the run):'))
    .option('-k, --keep-order', 'with -j, print outputs in input order')
    .option('--dry-run', 'show what would run, and run nothing')

  return exitCodeOf(async () => {
    const flags = program.parse(argv, { from: 'user' }).opts<Flags>()
    const command = settleCommand(flags, program.args)
    settleJob(flags)

    const reading = await chooseReading(flags, command)
    if (!flags.argFile && isatty(0)) say(TERMINAL_HINT)
    const target = new CommandTarget(
      flags,
      !!flags.progress && mixesWithOutput(),
      commandHint(flags, command),
    )
    return runJob(flags, reading, target)
  })
}

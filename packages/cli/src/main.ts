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
import { run } from './run.js'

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

  return exitCodeOf(() => {
    const flags = program.parse(argv, { from: 'user' }).opts<Flags>()
    const command = settleCommand(flags, program.args)
    settleJob(flags)
    return run(flags, command)
  })
}

import { Command, CommanderError } from 'commander'
import { EXIT, Fatal } from './exit.js'
import { addFlags, EXAMPLES, EXIT_CODES, type Flags, settleFlags } from './flags.js'
import { say } from './report.js'
import { run } from './run.js'

/** Runs `batch` with these arguments on this process's standard streams, and resolves to its exit code. */
export async function main(argv: readonly string[], version?: string): Promise<number> {
  const program = new Command('batch')
    .usage('[options] -- command [args...]')
    .description('Run a command on batches of the lines on stdin.')
    .argument('[command...]')
    .addHelpText('before', EXAMPLES)
    .addHelpText('after', EXIT_CODES)
    .passThroughOptions()
    .exitOverride()
    .configureOutput({ outputError: message => say(message.replace(/^error: /, '').trimEnd()) })
  addFlags(program)
  if (version) program.version(version)

  try {
    const flags = program.parse(argv, { from: 'user' }).opts<Flags>()
    settleFlags(flags, program.args)
    return await run(flags, program.args)
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode ? EXIT.usage : EXIT.ok
    if (!(error instanceof Fatal)) throw error
    if (error.message) say(error.message)
    return error.exitCode
  }
}

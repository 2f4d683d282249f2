import {
  byteSize,
  EXIT,
  Flag,
  longDuration,
  newProgram,
  type Program,
  Subcommands,
  say,
  usageError,
  wholeNumber,
} from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { CompileContext } from '../compile.js'
import { ScriptError, StepError } from '../errors.js'
import type { Section } from '../ini.js'
import { DEFAULT_QUEUE } from '../protocol.js'
import { toCompileContext } from '../script.js'
import { ezsWarnings } from './ezs-warnings.js'
import { MANUAL } from './manual.js'
import { loadPlugins } from './plugins.js'
import { runFile } from './run-file.js'
import { serve } from './serve.js'
import { work } from './work.js'

function exitCodeFor(error: unknown): number {
  if (error instanceof ScriptError) return EXIT.usage
  return error instanceof StepError ? EXIT.failed : EXIT.io
}

async function contextFor(modules: string[]): Promise<CompileContext> {
  const steps = await loadPlugins(modules)
  try {
    return toCompileContext({ steps })
  } catch (error) {
    throw usageError(`--use: ${messageOf(error)}`)
  }
}

export function defineCommands(version?: string): Subcommands {
  const program = newProgram('batch-script', version, MANUAL)
    .description('Put stdin through the steps of an .ini script.')
    .configureHelp({ showGlobalOptions: true })
    .argument('[script]')
    .option(
      '--use <module>',
      'add the steps that a module exports; may repeat',
      (name, all: string[] = []) => [...all, name],
    )
    .option('--check', 'only look for mistakes in the script or folder, and warn where ezs differs')
    .option('--list', 'show the steps and their parameters')
    .option('--failed <file>', 'append collected item errors here, as JSON Lines')
  const subcommands = new Subcommands(program, exitCodeFor)

  function acting<Flags>(
    command: Program,
    act: (path: string, flags: Flags, context: CompileContext) => Promise<number>,
  ): void {
    subcommands.on(command, async path => {
      const flags = command.optsWithGlobals()
      if (flags.list && command !== program) throw usageError(`--list does not go with ${command.name()}`)
      const context = await contextFor(flags.use ?? [])
      if (!flags.check) return act(path, flags as Flags, context)
      const scripts: Section[] = []
      const exit = await act(path, flags as Flags, { ...context, onRead: script => scripts.push(script) })
      for (const warning of ezsWarnings(scripts, context, command.name() === 'serve')) say(warning)
      return exit
    })
  }

  acting(program, runFile)

  const serving = program
    .command('serve')
    .description("run a folder's scripts over HTTP")
    .argument('<dir>')
    .option('--host <address>', 'any but loopback needs a token', '127.0.0.1')
    .option('--port <port>', '0 picks a free one', wholeNumber(0), 8080)
    .option('--token <token>', 'the bearer token that requests must have (default: BATCH_SCRIPT_TOKEN)')
    .addOption(
      new Flag('--max-body <size>', 'largest request body')
        .argParser(byteSize)
        .default(100 * 2 ** 20, '100MiB'),
    )
    .option('--max-requests <count>', 'requests at once', wholeNumber(1), 16)
    .addOption(
      new Flag('--idle-timeout <duration>', 'drop a connection that is silent this long')
        .argParser(longDuration)
        .default(300_000, '5m'),
    )
  acting(serving, serve)

  const working = program
    .command('work')
    .description("run a folder's scripts on the batches of [dispatch]")
    .argument('<dir>')
    .option('--queue <name>', "the queue's name", DEFAULT_QUEUE)
    .option('--redis <url>', 'the server (default: REDIS_URL, or redis://127.0.0.1:6379)')
    .option('-j, --concurrency <batches>', 'batches at once', wholeNumber(1), 1)
  acting(working, work)

  return subcommands
}

export function main(argv: readonly string[], version?: string): Promise<number> {
  return defineCommands(version).run(argv)
}

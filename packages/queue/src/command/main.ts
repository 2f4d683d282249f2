import {
  addCommandFlags,
  addInputFlags,
  addJobFlags,
  addWaitOutFlag,
  listsHelp,
  longDuration,
  newProgram,
  type Program,
  Subcommands,
  usageError,
  wholeNumber,
} from '@batch/cli/internal'
import { exportLines, failed, retry, status } from './manage.js'
import { MANUAL } from './manual.js'
import { push } from './push.js'
import { inSession, type Session } from './session.js'
import { work } from './work.js'

/** Flags that we share with xargs, and that commands such as `rm -r` have too. */
const AMBIGUOUS = /^(-[rtoP]|--(jobs|max-procs|no-run-if-empty|verbose)\b)/

/** Our flags may follow the command's name, so without `--` one of the command's could be taken from it. */
function checkWhoseFlags(argv: readonly string[], [queue = '', name]: readonly string[]): void {
  const ours = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv
  const start = name === undefined ? -1 : ours.indexOf(name, ours.indexOf(queue, 1) + 1)
  const flag = start < 0 ? undefined : ours.slice(start).find(word => AMBIGUOUS.test(word))
  if (flag) throw usageError(`${flag} could be ours or ${name}'s; put -- between our flags and the command`)
}

export function defineCommands(argv: readonly string[], version?: string): Subcommands {
  const program = newProgram('batch-queue', version, MANUAL).description(
    'Pass batches of lines through Redis, to workers on any number of machines.',
  )
  const subcommands = new Subcommands(program)

  function add<Flags>(
    name: string,
    summary: string,
    run: (flags: Flags, session: Session) => Promise<number>,
  ): Program {
    const command = program.command(name).description(summary).argument('<queue>', "the queue's name")
    subcommands.on(command, () => inSession(command, run))
    return command
      .option('--redis <url>', 'the server (default: REDIS_URL, or redis://127.0.0.1:6379)')
      .option(
        '--reconnect-for <duration>',
        'wait this long for a Redis that has gone away (default: 10s)',
        longDuration,
      )
  }

  const pushing = add('push', 'enqueue batches of the lines on stdin', push)
  pushing.option(
    '--max-depth <batches>',
    'wait while this many are in the queue (default: 1000)',
    wholeNumber(1),
  )
  addJobFlags(
    addInputFlags(pushing).optionsGroup('Lines that cannot be sent (by default the first stops the run):'),
  )
  const working = add('work', 'run a command on each batch', work)
  working
    .usage('<queue> [options] -- command [args...]')
    .argument('[command...]', 'the program to run, and its arguments')
  working.addHelpText('after', () => listsHelp(MANUAL))
  working.hook('preAction', () => checkWhoseFlags(argv, working.args))
  addCommandFlags(
    working.option('--until-empty', 'exit when nothing is waiting, delayed or active'),
    'Failure (a failed batch stays in the queue):',
  )
  addWaitOutFlag(working)
  add('status', 'count the batches', status).option('--json', 'print one JSON object')
  add('failed', 'list the failed lines with their reasons, as JSON Lines, and remove none', failed)
  add('retry', 'enqueue the failed batches again', retry)
  add('export', 'print the lines of the failed batches, and remove those', exportLines)

  return subcommands
}

export function main(argv: readonly string[], version?: string): Promise<number> {
  return defineCommands(argv, version).run(argv)
}

import { basename } from 'node:path'
import { usageError } from '../report/exit.js'
import { refuseChangedWords } from '../target/command/original-bytes.js'
import { checkOwnFiles } from './own-files.js'
import { SHELLS } from './shell-script.js'
import { type CommandFlags, DEFAULT_SIZE, type Flags, type JobFlags } from './table.js'

/** Works out what the flags imply, and refuses what no single flag can be blamed for. */
export function settleJob<Given extends JobFlags>(given: Given): Given {
  const flags = { ...given }
  if (flags.null) flags.delimiter = '\0'
  if (flags.headerLines) flags.header = true
  if (flags.csv) settleCsv(flags)
  else if (flags.skipRows !== undefined || flags.encoding)
    throw usageError('--skip-rows and --encoding need --csv')
  else if (flags.ragged || flags.backslashEscapes || flags.comment)
    throw usageError('--ragged, --backslash-escapes and --comment need --csv')
  flags.keepGoing ||= flags.failed !== undefined || flags.maxFailures !== undefined
  checkSpool(flags)
  checkOwnFiles({ failed: flags.failed, checkpoint: flags.checkpoint, log: flags.log }, flags.argFile)
  return flags
}

function checkSpool({ spool, spoolMax, keepGoing, failed }: JobFlags): void {
  if (spoolMax && !spool) throw usageError('--spool-max needs --spool')
  if (spool && keepGoing && !failed)
    throw usageError(
      'with --spool, going on after a failure needs --failed FILE, or failed lines would fill the spool',
    )
}

function settleCsv(flags: JobFlags): void {
  if (flags.delimiter !== '\n') flags.csvDelimiter = flags.delimiter
  flags.delimiter = '\n'
  flags.header = true
}

/** Refuses a cap that would do nothing. A dry run has no command to time, so it keeps the settings that tuning starts from. */
export function settleTuning(flags: Flags): Flags {
  const { size, maxSize, concurrency, maxConcurrency } = flags
  if (maxSize && size !== 'auto')
    throw usageError(`--max-size needs --size auto; for a fixed size, use --size ${maxSize}`)
  if (maxConcurrency && concurrency !== 'auto')
    throw usageError(`--max-concurrency needs -j auto; for a fixed number, use -j ${maxConcurrency}`)
  if (!flags.dryRun) return flags
  return {
    ...flags,
    ...(size === 'auto' && { size: Math.min(maxSize ?? Infinity, DEFAULT_SIZE), maxSize: undefined }),
    ...(concurrency === 'auto' && { concurrency: 1, maxConcurrency: undefined }),
  }
}

/** Checks the command against its flags, and returns what to run. */
export function settleCommand(flags: CommandFlags, command: readonly string[]): readonly string[] {
  if (!command[0])
    throw usageError('no command given. Try: seq 250 | batch --size 100 -- wc -l (more in batch --help)')
  checkRetries(flags)
  if (flags.openTty && !(flags.args || flags.replace || flags.file))
    throw usageError('--open-tty takes stdin for the terminal, so the lines need --args, -I or --file')
  refuseChangedWords(command)
  if (flags.replace) checkToken(flags.replace, command)
  return flags.shell ? ['/bin/sh', '-c', command.join(' '), 'sh'] : command
}

export function checkRetries({ retries, retryDelay }: CommandFlags): void {
  if (retryDelay !== undefined && retries === undefined) throw usageError('--retry-delay needs --retries')
}

function checkToken(token: string, command: readonly string[]): void {
  const [name, ...args] = command
  if (name?.includes(token))
    throw usageError(`-I: '${token}' is in the command's name, and lines are never run`)
  if (!args.some(arg => arg.includes(token))) throw usageError(`-I: no argument holds '${token}'`)
  const shell = command.findIndex(word => SHELLS.has(basename(word)))
  const option = command.findIndex((word, at) => shell >= 0 && at > shell && /^-[a-z]*c[a-z]*$/.test(word))
  const script = command.find((word, at) => option >= 0 && at > option && !word.startsWith('-'))
  if (script?.includes(token)) {
    throw usageError(
      `-I: '${token}' is inside a shell script, which would run the lines as code. ` +
        `Pass them as parameters: sh -c 'echo "$@"' sh ${token}`,
    )
  }
}

import { basename } from 'node:path'
import { type Command, Option } from 'commander'
import { usageError } from './exit.js'
import { byteSize, delimiter, duration, someText, wholeNumber } from './values.js'

export interface LimitFlags {
  size?: number
  bytes?: number
  every?: number
  idle?: number
}

export interface InputFlags {
  /** One character to a byte. */
  delimiter: string
  null?: boolean
  maxLine: number
}

export interface CommandFlags {
  args?: boolean
  replace?: string
  concurrency: number
  dryRun?: boolean
}

export interface Flags extends LimitFlags, InputFlags, CommandFlags {}

export const EXAMPLES = `Examples:
  seq 250 | batch --size 100 -- wc -l
  tail -F app.log | batch --size 500 --every 2s -- ./ship.sh
  find . -name '*.log' -print0 | batch -0 -j 4 --args -- gzip
  ls *.png | batch -I {} -- cp {} backup/
`

export const EXIT_CODES = `
Exit codes:
  0 all delivered   1 input or file error   2 bad usage   123 a batch failed
  126 command cannot run   127 command not found   128+n stopped by signal n`

export function addFlags(program: Command): void {
  program
    .optionsGroup('Limits (the first one met closes the batch):')
    .option(
      '-n, --size <lines>',
      'most lines in a batch (default: 100, or 100000 beside another limit)',
      wholeNumber(1),
    )
    .option('--bytes <size>', 'most bytes that the command gets, such as 256KiB', byteSize)
    .option('--every <duration>', "longest that a batch's first line waits, such as 500ms", duration)
    .option('--idle <duration>', 'send after this much silence', duration)

  program
    .optionsGroup('Input:')
    .addOption(new Option('-0, --null', 'lines end with NUL, as from find -print0').conflicts('delimiter'))
    .addOption(
      new Option('-d, --delimiter <text>', 'lines end with this text')
        .argParser(delimiter)
        .default('\n', '\\n'),
    )
    .addOption(
      new Option('--max-line <size>', 'refuse a longer line')
        .argParser(byteSize)
        .default(16 * 2 ** 20, '16MiB'),
    )

  program
    .optionsGroup('Command (by default it gets the batch on stdin):')
    .option('--args', 'append the lines as arguments')
    .option(
      '-I, --replace <token>',
      'repeat each argument that holds the token, once for each line',
      someText,
    )
    .option('-j, --concurrency <commands>', 'commands at once', wholeNumber(1), 1)
    .option('--dry-run', 'show what would run, and run nothing')
    .optionsGroup('Help:')
}

const SHELLS = new Set(['sh', 'bash', 'dash', 'ash', 'ksh', 'zsh', 'fish'])

/** Works out what flags imply, and refuses what no single flag can be blamed for. */
export function settleFlags(flags: Flags, command: readonly string[]): void {
  if (flags.null) flags.delimiter = '\0'
  const [name, ...args] = command
  if (!name)
    throw usageError('no command given. Try: seq 250 | batch --size 100 -- wc -l (more in batch --help)')

  const token = flags.replace
  if (token === undefined) return
  if (name.includes(token))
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

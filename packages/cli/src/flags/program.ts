import { messageOf } from '@batch/core/internal'
import { Command, CommanderError } from 'commander'
import { EXIT, Fatal } from '../process/exit.js'
import { say, setProgramName } from '../process/say.js'
import { examplesHelp, listsHelp, type Manual } from './manual.js'

type Ways = readonly (readonly [spellings: string, way: string])[]

/** Flags of xargs, parallel and split that we do not have, each with our way to the same end. */
const OUR_WAYS: Ways = [
  ['--pipe --spreadstdin', 'lines go to stdin by default, so leave it out'],
  ['--pipepart --pipe-part', 'lines go to stdin by default; name the file with -a FILE'],
  ['--block --block-size -s --max-chars', 'use --bytes SIZE, such as --bytes 1M'],
  ['--block-timeout --blocktimeout', 'use --every DURATION, such as --every 2s'],
  ['--max-lines -N --max-replace-args', 'use -n LINES'],
  ['-i', 'use -I {} -n 1'],
  ['-J', 'use -I TOKEN'],
  ['-X -m --xargs', 'use --args --size max'],
  ['-x --exit', 'batches shrink to fit, and a line that cannot fit is an error, so leave it out'],
  ['-E -e --eof', "end the input before it gets here, as with sed '/^END$/,$d'"],
  ['-p --interactive', 'see the commands first with --dry-run'],
  ['--process-slot-var', 'the slot is in $BATCH_SLOT'],
  ['--filter', "put the command last, as in --shell 'gzip > part$BATCH_INDEX.gz'"],
  ['--number', 'batches are cut by -n LINES or --bytes SIZE, not by their number'],
  ['--numeric-suffixes --suffix-length --additional-suffix', "use --shell 'cat > part$BATCH_INDEX.txt'"],
  ['--separator --recend', 'use -d TEXT'],
  ['--colsep', 'use --csv -d TEXT, with --json for named fields'],
  ['--group-by', 'use --key REGEX or --key-field NAME'],
  ['--cat --fifo', 'use --file'],
  ['--joblog', 'use --log FILE'],
  ['--resume', 'use --checkpoint FILE'],
  ['--resume-failed --retry-failed', 'save the failed lines with --failed FILE, and run again with -a FILE'],
  [
    '--tag --tagstring',
    `let the command print its line, as in --args --shell 'for x; do printf "%s\\t" "$x"; wc -c <"$x"; done'`,
  ],
  [
    '--halt --halt-on-error',
    'the first failure stops the run, unless you give --keep-going or --max-failures',
  ],
  ['--delay', 'use --rate, such as --rate 1/2s'],
  ['--bar --eta', 'use --progress'],
  ['-u --ungroup --lb', 'use --line-buffer'],
  ['--group', "with -j each command's output is printed whole, so leave it out"],
  ['-q', 'no shell reads the command unless you give --shell, so leave it out'],
  ['--tmpdir', 'set TMPDIR'],
  ['--dryrun', 'use --dry-run'],
]

/** Beside `--post`, a letter is more likely curl's. */
const CURL_WAYS: Ways = [
  ['-X --request', 'use --method, such as --method PUT'],
  ['-u --user', "put the login in the URL, or use -H 'Authorization: ...'"],
  ['-m --max-time', 'use --timeout DURATION, such as --timeout 30s'],
  ['-x', 'use --proxy URL'],
]

/** What to type in place of another tool's flag, which may have its value attached. */
function ourWayFor(word: string, posts: boolean): string | undefined {
  const isLong = word.startsWith('--')
  const name = isLong ? word.replace(/=.*/s, '') : word.slice(0, 2)
  const ways = posts ? CURL_WAYS.concat(isLong ? OUR_WAYS : []) : OUR_WAYS
  return ways.find(([spellings]) => spellings.split(' ').includes(name))?.[1]
}

declare module 'commander' {
  interface Command {
    /** Commander calls this for a flag that it does not know, but leaves it out of its types. */
    unknownOption(word: string): void
    /** The whole command line, which its types leave out too. */
    rawArgs: string[]
  }
}

/** Answers another tool's flag with our way, where Commander would suggest whichever flag is spelt most alike. */
class Program extends Command {
  override createCommand(name?: string): Command {
    return new Program(name)
  }

  override unknownOption(given: string): void {
    // An attached value with a colon may be a URL, a header or a login.
    const word = given.replace(/^(--[^=]+(?==)|-[^-]).*:.*/s, '$1')
    const way = ourWayFor(
      word,
      this.rawArgs.some(arg => /^--post(=|$)/.test(arg)),
    )
    // Not every command of ours has every flag.
    const isOurs = (flag: string): boolean => this.options.some(option => option.long === flag)
    if (way && (way.match(/--[a-z-]+/g) ?? []).every(isOurs)) this.error(`unknown option '${word}': ${way}`)
    super.unknownOption(word)
  }
}

/** A command line that reports through `say`, and leaves exiting to its caller. */
export function newProgram(name: string, version: string | undefined, manual: Manual): Command {
  setProgramName(name)
  const program = new Program(name)
    .exitOverride()
    .addHelpText('before', () => examplesHelp(manual))
    .addHelpText('after', () => listsHelp(manual))
    .configureOutput({ outputError: message => say(message.replace(/^error: /, '').trimEnd()) })
  return version ? program.version(version) : program
}

/** Runs a program's work, and turns the errors that are meant for its user into a message and an exit code. */
export async function exitCodeOf(work: () => Promise<number>): Promise<number> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode ? EXIT.usage : EXIT.ok
    if (!(error instanceof Fatal)) throw error
    if (error.message) say(error.message)
    return error.exitCode
  }
}

/** Runs whichever of a program's commands is asked for, and ends it with an exit code, never a stack trace. */
export class Subcommands {
  readonly program: Command
  readonly #exitCodeFor: (error: unknown) => number
  /** Commander drops what an action returns, so it is kept here. */
  #exitCode: number = EXIT.ok

  /** `exitCodeFor` judges the errors that are not `Fatal`, and so bring no exit code of their own. */
  constructor(program: Command, exitCodeFor: (error: unknown) => number = () => EXIT.io) {
    this.program = program
    this.#exitCodeFor = exitCodeFor
  }

  /** Gives a command its action, which gets the first argument and resolves to the exit code. */
  on(command: Command, action: (argument: string) => Promise<number>): void {
    command.action(async argument => {
      try {
        this.#exitCode = await action(argument)
      } catch (error) {
        throw error instanceof Fatal ? error : new Fatal(this.#exitCodeFor(error), messageOf(error))
      }
    })
  }

  run(argv: readonly string[]): Promise<number> {
    return exitCodeOf(async () => {
      await this.program.parseAsync(argv, { from: 'user' })
      return this.#exitCode
    })
  }
}

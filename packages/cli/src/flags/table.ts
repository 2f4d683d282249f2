import { type Command, Option } from 'commander'
import {
  batchSize,
  batchSizeOrAuto,
  byteSize,
  commandCount,
  commandCountOrAuto,
  delimiter,
  duration,
  httpMethod,
  longDuration,
  names,
  pattern,
  quoteCharacter,
  rates,
  repeated,
  repeatedText,
  retryCount,
  someText,
  waitLimit,
  wholeNumber,
} from './values.js'

/** An entry of the table: an option that may have more spellings than Commander's two. */
export class Flag extends Option {
  readonly aliases: string[] = []
  /** The words that completions offer for its value, where it takes numbers too. */
  suggestions: readonly string[] = []

  /** Adds the names that xargs, parallel or split have for this flag, and lists them in the help. */
  also(...aliases: string[]): this {
    this.aliases.push(...aliases)
    this.description += `; also ${aliases.join(', ')}`
    return this
  }

  suggest(words: readonly string[]): this {
    this.suggestions = words
    return this
  }

  /** Commander asks this of each word, so an alias works wherever the flag does, as in `-rP4` and `--jobs=4`. */
  is(word: string): boolean {
    return word === this.short || word === this.long || this.aliases.includes(word)
  }
}

export const DEFAULT_SIZE = 100
export const DEFAULT_POST_TIMEOUT: number = 5 * 60_000

export interface LimitFlags {
  size?: number | 'auto'
  maxSize?: number
  bytes?: number
  every?: number
  idle?: number
}

export interface InputFlags {
  /** One character to a byte. */
  delimiter: string
  null?: boolean
  /** The files to read in turn, in place of stdin. */
  argFile?: string[]
  /** The log to read in place of stdin. */
  follow?: string
  fromEnd?: boolean
  maxLine: number
  header?: boolean
  /** Whether `header` is only the default of `--csv`. */
  assumesHeader?: boolean
  headerLines?: number
  recordLines?: number
  recordStart?: RegExp
  csv?: boolean
  /** What `--delimiter` has given beside `--csv`. */
  csvDelimiter?: string
  columns?: string[]
  /** False where nothing is quoted. */
  quote?: string | false
  skipRows?: number
  ragged?: boolean
  backslashEscapes?: boolean
  comment?: string
  encoding?: string
  key?: RegExp
  keyField?: string
  maxKeys?: number
}

export interface CommandFlags {
  args?: boolean
  replace?: string
  json?: boolean
  jsonl?: boolean
  send?: string
  /** What `--body` has before the batch's array, and after it. */
  around?: readonly [string, string]
  file?: boolean
  shell?: boolean
  concurrency: number | 'auto'
  maxConcurrency?: number
  rate?: string[]
  timeout?: number
  retries?: number
  retryDelay?: number
  bisect?: boolean
  waitOut?: number
  openTty?: boolean
  verbose?: boolean
  lineBuffer?: boolean
  dryRun?: boolean
}

interface PostFlags {
  post?: string
  proxy?: string
  httpHeader?: string[]
  gzip?: boolean
  reply?: 'elasticsearch'
  body?: string
  results?: string
  method?: string
  idHeader?: string
}

interface IntoFlags {
  into?: string
  table?: string
  create?: boolean
  onConflict?: 'error' | 'update' | 'ignore'
  dateOrder?: 'dmy' | 'mdy' | 'ymd'
  decimalComma?: boolean
  nullText?: string[]
  allowRounding?: boolean
  exactlyOnce?: boolean
}

interface RunFlags {
  keepGoing?: boolean
  maxFailures?: number
  failed?: string
  reasons?: string
  checkpoint?: string
  spool?: string
  spoolMax?: number
  output?: string
  keepOrder?: boolean
  progress?: boolean
  stats?: boolean
  log?: string
}

export interface JobFlags
  extends LimitFlags,
    InputFlags,
    RunFlags,
    PostFlags,
    IntoFlags,
    Partial<CommandFlags> {}

export interface Flags extends LimitFlags, InputFlags, RunFlags, PostFlags, IntoFlags, CommandFlags {}

interface Features {
  /** Whether the program takes `auto` for the size and the concurrency. Default false. */
  tunes?: boolean
}

// Completions go by the placeholder: `<file>` offers files, and `<dir>` folders.
const option = (flags: string, description: string): Flag => new Flag(flags, description)

export function addInputFlags(program: Command, { tunes }: Features = {}): Command {
  return program
    .optionsGroup('Limits (the first one met closes the batch):')
    .addOption(
      option(
        '-n, --size <lines>',
        `most lines in a batch, or max${tunes ? ' or auto' : ''} (default: 100, or 100000 beside another limit)`,
      )
        .also('-L', '-l', '--max-args', '--lines')
        .suggest(tunes ? ['max', 'auto'] : ['max'])
        .argParser(tunes ? batchSizeOrAuto : batchSize),
    )
    .addOption(
      option('--bytes <size>', 'most bytes in a batch as it is sent, such as 256KiB')
        .also('-b', '-C', '--line-bytes')
        .argParser(byteSize),
    )
    .option('--every <duration>', "longest that a batch's first line waits, such as 500ms", duration)
    .option('--idle <duration>', 'send after this much silence', duration)

    .optionsGroup('Input:')
    .option('-a, --arg-file <file>', 'read this file in place of stdin; repeat for several', repeatedText)
    .addOption(option('-0, --null', 'lines end with NUL, as from find -print0').conflicts('delimiter'))
    .addOption(
      option('-d, --delimiter <text>', 'lines end with this text').argParser(delimiter).default('\n', '\\n'),
    )
    .addOption(
      option('--max-line <size>', 'refuse a longer line or record')
        .argParser(byteSize)
        .default(16 * 2 ** 20, '16MiB'),
    )
    .option('--header', 'repeat the first line on every batch')
    .addOption(
      option('--header-lines <lines>', 'repeat this many first lines')
        .argParser(wholeNumber(1))
        .conflicts(['csv', 'args', 'replace', 'json', 'jsonl']),
    )
    .addOption(
      option('--record-lines <lines>', 'this many lines count as one, and are never parted')
        .argParser(wholeNumber(1))
        .conflicts('csv'),
    )
    .addOption(
      option('--record-start <regex>', 'a line that matches and those up to the next count as one')
        .argParser(pattern)
        .conflicts(['csv', 'recordLines', 'header', 'headerLines', 'reply']),
    )

    .optionsGroup('CSV:')
    .addOption(
      option('--csv', 'cut at CSV records and repeat the header; -d is then between fields').conflicts([
        'null',
        'args',
        'replace',
        'jsonl',
      ]),
    )
    .option('--no-header', 'with --csv, the first record is a row like the others')
    .option(
      '--columns <names>',
      'with --csv, name the fields, as in id,name; with --header, rename them',
      names,
    )
    .addOption(
      option('--quote <char>', 'with --csv, what encloses a field, or none (default: ")')
        .suggest(['none'])
        .argParser(quoteCharacter),
    )
    .option('--skip-rows <lines>', 'with --csv, lines above the header (default: a title)', wholeNumber(0))
    .option('--ragged', 'with --csv, take short rows; --json fills them up')
    .option('--backslash-escapes', 'with --csv, read escapes as MySQL writes them')
    .option('--comment <text>', 'with --csv, skip lines that start with this', someText)
    .option('--encoding <name>', 'with --csv, how values are read as text (default: UTF-8, or else detected)')

    .optionsGroup('Keys (each key gets its own batches):')
    .addOption(
      option('--key <regex>', 'batch by the match or its first group, as BATCH_KEY')
        .argParser(pattern)
        .conflicts('keyField'),
    )
    .option('--key-field <path>', 'batch JSON Lines by this field (user.id), or CSV by this column', someText)
    .option(
      '--max-keys <count>',
      'most open batches; one more key sends the oldest (default: 1000)',
      wholeNumber(1),
    )
}

const FORMAT_HEADING = 'Format (by default the lines are sent as they are):'
const OUTPUT_HEADING = 'Output:'
const RESUMING_HEADING = 'Resuming (lines outlive a crash or an outage):'

export function addCommandFlags(program: Command, failureHeading: string, { tunes }: Features = {}): Command {
  const onStdin = ['json', 'jsonl', 'file', 'header']
  return program
    .optionsGroup('Command (by default it gets the lines on stdin):')
    .addOption(option('--args', 'append the lines as arguments').conflicts(onStdin))
    .addOption(
      option('-I, --replace <token>', 'repeat each argument that holds the token, once for each line')
        .argParser(someText)
        .conflicts([...onStdin, 'shell']),
    )
    .option('--file', 'put the batch in a temporary file, and append its path')
    .option('--shell', 'run the command text with sh; arguments are in "$@"')
    .option('-o, --open-tty', 'give the command the terminal as its stdin')
    .addOption(option('-r', 'run nothing on empty input, as always').also('--no-run-if-empty'))

    .optionsGroup(FORMAT_HEADING)
    .addOption(option('--json', 'send a JSON array of strings, or with --csv of objects').conflicts('jsonl'))
    .option('--jsonl', 'send JSON Lines as one JSON array')

    .optionsGroup('Concurrency and rate:')
    .addOption(
      option('-j, --concurrency <batches>', `batches at once${tunes ? ', or auto (0 is auto too)' : ''}`)
        .also('-P', '--jobs', '--max-procs')
        .suggest(tunes ? ['auto'] : [])
        .argParser(tunes ? commandCountOrAuto : commandCount)
        .default(1),
    )
    .option('--rate <rate>', 'most attempts to start, such as 10/s or 600/m; repeat for several', rates)

    .optionsGroup(failureHeading)
    .option('--timeout <duration>', 'end an attempt that takes longer', longDuration)
    .addOption(
      option('--retries <count>', 'run a failed batch again, this many times or inf')
        .suggest(['inf'])
        .argParser(retryCount),
    )
    .option('--retry-delay <duration>', 'the first wait, which then doubles (default: 100ms)', duration)
    .option('--bisect', 'halve a failed batch until the bad lines stand alone')
    .addOption(
      option('-t, --verbose', 'print each command on stderr before it runs').helpGroup(OUTPUT_HEADING),
    )
    .addOption(
      option('--line-buffer', 'with -j, print whole lines as they come')
        .conflicts('keepOrder')
        .helpGroup(OUTPUT_HEADING),
    )
}

export function addSendFlag(program: Command): Command {
  return program.addOption(
    option('--send <field>', 'with --jsonl or --csv --json, send only this field of each record')
      .argParser(someText)
      .conflicts(['into', 'reply'])
      .helpGroup(FORMAT_HEADING),
  )
}

/** Goes right after `addCommandFlags`, in its group for failures. */
export function addWaitOutFlag(program: Command): Command {
  return program.addOption(
    option('--wait-out <duration>', 'wait this long, or inf, for an outage to end, and blame no line for it')
      .suggest(['inf'])
      .argParser(waitLimit),
  )
}

export function addPostFlags(program: Command): Command {
  const forCommands = ['args', 'replace', 'file', 'shell', 'openTty', 'lineBuffer', 'keepOrder']
  const otherShapes = ['json', 'jsonl', 'csv', 'header', 'headerLines', 'null', 'delimiter']
  // Commander quotes a value that a parser refuses, so the URL and the headers are checked later.
  return program
    .optionsGroup('HTTP (a request for each batch, in place of a command):')
    .addOption(
      option('--post <url>', 'send each batch here; --timeout is then 5m by default').conflicts(forCommands),
    )
    .option(
      '-H, --http-header <header>',
      "add 'Name: value', or each line of @file, which may change; repeat for several",
      repeated,
    )
    .option('--id-header <name>', 'send an id in this header, the same on each retry', someText)
    .addOption(
      option('--method <method>', 'the HTTP method, such as PUT (default: POST)')
        .suggest(['PUT', 'PATCH', 'DELETE'])
        .argParser(httpMethod),
    )
    .option('--gzip', 'compress each body')
    .option(
      '--proxy <url>',
      'send through this proxy, or with env that of HTTPS_PROXY or HTTP_PROXY',
      someText,
    )
    .addOption(
      option('--body <json>', 'send this JSON, with the batch in place of "{items}"').conflicts('reply'),
    )
    .addOption(
      option(
        '--results <path>',
        'print each record with its result, from this array of the reply, or . for all of it',
      )
        .argParser(someText)
        .conflicts('reply'),
    )
    .addOption(
      option('--reply <kind>', "read each record's own outcome from the reply")
        .choices(['elasticsearch'])
        .conflicts(otherShapes),
    )
}

export function addFollowFlags(program: Command): Command {
  return program
    .optionsGroup('Follow (defaults: --every 1s --bytes 1MB --wait-out inf):')
    .addOption(
      option(
        '--follow <file>',
        'read this log as it grows and rotates, in place of stdin; --checkpoint or --spool keeps the place',
      )
        .argParser(someText)
        .conflicts(['argFile', 'csv', 'header', 'headerLines', 'exactlyOnce']),
    )
    .option('--from-end', 'with no place saved, start after the last line')
}

export function addSpoolFlags(program: Command): Command {
  return program
    .optionsGroup(RESUMING_HEADING)
    .addOption(
      option('--spool <dir>', 'keep lines in this folder until they are delivered')
        .argParser(someText)
        .conflicts('checkpoint'),
    )
    .option('--spool-max <size>', 'stop reading while the spool holds this much (default: 1GiB)', byteSize)
}

export function addTuningFlags(program: Command): Command {
  return program
    .optionsGroup('Tuning (auto seeks the most lines a second; --stats shows what it found):')
    .option('--max-size <lines>', 'the cap for --size auto (default: 10000)', wholeNumber(1))
    .option('--max-concurrency <count>', 'the cap for -j auto (default: 32)', wholeNumber(1))
}

export function addJobFlags(program: Command): Command {
  return program
    .option('--keep-going', 'go on after a failure')
    .option('--max-failures <lines>', 'go on until more lines than this have failed', wholeNumber(0))
    .option('--failed <file>', 'append failed lines to this file, and go on', someText)
    .option('--reasons <file>', 'with --failed, append a JSON line that says why each failed', someText)

    .optionsGroup(RESUMING_HEADING)
    .option('--checkpoint <file>', 'record finished input here, and skip it next time', someText)

    .optionsGroup(OUTPUT_HEADING)
    .option('--progress', 'show a live line on stderr')
    .option('--stats', 'print a closing summary')
    .option('--log <file>', 'append a JSON line for each attempt', someText)
}

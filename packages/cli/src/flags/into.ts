import { type Command, InvalidArgumentError } from 'commander'
import { usageError } from '../process/exit.js'
import { Flag, type Flags } from './table.js'
import { checkRetries, validateJob } from './validate.js'
import { repeated, someText } from './values.js'

/** A batch is one transaction. */
const DEFAULT_ROWS = 10_000

export const CHECKPOINT_HINT =
  'after a crash, --checkpoint may store rows twice; --exactly-once does not, for files given with -a'

const FOR_COMMANDS = ['args', 'replace', 'file', 'shell', 'openTty', 'lineBuffer', 'keepOrder', 'json']
const FOR_POST = ['post', 'httpHeader', 'gzip', 'reply', 'proxy', 'body', 'results', 'method', 'idHeader']
const OTHER_CUTS = ['null', 'headerLines', 'recordLines', 'recordStart', 'key', 'keyField']

const FOR_CSV: Partial<Record<keyof Flags, string>> = {
  columns: '--columns',
  quote: '--quote',
  skipRows: '--skip-rows',
  ragged: '--ragged',
  backslashEscapes: '--backslash-escapes',
  comment: '--comment',
  encoding: '--encoding',
}

const NEED_INTO: Partial<Record<keyof Flags, string>> = {
  table: '--table',
  onConflict: '--on-conflict',
  dateOrder: '--date-order',
  decimalComma: '--decimal-comma',
  nullText: '--null-text',
  allowRounding: '--allow-rounding',
  create: '--create',
  exactlyOnce: '--exactly-once',
}

function tableName(text: string): string {
  if (/^[^.]+(\.[^.]+)?$/.test(text)) return text
  throw new InvalidArgumentError('It takes a name, or schema.name.')
}

export function addIntoFlags(program: Command): Command {
  // Commander quotes a value that a parser refuses, so the URL is checked later.
  return program
    .optionsGroup('Database (CSV or --jsonl into a table, 10000 rows to a transaction):')
    .addOption(
      new Flag('--into <url>', 'postgres://..., mysql://..., sqlite:PATH, or @file that holds the URL')
        .argParser(someText)
        .conflicts([...FOR_COMMANDS, ...FOR_POST, ...OTHER_CUTS]),
    )
    .option('--table <name>', 'the table to load, or schema.table', tableName)
    .option('--create', 'make a missing table, of text columns, and a missing SQLite file')
    .addOption(
      new Flag('--on-conflict <action>', 'for a row whose key is taken; by default it fails').choices([
        'error',
        'update',
        'ignore',
      ]),
    )
    .addOption(
      new Flag('--date-order <order>', 'how to read a date such as 03/02/2031').choices([
        'dmy',
        'mdy',
        'ymd',
      ]),
    )
    .option('--decimal-comma', 'read numbers such as 12,50 and 1.234,50')
    .option('--null-text <text>', 'read this as NULL, except in text columns; repeat for several', repeated)
    .option('--allow-rounding', 'store a value that the database rounds or cuts')
    .option(
      '--exactly-once',
      'resume a killed load with no row lost or repeated; needs -a, and makes the table batch_loads',
    )
}

/** Checks the flags of a run with `--into`, and fills in its defaults. No message quotes a word that may be a URL. */
export function validateInto(given: Flags, command: readonly string[]): Flags {
  if (command.length)
    throw usageError('--into takes the place of a command, so give only one; name a file with -a FILE')
  checkRetries(given)
  if (!given.table) throw usageError('--into needs --table NAME')
  if (given.jsonl) refuseCsvFlags(given)
  if (given.create && given.header === false && !given.columns)
    throw usageError('--create with --no-header needs --columns, to name the columns')
  checkResuming(given)
  const flags = validateJob({ ...given, csv: !given.jsonl })
  // Bisecting up to the first bad row stores all the rows before it, and none after.
  const maxFailures = flags.keepGoing ? flags.maxFailures : 0
  return { ...flags, size: flags.size ?? DEFAULT_ROWS, bisect: true, maxFailures }
}

function refuseCsvFlags(flags: Flags): void {
  if (flags.header !== undefined)
    throw usageError(`--${flags.header ? '' : 'no-'}header is for CSV; the keys of --jsonl name the columns`)
  const stray = Object.entries(FOR_CSV).find(([key]) => key in flags)
  if (stray) throw usageError(`${stray[1]} is for CSV, and cannot be used with --jsonl`)
}

function checkResuming({ exactlyOnce, argFile, spool, checkpoint }: Flags): void {
  if (!exactlyOnce) return
  if (spool || checkpoint)
    throw usageError(
      `--exactly-once keeps the place in the database, so leave out ${spool ? '--spool' : '--checkpoint'}`,
    )
  if (!argFile || argFile.includes('-'))
    throw usageError(
      '--exactly-once needs files, since it knows them by their SHA-256; give -a FILE in place of stdin',
    )
}

/** Refuses what was meant for `--into` in a run without it. */
export function refuseStrayInto(flags: Flags, [name = '']: readonly string[]): void {
  if (/^(postgres(ql)?:\/\/|mysql:\/\/|mariadb:\/\/|sqlite:)/i.test(name))
    throw usageError('a URL is no command; to load a table, use --into URL --table NAME')
  const stray = Object.entries(NEED_INTO).find(([key]) => key in flags)
  if (stray) throw usageError(`${stray[1]} needs --into`)
}

import { type BigIntStats, fstatSync, statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { refuseChangedWords } from '../process/environment.js'
import { usageError } from '../process/exit.js'
import { splitBody } from './body.js'
import { SHELLS } from './hints.js'
import { type CommandFlags, DEFAULT_POST_TIMEOUT, DEFAULT_SIZE, type Flags, type JobFlags } from './table.js'

/** Works out what the flags imply, and refuses what no single flag can be blamed for. */
export function validateJob<Given extends JobFlags>(given: Given): Given {
  const flags = { ...given }
  if (flags.null) flags.delimiter = '\0'
  if (flags.headerLines && flags.header === false)
    throw usageError('--header-lines cannot be used with --no-header')
  if (flags.headerLines) flags.header = true
  if (flags.csv) applyCsv(flags)
  else if (flags.skipRows !== undefined || flags.encoding)
    throw usageError('--skip-rows and --encoding need --csv')
  else if (flags.ragged || flags.backslashEscapes || flags.comment)
    throw usageError('--ragged, --backslash-escapes and --comment need --csv')
  else if (flags.columns || flags.header === false) throw usageError('--columns and --no-header need --csv')
  else if (flags.quote !== undefined) throw usageError('--quote needs --csv')
  if (flags.maxKeys && !flags.key && !flags.keyField)
    throw usageError('--max-keys needs --key or --key-field')
  if (flags.send && !(flags.jsonl || (flags.csv && flags.json)))
    throw usageError('--send needs records that have fields: add --jsonl, or --csv --json')
  flags.keepGoing ||= flags.failed !== undefined || flags.maxFailures !== undefined
  checkSpool(flags)
  if (flags.follow) applyFollow(flags)
  else if (flags.fromEnd) throw usageError('--from-end needs --follow')
  const { failed, reasons, checkpoint, log, output } = flags
  if (reasons && !failed) throw usageError('--reasons needs --failed FILE, which keeps the lines themselves')
  checkOutput(flags)
  const inputs = flags.follow ? [flags.follow] : flags.argFile
  checkOwnFiles({ failed, reasons, checkpoint, log, output }, inputs)
  const isSilent = output || flags.into || (flags.post !== undefined && !flags.results)
  if (!isSilent) checkStdout(inputs)
  return flags
}

/** A checkpoint is one place in the input and one in the output, so nothing before the first may come after the second. */
function checkOutput(flags: JobFlags): void {
  const { output, post, checkpoint, key, keyField, keepGoing, failed } = flags
  if (!output) return
  if (post !== undefined && !flags.results)
    throw usageError('with --post, --output needs --results PATH, which says what to keep of a reply')
  if (!checkpoint) return
  if (key || keyField)
    throw usageError(
      `${key ? '--key' : '--key-field'} takes lines out of input order, so --output with --checkpoint could not have each once; leave one of the three out`,
    )
  if (keepGoing && !failed)
    throw usageError(
      'with --output and --checkpoint, going on after a failure needs --failed FILE, or no output could follow a failed line',
    )
  if (!identity(() => statSync(output, { bigint: true }), output))
    throw usageError(`with --checkpoint, --output needs a regular file, and ${output} is none`)
}

function checkSpool({ spool, spoolMax, keepGoing, failed }: JobFlags): void {
  if (spoolMax && !spool) throw usageError('--spool-max needs --spool')
  if (spool && keepGoing && !failed)
    throw usageError(
      'with --spool, going on after a failure needs --failed FILE, or failed lines would fill the spool',
    )
}

function applyFollow(flags: JobFlags): void {
  if (flags.follow === '-') throw usageError('--follow needs a file; to read stdin as it comes, use --every')
  if (flags.csv) throw usageError('--follow reads lines, not CSV; with --into, add --jsonl')
  if (flags.checkpoint && flags.keepGoing && !flags.failed)
    throw usageError(
      'with --follow and --checkpoint, going on after a failure needs --failed FILE, or the place could never pass a failed line',
    )
  if (flags.idle === undefined) flags.every ??= 1000
  flags.waitOut ??= Infinity
}

function applyCsv(flags: JobFlags): void {
  if (flags.delimiter !== '\n') flags.csvDelimiter = flags.delimiter
  flags.delimiter = '\n'
  flags.assumesHeader = flags.header === undefined && !flags.columns
  flags.header ??= !flags.columns
}

/** Refuses a cap that would do nothing. A dry run has no command to time, so it keeps the settings that tuning starts from. */
export function validateTuning(flags: Flags): Flags {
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
export function validateCommand(flags: CommandFlags, command: readonly string[]): readonly string[] {
  if (!command[0])
    throw usageError('no command given. Try: seq 250 | batch --size 100 -- wc -l (more in batch --help)')
  checkRetries(flags)
  if (flags.openTty && !(flags.args || flags.replace || flags.file))
    throw usageError('--open-tty takes stdin for the terminal, so the lines need --args, -I or --file')
  refuseChangedWords(command)
  if (flags.replace) checkToken(flags.replace, command)
  return flags.shell ? ['/bin/sh', '-c', command.join(' '), 'sh'] : command
}

export function checkRetries({ retries, retryDelay, waitOut, follow }: Partial<Flags>): void {
  if (retryDelay !== undefined && (retries ?? waitOut ?? follow) === undefined)
    throw usageError('--retry-delay needs --retries')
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

// No message here quotes the command's words, since a URL or a header may have strayed among them.

const LOOKS_LIKE_HEADER = /^[\w-]+:|^@/
const HEADER_ADVICE = '--header repeats the first line of the input; for an HTTP header, use -H'

/** Checks the flags of a run with `--post`, and fills in its defaults. */
export function validatePost(flags: Flags, command: readonly string[]): Flags {
  const [name] = command
  if (name !== undefined) {
    if (flags.header && LOOKS_LIKE_HEADER.test(name)) throw usageError(HEADER_ADVICE)
    throw usageError(
      "--post takes the place of a command, so give only one; a header needs quotes: -H 'Name: value'",
    )
  }
  checkRetries(flags)
  if (flags.reply && (flags.recordLines ?? 1) > 2)
    throw usageError('--reply elasticsearch needs --record-lines 2, or none for a file of deletes')
  const { body, results, header, csv } = flags
  const isArray = flags.json || flags.jsonl
  if (body !== undefined && !isArray)
    throw usageError('--body needs an array for "{items}": add --jsonl, --json or --csv --json')
  if (results && header && isArray && !csv)
    throw usageError('--results cannot be used with --header here: the header would be an item of each array')
  return {
    ...flags,
    ...(body !== undefined && { around: splitBody(body) }),
    timeout: flags.timeout ?? DEFAULT_POST_TIMEOUT,
  }
}

/** Refuses what was meant for `--post` in a run without it. */
export function refuseStrayPost(flags: Flags, command: readonly string[]): void {
  const [name = ''] = command
  if (flags.header && LOOKS_LIKE_HEADER.test(name) && command.some(word => /^--post\b/.test(word)))
    throw usageError(HEADER_ADVICE)
  if (/^https?:\/\//i.test(name))
    throw usageError('a URL is no command; to send batches to it, use --post URL')
  if (flags.proxy) throw usageError('--proxy needs --post')
  if (flags.httpHeader || flags.gzip || flags.reply) throw usageError('-H, --gzip and --reply need --post')
  const { body, results, method, idHeader } = flags
  for (const [flag, value] of Object.entries({ body, results, method, 'id-header': idHeader }))
    if (value !== undefined) throw usageError(`--${flag} needs --post`)
}

/** Equal for two names of one file. Empty for a device or a pipe, which may be shared. */
function identity(stat: () => BigIntStats, missing: string): string {
  try {
    const stats = stat()
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : ''
  } catch {
    return missing
  }
}

function identityOfInput(input: string): string {
  return identity(
    () => (input === '-' ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true })),
    '',
  )
}

/** Refuses to print into a file that is being read, which would then never end. */
export function checkStdout(inputs: readonly string[] = ['-']): void {
  const stdout = identity(() => fstatSync(1, { bigint: true }), '')
  if (stdout && inputs.map(identityOfInput).includes(stdout))
    throw usageError('stdout is also the input, so the output would be read again; send it to another file')
}

/** Refuses a file, given by its flag's name, that is also the input or another flag's. `input` is a file that is read in place of stdin. */
export function checkOwnFiles(
  paths: Record<string, string | undefined>,
  inputs: readonly string[] = ['-'],
): void {
  const roles = new Map(inputs.map(input => [identityOfInput(input), 'the input']))
  for (const [flag, path] of Object.entries(paths)) {
    const file = path && identity(() => statSync(path, { bigint: true }), resolve(path))
    if (!file) continue
    if (roles.has(file))
      throw usageError(`--${flag} ${path} is also ${roles.get(file)}; give it a file of its own`)
    roles.set(file, `the --${flag} file`)
  }
}

import { usageError } from '../report/exit.js'
import { checkRetries } from './settle.js'
import { DEFAULT_POST_TIMEOUT, type Flags } from './table.js'

// No message here quotes the command's words, since a URL or a header may have strayed among them.

const LOOKS_LIKE_HEADER = /^[\w-]+:|^@/
const HEADER_ADVICE = '--header repeats the first line of the input; for an HTTP header, use -H'

/** Checks the flags of a run with `--post`, and fills in its defaults. */
export function settlePost(flags: Flags, command: readonly string[]): Flags {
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
  return { ...flags, timeout: flags.timeout ?? DEFAULT_POST_TIMEOUT }
}

/** Refuses what was meant for `--post` in a run without it. */
export function refuseStrayPost(flags: Flags, command: readonly string[]): void {
  const [name = ''] = command
  if (flags.header && LOOKS_LIKE_HEADER.test(name) && command.some(word => /^--post\b/.test(word)))
    throw usageError(HEADER_ADVICE)
  if (/^https?:\/\//i.test(name))
    throw usageError('a URL is no command; to send batches to it, use --post URL')
  if (flags.httpHeader || flags.gzip || flags.reply) throw usageError('-H, --gzip and --reply need --post')
}

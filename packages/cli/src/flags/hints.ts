import { basename } from 'node:path'
import type { CommandFlags } from './table.js'

const NEVER_READ_STDIN = new Set(
  `basename chgrp chmod chown cp dirname du echo file kill ln ls mkdir mv printf readlink realpath rm rmdir
   stat touch unlink`.split(/\s+/),
)

export const TERMINAL_HINT = 'reading lines from the terminal; end them with Ctrl-D'

/** A note for a command that is known not to look where the lines are. */
export function lostLinesHint(
  flags: CommandFlags,
  [name = '', ...args]: readonly string[],
): string | undefined {
  if (flags.args || flags.replace || flags.file) {
    const usesParameters = !flags.shell || /\$\{?[@*#1-9]|\bfor \w+\s*;?\s*do\b/.test(args[1] ?? '')
    return usesParameters ? undefined : 'the command text has no "$@", so it never sees the lines'
  }
  if (!NEVER_READ_STDIN.has(basename(name)) || args.some(arg => /^(.*=)?(-|\/dev\/stdin)$/.test(arg)))
    return undefined
  return `${name} does not read stdin, so it never sees the lines; add --args to pass them as arguments`
}

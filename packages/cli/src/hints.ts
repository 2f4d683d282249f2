import { basename } from 'node:path'

const NEVER_READ_STDIN = new Set(
  `basename chgrp chmod chown cp dirname du echo file kill ln ls mkdir mv printf readlink realpath rm rmdir
   stat touch unlink`.split(/\s+/),
)

export const TERMINAL_HINT = 'reading lines from the terminal; end them with Ctrl-D'

/** A note for a command that is given the lines on stdin and is known not to look there. */
export function stdinHint([name = '', ...args]: readonly string[]): string | undefined {
  if (!NEVER_READ_STDIN.has(basename(name)) || args.some(arg => /^(.*=)?(-|\/dev\/stdin)$/.test(arg)))
    return undefined
  return `${name} does not read stdin, so it never sees the lines; add --args to pass them as arguments`
}

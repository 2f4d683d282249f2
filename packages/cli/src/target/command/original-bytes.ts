import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { usageError } from '../../report/exit.js'

/** Our arguments or variables that are not UTF-8, in which Node has put U+FFFD. Only Linux keeps them as they came. */
export function notUtf8(list: 'cmdline' | 'environ'): Buffer[] {
  try {
    const entries = readFileSync(`/proc/self/${list}`, 'latin1').split('\0')
    return entries.map(entry => Buffer.from(entry, 'latin1')).filter(bytes => !isUtf8(bytes))
  } catch {
    return []
  }
}

export function refuseChangedWords(command: readonly string[]): void {
  if (!command.some(word => word.includes('\ufffd'))) return
  const changed = notUtf8('cmdline')
    .map(String)
    .find(word => command.includes(word))
  if (changed)
    throw usageError(
      `the argument '${changed}' is not UTF-8. Put it in a variable, and use that with --shell`,
    )
}

import { nodeProcess } from './host.js'

// JavaScript lets a wrong option pass unseen. These warn of a key that was plainly meant as an option which is not
// given. Any other key may be somebody else's.

/** For each option, what other libraries call it. */
export type Aliases = Record<string, readonly string[]>

const warned = new Set<string>()

/** Once in a process, since a loader may be made for every request. */
function warn(key: string, meant: string): void {
  const message = `batch ignores the option ${key}; use ${meant}`
  if (!warned.has(message)) (nodeProcess()?.emitWarning ?? console.warn)(message)
  warned.add(message)
}

/** `prefix` leads the names in the warning. */
export function warnOfAliases(options: object, aliases: Aliases, prefix = ''): void {
  for (const key in options) {
    for (const meant in aliases) {
      if (aliases[meant]?.includes(key) && !(meant in options)) warn(prefix + key, prefix + meant)
    }
  }
}

/** A key is a typo if it differs from a name in case and underscores, and from a long name in one letter too. */
export function warnOfTypos(options: object, names: readonly string[]): void {
  for (const key in options) {
    const meant = !names.includes(key) && names.find(name => !(name in options) && isTypo(key, name))
    if (meant) warn(key, meant)
  }
}

function isTypo(key: string, name: string): boolean {
  const typed = key.toLowerCase().replaceAll('_', '')
  const right = name.toLowerCase()
  if (right.length < 7) return typed === right
  let at = 0
  while (at < right.length && typed[at] === right[at]) at++
  const rest = Math.max(typed.length, right.length) - at - 1
  return (
    rest < 1 || (rest <= Math.min(typed.length, right.length) && typed.slice(-rest) === right.slice(-rest))
  )
}

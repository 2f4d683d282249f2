import { warnOnce } from './warn-once.js'

// JavaScript lets a wrong option pass unseen. These warn of a key that was plainly meant as an option which is not
// given. Any other key may be somebody else's.

/** For each option, what other libraries call it. */
export type Aliases = Record<string, readonly string[]>

/** For each list of names, the keys that resemble none of them. Every new loader is likely to bring the same. */
const harmless = new WeakMap<object, Set<string>>()

function check(options: object, list: object, resembled: (key: string) => string[], prefix = ''): void {
  let known = harmless.get(list)
  if (!known) {
    known = new Set()
    harmless.set(list, known)
  }
  for (const key in options) {
    if (known.has(key) || Reflect.get(options, key) === undefined) continue
    const names = resembled(key)
    const meant = names.find(name => !(name in options))
    if (meant) warnOnce(`batch ignores the option ${prefix}${key}; use ${prefix}${meant}`)
    if (!names.length) known.add(key)
  }
}

/** `prefix` leads the names in the warning. */
export function warnOfAliases(options: object, aliases: Aliases, prefix = ''): void {
  check(options, aliases, key => Object.keys(aliases).filter(name => aliases[name]?.includes(key)), prefix)
}

/** A key is a typo if it differs from a name in case and underscores, and from a long name in one letter too. */
export function warnOfTypos(options: object, names: readonly string[]): void {
  check(options, names, key => (names.includes(key) ? [] : names.filter(name => isTypo(key, name))))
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

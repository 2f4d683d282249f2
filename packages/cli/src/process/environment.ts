import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { usageError } from './exit.js'
import { quote, quoteBytes } from './quote.js'

/** Our arguments or variables that are not UTF-8, in which Node has put U+FFFD. Only Linux keeps them as they came. */
function notUtf8(list: 'cmdline' | 'environ'): Buffer[] {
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

type Variable = [name: string, value: string]

/** A shell drops such a variable, or refuses it, or gives it a value of its own. */
const ODD =
  /\W|^\d|^$|^(BASH(_.*|OPTS|PID)?|SHELLOPTS|E?UID|PPID|GROUPS|S?RANDOM|SECONDS|EPOCH(SECONDS|REALTIME)|LINENO|OPTIND|HISTCMD|FUNCNAME|DIRSTACK|PIPESTATUS)$/

let environment: NodeJS.ProcessEnv | undefined

/** Reading `process.env` calls into the system for every variable, so it is read once. */
export function ownEnvironment(): NodeJS.ProcessEnv {
  environment ??= { ...process.env }
  return environment
}

export const ownVariables = (): Variable[] => Object.entries(ownEnvironment()) as Variable[]

export const oddVariables = (): Variable[] => ownVariables().filter(([name]) => ODD.test(name))

let asBytes: Map<string, Buffer> | undefined

/** The values that are not UTF-8, by name. Only a shell can pass them on, so one with an odd name is refused. */
export function byteVariables(): Map<string, Buffer> {
  asBytes ??= new Map(
    notUtf8('environ').map(entry => {
      const at = entry.indexOf('=')
      const name = entry.toString('utf8', 0, at)
      if (ODD.test(name))
        throw usageError(`the variable ${name} is not UTF-8 and cannot be passed on; unset it`)
      return [name, entry.subarray(at + 1)]
    }),
  )
  return asBytes
}

export const assigning = (list: Variable[]): string =>
  list.map(([name, value]) => `${name}=${quote(value)}`).join(' ')

/** Gives a shell our environment, but for the odd names. It starts with none, so that none can change how it starts. */
export function setUpEnvironment(): string {
  const plain = ownVariables().filter(([name]) => !ODD.test(name))
  const exact = [...byteVariables()].map(([name, bytes]) => `${name}=${quoteBytes(bytes)}\n`).join('')
  return `unset PWD OLDPWD SHLVL\n${plain.length ? `export ${assigning(plain)}` : ''}\n${exact}`
}

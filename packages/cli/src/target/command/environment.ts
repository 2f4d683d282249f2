import { usageError } from '../../report/exit.js'
import { notUtf8 } from './original-bytes.js'
import { quote, quoteBytes } from './quote.js'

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

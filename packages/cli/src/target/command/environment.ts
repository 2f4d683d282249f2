import { quote } from './quote.js'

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

export const assigning = (list: Variable[]): string =>
  list.map(([name, value]) => `${name}=${quote(value)}`).join(' ')

/** Gives a shell our environment, but for the odd names. It starts with none, so that none can change how it starts. */
export function setUpEnvironment(): string {
  const plain = ownVariables().filter(([name]) => !ODD.test(name))
  return `unset PWD OLDPWD SHLVL\n${plain.length ? `export ${assigning(plain)}` : ''}\n`
}

import { readdirSync } from 'node:fs'

export interface Context {
  /** How many units of work to do: the suite's `work.count`, times `--scale`. */
  count: number
  /** A temporary folder for fixtures, shared by the whole suite and removed after it. */
  dir: string
}

/**
 * Code, run in a fresh Node process. The outer function prepares and is not timed: import the library
 * there, so that it weighs on no other contender. The function it returns is timed, and returns a small
 * summary of its work, which must be equal across contenders, but for a `lateness` or `cpu` that it has measured.
 */
export type Code = (context: Context) => Promise<() => unknown>

/** A whole command, timed from start to exit. It runs in the suite's temporary folder. */
export interface Command {
  /** The program and its arguments. For a pipeline, `['sh', '-c', '…']`. */
  command: (context: Context) => [string, ...string[]]
  /** A file in the temporary folder to give it as stdin. Default: no input. */
  stdin?: string
  /** The summary that must be equal across contenders. Default: a hash of stdout. */
  result?: (stdout: Buffer, context: Context) => unknown
}

/** The ratio of contender `of` to contender `to`. Without a bound, it is only shown. */
export interface Target {
  of: string
  /** Absent for `'lateness'`, in milliseconds, and `'cpu'`, in percent of a core, which are no ratios. */
  to?: string
  /** In place of `to`: whichever of these has the highest median rate. */
  toBestOf?: string[]
  /** Default `'rate'`. `'memory'` is the resident peak, which for a command is read by GNU time. */
  measure?: 'rate' | 'time' | 'memory' | 'lateness' | 'cpu'
  atLeast?: number
  atMost?: number
}

/** One comparison. Each file in suites/ exports one, as `suite`. */
export interface Suite {
  title: string
  work: { count: number; unit: string }
  /** Default 5. */
  rounds?: number
  /** Runs once, before the first round. */
  setUp?: (context: Context) => unknown
  /** For work whose result is outside the contender, as in a database: gets it, untimed, and clears it. */
  outcome?: (context: Context) => unknown
  /** Runs once at the end, after a failure too. */
  tearDown?: (context: Context) => unknown
  contenders: Record<string, Code | Command>
  targets: Target[]
}

const folder = new URL('suites/', import.meta.url)

export function suiteNames(): string[] {
  return readdirSync(folder)
    .filter(file => file.endsWith('.js'))
    .map(file => file.slice(0, -'.js'.length))
    .sort()
}

export async function loadSuite(name: string): Promise<Suite> {
  if (!suiteNames().includes(name)) throw new Error(`no such suite. There are: ${suiteNames().join(', ')}`)
  const { suite }: { suite?: Suite } = await import(new URL(`${name}.js`, folder).href)
  if (!suite) throw new Error('its file does not export `suite`')
  for (const contender of suite.targets.flatMap(({ of, to = of, toBestOf = [] }) => [of, to, ...toBestOf])) {
    if (!(contender in suite.contenders))
      throw new Error(`a target names "${contender}", which is no contender`)
  }
  return suite
}

import type { Word } from '../../batches/format/format.js'
import { EXIT, explain, Fatal } from '../../report/exit.js'

export interface Launch {
  argv: readonly Word[]
  /** Added to our own environment. */
  variables: Record<string, string>
  stdio: [stdin: number | 'ignore', stdout: number, stderr: number]
  /** It stays in our process group, since only the foreground group may use the terminal. */
  foreground: boolean
}

/** An exit code, or the signal that ended the command. Through a shell, a signal is the code 128+n. */
export type Status = number | NodeJS.Signals

/** A command, in a process group that Ctrl-C does not reach. */
export interface Running {
  /** Rejects only where the command cannot be started. */
  status: Promise<Status>
  /** Ends the command and all that it has started. */
  end(): Promise<void>
}

export const notFound = (name: string): Fatal => new Fatal(EXIT.notFound, `${name}: command not found`)

export function cannotStart(name: string, error: NodeJS.ErrnoException): Fatal {
  return error.code === 'ENOENT'
    ? notFound(name)
    : new Fatal(EXIT.cannotRun, `cannot run ${name}: ${explain(error)}`)
}

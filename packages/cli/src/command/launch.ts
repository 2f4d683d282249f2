import { spawn } from 'node:child_process'
import { EXIT, explain, Fatal } from '../exit.js'

export interface Launch {
  argv: readonly string[]
  /** Added to our own environment. */
  variables: Record<string, string>
  stdio: [stdin: number | 'ignore', stdout: number, stderr: number]
}

/** An exit code, or the signal that ended the command. */
export type Status = number | NodeJS.Signals

/** Reading `process.env` calls into the system for every variable, so it is read once. */
let environment: NodeJS.ProcessEnv | undefined

/** Runs a command to its end. Rejects only where it cannot be started. */
export async function launch({ argv, variables, stdio }: Launch): Promise<Status> {
  const [name = '', ...args] = argv
  environment ??= { ...process.env }
  try {
    const child = spawn(name, args, { stdio, env: { ...environment, ...variables } })
    return await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', (code, signal) => resolve(code ?? (signal as NodeJS.Signals)))
    })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT')
      throw new Fatal(EXIT.notFound, `${name}: command not found`)
    throw new Fatal(EXIT.cannotRun, `cannot run ${name}: ${explain(error)}`)
  }
}

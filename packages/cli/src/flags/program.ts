import { Command, CommanderError } from 'commander'
import { EXIT, Fatal } from '../report/exit.js'
import { say, speakAs } from '../report/say.js'

/** A command line that reports through `say`, and leaves exiting to its caller. */
export function newProgram(name: string, version: string | undefined): Command {
  speakAs(name)
  const program = new Command(name)
    .exitOverride()
    .configureOutput({ outputError: message => say(message.replace(/^error: /, '').trimEnd()) })
  return version ? program.version(version) : program
}

/** Runs a program's work, and turns the errors that are meant for its user into a message and an exit code. */
export async function exitCodeOf(work: () => Promise<number>): Promise<number> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode ? EXIT.usage : EXIT.ok
    if (!(error instanceof Fatal)) throw error
    if (error.message) say(error.message)
    return error.exitCode
  }
}

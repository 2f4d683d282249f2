import { Command, CommanderError } from 'commander'
import { EXIT, Fatal } from '../report/exit.js'
import { say, speakAs } from '../report/say.js'
import { ourWayFor } from './foreign.js'
import { examplesHelp, listsHelp, type Manual } from './manual.js'

declare module 'commander' {
  interface Command {
    /** Commander calls this for a flag that it does not know, but leaves it out of its types. */
    unknownOption(word: string): void
  }
}

/** Answers another tool's flag with our way, where Commander would suggest whichever flag is spelt most alike. */
class Program extends Command {
  override createCommand(name?: string): Command {
    return new Program(name)
  }

  override unknownOption(given: string): void {
    // An attached value with a colon may be a URL, a header or a login.
    const word = given.replace(/^(--[^=]+(?==)|-[^-]).*:.*/s, '$1')
    const way = ourWayFor(word)
    if (way) this.error(`unknown option '${word}': ${way}`)
    super.unknownOption(word)
  }
}

/** A command line that reports through `say`, and leaves exiting to its caller. */
export function newProgram(name: string, version: string | undefined, manual: Manual): Command {
  speakAs(name)
  const program = new Program(name)
    .exitOverride()
    .addHelpText('before', () => examplesHelp(manual))
    .addHelpText('after', () => listsHelp(manual))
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

import { messageOf } from '@batch/core/internal'
import type { Command } from 'commander'
import { EXIT, Fatal } from '../report/exit.js'
import { exitCodeOf } from './program.js'

/** Runs whichever of a program's commands is asked for, and ends it with an exit code, never a stack trace. */
export class Subcommands {
  readonly program: Command
  readonly #exitCodeFor: (error: unknown) => number
  /** Commander drops what an action returns, so it is kept here. */
  #exitCode: number = EXIT.ok

  /** `exitCodeFor` judges the errors that are not `Fatal`, and so bring no exit code of their own. */
  constructor(program: Command, exitCodeFor: (error: unknown) => number = () => EXIT.io) {
    this.program = program
    this.#exitCodeFor = exitCodeFor
  }

  /** Gives a command its action, which gets the first argument and resolves to the exit code. */
  on(command: Command, action: (argument: string) => Promise<number>): void {
    command.action(async argument => {
      try {
        this.#exitCode = await action(argument)
      } catch (error) {
        throw error instanceof Fatal ? error : new Fatal(this.#exitCodeFor(error), messageOf(error))
      }
    })
  }

  run(argv: readonly string[]): Promise<number> {
    return exitCodeOf(async () => {
      await this.program.parseAsync(argv, { from: 'user' })
      return this.#exitCode
    })
  }
}

import { constants } from 'node:os'
import { getSystemErrorMap } from 'node:util'

export const EXIT = {
  ok: 0,
  io: 1,
  usage: 2,
  outage: 75,
  failed: 123,
  cannotRun: 126,
  notFound: 127,
} as const

export function exitForSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal]
}

export function signalOf(exitCode: number): string | undefined {
  return exitCode > 128
    ? Object.entries(constants.signals).find(([, number]) => number === exitCode - 128)?.[0]
    : undefined
}

/** Ends the run with a message for the user and no stack trace. An empty message ends it quietly. */
export class Fatal extends Error {
  readonly exitCode: number
  /** Core reads this: another attempt would meet the same end. */
  readonly retryable = false

  constructor(exitCode: number, message: string) {
    super(message)
    this.exitCode = exitCode
  }
}

/** One line cannot be sent, whatever becomes of the others. */
export class BadLine extends Error {}

export function usageError(message: string): Fatal {
  return new Fatal(EXIT.usage, message)
}

/** A system error in plain words, such as "no space left on device". */
export function explain(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message
}

/** `doing` completes the sentence "cannot …". */
export function ioError(doing: string, error: unknown): Fatal {
  return error instanceof Fatal ? error : new Fatal(EXIT.io, `cannot ${doing}: ${explain(error)}`)
}

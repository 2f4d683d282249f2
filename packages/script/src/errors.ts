import { inspect } from 'node:util'
import { messageOf, shareIdentity } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import { distance } from 'fastest-levenshtein'

export interface Place {
  file: string
  line: number
}

/** A value in a few words, on one line. */
export function preview(value: unknown): string {
  const text = inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 60 })
  return text.length > 100 ? `${text.slice(0, 99)}…` : text
}

/** A mistake in a script. It is found before any input is read. */
export class ScriptError extends Error {
  override readonly name = 'ScriptError'
  readonly file: string
  /** From 1; 0 if the file could not be read at all. */
  readonly line: number

  constructor({ file, line }: Place, problem: string, options?: ErrorOptions) {
    super(`${file}${line ? `:${line}` : ''}: ${problem}`, options)
    this.file = file
    this.line = line
  }
}

shareIdentity(ScriptError, 'ScriptError')

/** Does some of the compiling, and gives what it throws a place. */
export function at<T>(place: Place, work: () => T): T {
  try {
    return work()
  } catch (cause) {
    throw cause instanceof ScriptError ? cause : new ScriptError(place, messageOf(cause), { cause })
  }
}

export function describeFailure({ item, error, step }: StepFailure): string {
  if (error instanceof StepError) return error.message
  return `${step} failed${item === undefined ? '' : ` on ${preview(item)}`}: ${messageOf(error)}`
}

/** Item errors have ended a run. */
export class StepError extends Error {
  override readonly name = 'StepError'
  /** Those that no `onFailure` has seen. Each `step` is a place, such as `import.ini:3: [assign]`. */
  readonly failures: StepFailure[]

  constructor(failures: StepFailure[], preface = '') {
    const [first] = failures as [StepFailure]
    super(preface + describeFailure(first), { cause: first.error })
    this.failures = failures
  }
}

shareIdentity(StepError, 'StepError')

/** Finds a name in a table, or throws an error that offers the nearest one. */
export function lookUp<T>(kind: string, name: string, table: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(table, name)) return table[name] as T
  const away = (known: string): number => distance(known.toLowerCase(), name.toLowerCase())
  const [nearest] = Object.keys(table).sort((a, b) => away(a) - away(b))
  throw new Error(`unknown ${kind} '${name}'; ${nearest ? `did you mean '${nearest}'?` : 'it takes none'}`)
}

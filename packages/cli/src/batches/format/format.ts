import type { Limits } from '@batch/core'
import type { Line } from '../../input/line.js'

/** An argument: bytes where it is not UTF-8. */
export type Word = string | Buffer

/** What one run of the command gets. */
export interface Invocation {
  /** The command and its arguments. */
  argv: readonly Word[]
  stdin?: Buffer[]
}

/** How lines reach the command. */
export interface Format {
  /** Whether the line is to be sent, rather than skipped. Throws `BadLine` for one that cannot be. */
  admit(line: Line): boolean
  /** How the lines count toward `--bytes`, and any limit of the format's own. */
  readonly limits: { sizeOf(line: Line): number; overhead?: number } & Pick<
    Limits<Line>,
    'splitBefore' | 'flushWhen'
  >
  build(lines: readonly Line[]): Invocation
  /** Whether the header only names the fields, and is not sent. */
  readonly omitsHeader?: boolean
}

/** The same format, with an admitted line at the top of every batch. */
export function withHeader({ admit, limits, build }: Format, header: Line): Format {
  return {
    admit,
    limits: { ...limits, overhead: (limits.overhead ?? 0) + limits.sizeOf(header) },
    build: lines => build([header, ...lines]),
  }
}

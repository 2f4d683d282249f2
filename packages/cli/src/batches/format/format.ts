import type { Limits } from '@batch/core'
import type { Span } from '../../input/span.js'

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
  /** Whether a single record is to be sent, rather than skipped. Throws `BadLine` for one that cannot be. */
  admit(record: Span): boolean
  /** Whether all of several records are to be sent, and can be. If not, each is put to `admit`. */
  admitAll(span: Span): boolean
  /** Throws a `Fatal` for a record after which the input makes no sense. `admit` does too; a spool must not store it. */
  vet?(record: Span): void
  /** How the lines count toward `--bytes`, and any limit of the format's own. */
  readonly limits: { sizeOf(span: Span): number; overhead?: number } & Pick<Limits<Span>, 'splitBefore'>
  build(spans: readonly Span[]): Invocation
  /** Where the input's header changes how records are counted or built: the format for those below it. */
  under?(header: Span): Format
  /** Whether the header only names the fields, and is not sent. */
  readonly omitsHeader?: boolean
}

/** The same format, with an admitted header at the top of every batch. */
export function withHeader({ admit, admitAll, limits, build }: Format, header: Span): Format {
  return {
    admit,
    admitAll,
    limits: { ...limits, overhead: (limits.overhead ?? 0) + limits.sizeOf(header) },
    build: spans => build([header, ...spans]),
  }
}

import type { Limits } from '@batch/core'
import { BadLine, EXIT, Fatal } from '../process/exit.js'
import type { Arguments } from '../process/quote.js'
import { bytesOf, endingOf, type Span } from './span.js'

/** What one run of the command gets. */
export interface Invocation {
  /** The command and its arguments. */
  argv: Arguments
  stdin?: Buffer[]
  /** Where records are sent as JSON: each of them whole, whatever `--send` takes of it. */
  records?(): string[]
}

/** How lines reach the command. */
export interface Format {
  /** Whether a single record is to be sent, rather than skipped. Throws `BadLine` for one that cannot be. */
  admit(record: Span): boolean
  /** Whether all of several records are to be sent, and can be. If not, each is put to `admit`. */
  admitAll(span: Span): boolean
  /** Throws a `Fatal` for a record after which the input makes no sense. `admit` does too; a spool must not store it. */
  validate?(record: Span): void
  /** How the lines count toward `--bytes`, and any limit of the format's own. */
  readonly limits: { sizeOf(span: Span): number; overhead?: number } & Pick<Limits<Span>, 'splitBefore'>
  build(spans: readonly Span[]): Invocation
  /** Where the input's header changes how records are counted or built: the format for those below it. */
  under?(header: Span): Format
  /** Whether the header only names the fields, and is not sent. */
  readonly omitsHeader?: boolean
}

/** Whether a single record is to be sent, by the word of the splitter and of the format. Throws `BadLine`. */
export function admitRecord(format: Format, record: Span): boolean {
  if (record.fault) throw new BadLine(record.fault)
  return !record.skipped && format.admit(record)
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

/** Lines are grouped before blank ones are skipped, so a header that comes late would be a whole record. */
export function checkHeaderIsFirst(header: Span, recordLines = 1): void {
  if (header.number > 1 && recordLines > 1)
    throw new Fatal(EXIT.io, 'line 1 is blank, and with --record-lines the header must come first')
}

/** Lines on stdin, byte for byte. `ending` is added to a last line that has none. */
export function plainFormat(argv: readonly string[], ending: string): Format {
  return {
    admit: () => true,
    admitAll: () => true,
    limits: { sizeOf: ({ start, end, next }) => next - start + (next > end ? 0 : ending.length) },
    build: spans => ({ argv, stdin: bytesOf(spans, ending) }),
    // A CSV may end its lines with CRLF, and PostgreSQL refuses a mix.
    under: header => plainFormat(argv, endingOf(header) || ending),
  }
}

import { shareIdentity } from '@batch/core/internal'

/** A record that cannot become a row. */
export interface BadRow {
  /** Where it starts, from 1. */
  readonly line: number
  /** Its text, without the line end. */
  readonly raw: string
  /** Such as `'has 4 fields, not 3'`. */
  readonly reason: string
  /** The option that would likely read it, if there is one. */
  readonly option?: string
}

/** Told of what is read as it stands, though that may be wrong. `option` would settle it, and is empty if none does. */
export type OnDoubt = (line: number, reason: string, option: string) => void

/** For the options whose name does not tell what to give. */
const SETTINGS: Record<string, string> = {
  quote: ' (with quote: false, quotes are text)',
  columns: ' (name every field there, with header: true)',
}

/** The end of a message that names the option. */
export const seeOption = (option = ''): string =>
  option && `; see the ${option} option${SETTINGS[option] ?? ''}`

/** The input cannot be read as CSV, or can be read in more than one way. */
export class CsvError extends Error {
  override readonly name = 'CsvError'
  readonly line: number
  readonly reason: string
  /** The option that settles it. Empty if none does. */
  readonly option: string

  /** Given `likelier`, that is the option which settles it, and `option` is named after it. */
  constructor(line: number, reason: string, option: string, likelier?: string) {
    super(`Line ${line} ${reason}${seeOption(likelier ?? option)}${likelier ? `, or ${option}` : ''}`)
    this.line = line
    this.reason = reason
    this.option = likelier ?? option
  }
}

shareIdentity(CsvError, 'CsvError')

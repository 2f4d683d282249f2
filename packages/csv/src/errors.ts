import { shareIdentity } from '@batch/core/internal'

/** A record that cannot become a row. */
export interface BadRow {
  /** Where it starts, from 1. */
  readonly line: number
  /** Its text, without the line end. */
  readonly raw: string
  /** Such as `'has 4 fields, where 3 are expected'`. */
  readonly reason: string
  /** The option that would likely read it, if there is one. */
  readonly option?: string
}

/** The input cannot be read as CSV, or can be read in more than one way. */
export class CsvError extends Error {
  override readonly name = 'CsvError'
  readonly line: number
  readonly reason: string
  /** The option that settles it. Empty if none does. */
  readonly option: string

  constructor(line: number, reason: string, option: string, likelier?: string) {
    const advice = likelier ? `${likelier} option, or ${option}` : `${option} option`
    super(`Line ${line} ${reason}${option && `; see the ${advice}`}`)
    this.line = line
    this.reason = reason
    this.option = option
  }
}

shareIdentity(CsvError, 'CsvError')

import type { ValueOptions } from './value-options.js'

/** A column's declared type, as far as the rules need it. */
export interface ColumnType {
  /** `boolean` is one that is stored as 0 and 1. `wallTime` has no zone. */
  kind: 'text' | 'number' | 'money' | 'boolean' | 'day' | 'wallTime' | 'instant' | 'other'
  /** The decimals, of a number or of seconds, to which the database rounds or cuts. */
  scale?: number
  /** The database stores text that is not of the type, as SQLite does. */
  takesAnyText?: boolean
  /** Every number is stored as a double, even an integer. */
  isDouble?: boolean
  /** The server reads this type with a decimal comma. */
  hasDecimalComma?: boolean
  /** It is a time of day alone. */
  hasNoDay?: boolean
  /** In which the driver writes a Date: `'local'`, `'Z'` or `'+02:00'`. */
  timezone?: string
}

/** What is wrong with a value. `problem` follows the value in a sentence, and `option` is the one that bears on it. */
export interface Objection {
  problem: string
  option: keyof ValueOptions
  /** `invalid` always fails the row. Under `strict`, `changed` fails the row and `ambiguous` stops the work. */
  kind: 'invalid' | 'changed' | 'ambiguous'
}

export type Report = (objection: Objection) => void

/** Reads the values of one type. */
export interface ValueReader {
  /** The source of a regular expression for ordinary text, which needs no reading. It is ASCII without `",;|`. */
  plain: string
  /** Gives the text to store. */
  read(text: string, report: Report): string
  /** For a value that is no text, and so is stored as it is. */
  check?(value: number | bigint | Date, report: Report): void
}

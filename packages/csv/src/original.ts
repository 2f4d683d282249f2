// A Date has no microseconds and cannot say that it means a day, and a number holds only 17 digits. So a reader
// leaves the database's text on such a value, out of sight, and a writer uses it unless the value has changed.
import { stringifyJson } from '@batch/core/internal'

/** What a value was before it became a Date, an array or an object. */
export interface Original {
  /**
   * How `text` reads. A day is `2024-03-01`, a wall time `2024-03-31 02:30:00.123456`, and an instant is in UTC,
   * `2024-03-31T00:30:00.123456Z`. The fraction may be shorter or missing, and a year outside 1 to 9999 may be longer.
   * A workbook's wall time is written as an instant is, since its Date is read as UTC.
   */
  kind: 'day' | 'wallTime' | 'instant' | 'json'
  text: string
  /** PostgreSQL's own form, for what it does not take as JSON, such as an array or a point. */
  literal?: string
}

interface Memory {
  original: Original
  state: number | string
}

/** Registered, so that the ESM and CommonJS builds share it. */
const MEMORY = Symbol.for('@batch/original')

const stateOf = (value: object): number | string =>
  value instanceof Date ? value.getTime() : stringifyJson(value)

/** The property is not enumerable, so the value compares, prints and is copied as it would be without it. */
export function remember<T extends object>(value: T, original: Original): T {
  const memory: Memory = { original, state: stateOf(value) }
  return Object.defineProperty(value, MEMORY, { value: memory, configurable: true })
}

/** Undefined if the value remembers nothing, or has been changed since. */
export function originalOf(value: object): Original | undefined {
  const memory = (value as { [MEMORY]?: Memory })[MEMORY]
  return memory && Object.is(memory.state, stateOf(value)) ? memory.original : undefined
}

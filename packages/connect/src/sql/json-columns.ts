// What a JSON column holds, kept from reader to writer. An object remembers its own text where a number would
// change. A string, a number or null cannot, so its row remembers for it: to a writer, the string `123` is JSON text
// and null is SQL's NULL.
import { parseJson, quoteNumbers } from '@batch/core/internal'
import { remember } from '@batch/csv/internal'
import type { Row } from '../reading.js'

interface Scalar {
  column: string
  value: unknown
  text: string
}

const SCALARS = Symbol.for('@batch/json-scalars')
const scalarsOf = (row: unknown): Scalar[] | undefined => (row as { [SCALARS]?: Scalar[] } | null)?.[SCALARS]

/** Finds every number that may change, and much else, at a fraction of the cost of making sure. */
const SUSPECT = /[\d.]{16}|\.\d*0(?!\d)|\.0{6}|\d[eE][-+]?\d+(?![\w"-])|-0(?!\d)/

/** Whether any number in the JSON would be written back with other digits. */
export const hasFragileNumber = (json: string): boolean =>
  SUSPECT.test(json) && quoteNumbers(json, number => `${Number(number)}` !== number) !== json

/** A long integer is a bigint. */
export function fromJson(text: string): unknown {
  const value = parseJson(text)
  if (typeof value !== 'object' || !value || !hasFragileNumber(text)) return value
  return remember(value, { kind: 'json', text })
}

/** Call it once the row has the value that was read from `text`. */
export function noteJsonScalar(row: Row, column: string, text: string): void {
  const value = row[column]
  const isAmbiguous =
    value === null ||
    (typeof value === 'string' && value !== text) ||
    (typeof value === 'number' && hasFragileNumber(text))
  if (!isAmbiguous) return
  if (!scalarsOf(row)) Object.defineProperty(row, SCALARS, { value: [] })
  scalarsOf(row)?.push({ column, value, text })
}

/** Puts JSON text in the place of each noted value that is unchanged and would not otherwise arrive as it was. */
export function withJsonScalars<T>(
  items: readonly T[],
  isJsonColumn: (column: string) => boolean,
): readonly T[] {
  if (!items.some(scalarsOf)) return items
  return items.map(item => {
    const restored = scalarsOf(item)?.filter(
      ({ column, value }) =>
        (item as Row)[column] === value && (typeof value === 'number' || isJsonColumn(column)),
    )
    return restored
      ? { ...item, ...Object.fromEntries(restored.map(({ column, text }) => [column, text])) }
      : item
  })
}

import {
  array,
  callbacks,
  flag,
  interruptible,
  invalid,
  messageOf,
  pullBatches,
  toRules,
  warnOfAliases,
  warnOfTypos,
} from '@batch/core/internal'
import { toField } from './cell.js'
import { character } from './options.js'

export interface ToCsvOptions<Row> {
  /**
   * The keys to write, or for each column's name a key or a function of the row. Default: the first row's keys,
   * and a later row that has another is an error.
   */
  columns?: readonly string[] | Record<string, string | ((row: Row) => unknown)>
  /** Whether to write the columns' names first. Default true. */
  header?: boolean
  /** Default `','`. */
  delimiter?: string
  /** Default `'\n'`. */
  newline?: '\n' | '\r\n'
  /** Changes each value before it is written. `column` is its name, or its position in an array. */
  mapCell?: (value: unknown, column: string | number, row: Row) => unknown
  /** Start with the byte-order mark by which Excel knows UTF-8. Default false. */
  bom?: boolean
  /** Put `'` before text that a spreadsheet would run as a formula. Default true. */
  escapeFormulas?: boolean
}

type Source<T> = Iterable<T> | AsyncIterable<T>
type Columns = [name: string, pick: string | ((row: unknown) => unknown)][]

const ALIASES = {
  columns: ['fields'],
  header: ['headers'],
  delimiter: ['separator', 'sep'],
  newline: ['eol', 'rowDelimiter', 'record_delimiter'],
  bom: ['withBOM', 'writeBOM'],
  escapeFormulas: ['escapeFormulae'],
}

const NAMES = [...Object.keys(ALIASES), 'mapCell', 'flatten']

function toColumns(columns: NonNullable<ToCsvOptions<unknown>['columns']>): Columns {
  const list: Columns = Array.isArray(columns)
    ? columns.map(name => [name, name])
    : Object.entries(Object(columns))
  const fits =
    typeof columns === 'object' &&
    list.length &&
    list.every(([, pick]) => ['string', 'function'].includes(typeof pick))
  return fits ? list : invalid('columns', 'a list of keys, or an object of keys and functions', columns)
}

function readKey(row: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(row, key) ? undefined : Reflect.get(row, key)
}

/** Turns objects or arrays into CSV text, in chunks. With `flatten`, the source gives arrays of rows. */
export function toCsv<Row extends object>(
  source: Source<readonly Row[]>,
  options: ToCsvOptions<Row> & { flatten: true },
): AsyncIterable<string>
export function toCsv<Row extends object>(
  source: Source<Row>,
  options?: ToCsvOptions<Row> & { flatten?: false },
): AsyncIterable<string>
export function toCsv(
  source: Source<unknown>,
  options: ToCsvOptions<never> & { flatten?: boolean } = {},
): AsyncIterable<string> {
  warnOfAliases(options, ALIASES)
  warnOfTypos(options, NAMES)
  const { delimiter = ',', newline = '\n', mapCell, columns: chosen } = options as ToCsvOptions<unknown>
  if (character('delimiter', delimiter) === '"') invalid('delimiter', 'other than the quote', delimiter)
  if (newline !== '\n' && newline !== '\r\n') invalid('newline', 'LF or CRLF', newline)
  callbacks({ mapCell })
  const escapeFormulas = flag('escapeFormulas', options.escapeFormulas, true)
  const header = flag('header', options.header, true)
  const bom = flag('bom', options.bom)
  const flatten = flag('flatten', options.flatten)
  let columns = chosen === undefined ? undefined : toColumns(chosen)
  let known: Set<string> | undefined
  let count = 0

  function toLine(values: unknown[]): string {
    const fields = values.map(value => toField(value, delimiter, escapeFormulas))
    // Or it would be read as a blank row.
    if (!fields.some(Boolean)) fields[0] = '""'
    return fields.join(delimiter) + newline
  }

  function valuesOf(row: object): unknown[] {
    if (Array.isArray(row) && (!columns || Array.isArray(chosen))) {
      if (columns && row.length !== columns.length)
        throw new TypeError(`it has ${row.length} values for ${columns.length} columns`)
      return row
    }
    const stray = known && Object.keys(row).find(key => !known?.has(key))
    if (stray !== undefined)
      throw new TypeError(`it has the key '${stray}', which the first row lacks; see the columns option`)
    if (!columns) throw new TypeError('it is an object, and the first row was an array')
    return columns.map(([, pick]) => (typeof pick === 'string' ? readKey(row, pick) : pick(row)))
  }

  function write(row: unknown): string {
    let text = ''
    count++
    if (typeof row !== 'object' || !row) invalid(`Row ${count}`, 'an object or an array', row)
    if (count === 1 && !columns && !Array.isArray(row)) {
      known = new Set(Object.keys(row))
      columns = [...known].map(name => [name, name])
      text = headerLine()
    }
    try {
      const values = valuesOf(row)
      return (
        text +
        toLine(mapCell ? values.map((value, at) => mapCell(value, columns?.[at]?.[0] ?? at, row)) : values)
      )
    } catch (cause) {
      throw new TypeError(`Row ${count} cannot be written: ${messageOf(cause)}`, { cause })
    }
  }

  const headerLine = (): string => (header && columns ? toLine(columns.map(([name]) => name)) : '')
  const start = (bom ? '\ufeff' : '') + headerLine()
  // A row that the source follows with a pause goes out at once.
  const batches = pullBatches<unknown, string>(source, toRules({ size: 500, every: 0 }), (ready, value) => {
    for (const row of flatten ? array('With flatten, each chunk', value) : [value]) ready.add(write(row))
  })

  async function* text(): AsyncGenerator<string, void, undefined> {
    let lead = start
    for await (const lines of batches) {
      yield lead + lines.join('')
      lead = ''
    }
    if (lead) yield lead
  }
  // Its own loop closes `batches` too, and hears what that throws.
  return interruptible(text(), () => batches.return().catch(() => {}))
}

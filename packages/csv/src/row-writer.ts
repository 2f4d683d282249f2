import { callbacks, flag, invalid, messageOf } from '@batch/core/internal'
import { faithfulText } from './faithful-json.js'
import { character } from './options.js'
import { originalOf } from './original.js'

interface FieldStyle {
  delimiter: string
  escapeFormulas: boolean
  quoteAll: boolean
}

/** Any delimiter that a reader might guess is quoted, so that no guess can split a cell and expose a formula. */
const NEEDS_QUOTES = /^$|[",;\t|\r\n]|^[\s\cZ]|\s$|^sep=/i
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/
const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i

function toText(value: unknown): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return originalOf(value)?.text ?? value.toISOString()
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64')
  return faithfulText(value)
}

/** A value as a field. Null and undefined are nothing at all, and empty text is `""`. */
function toField(value: unknown, { delimiter, escapeFormulas, quoteAll }: FieldStyle): string {
  if (value === null || value === undefined) return ''
  let text = toText(value)
  if (escapeFormulas && typeof value !== 'number' && FORMULA.test(text) && !NUMBER.test(text))
    text = `'${text}`
  return quoteAll || NEEDS_QUOTES.test(text) || text.includes(delimiter)
    ? `"${text.replaceAll('"', '""')}"`
    : text
}

export interface ToCsvOptions<Row> {
  /**
   * The keys to write, or for each column's name a key or a function of the row. Default: the first row's keys,
   * and a later row that has another is an error.
   */
  columns?: readonly string[] | Record<string, string | ((row: Row) => unknown)> | undefined
  /** Whether to write the columns' names first. Default true. */
  header?: boolean | undefined
  /** Default `','`. */
  delimiter?: string | undefined
  /** Default `'\n'`. */
  newline?: '\n' | '\r\n' | undefined
  /** Changes each value before it is written. `column` is its name, or its position in an array. */
  mapCell?: ((value: unknown, column: string | number, row: Row) => unknown) | undefined
  /** Start with the byte-order mark by which Excel knows UTF-8. Default false. */
  bom?: boolean | undefined
  /** Put `'` before text that a spreadsheet would run as a formula. Default true. */
  escapeFormulas?: boolean | undefined
  /** Put every value in quotes, and not only those that need them. Null is still nothing at all. Default false. */
  quoteAll?: boolean | undefined
}

type Columns = [name: string, pick: string | ((row: unknown) => unknown)][]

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

export function readKey(row: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(row, key) ? undefined : Reflect.get(row, key)
}

/** Turns rows into the lines of one CSV text. A row that it refuses leaves no trace, so the next may follow. */
export class RowWriter {
  readonly #style: FieldStyle
  readonly #newline: string
  readonly #hasHeader: boolean
  readonly #mapCell: ToCsvOptions<unknown>['mapCell']
  readonly #read: typeof readKey
  /** Where the columns are a list of keys, an array is taken to be in their order. */
  readonly #isListed: boolean
  #columns: Columns | undefined
  /** The first row's keys, where those are the columns. */
  #known: Set<string> | undefined
  #hasWritten = false
  #count = 0
  #lead: string

  /** `read` finds a column's value in a row. */
  constructor(options: ToCsvOptions<never>, read: typeof readKey = readKey) {
    const { delimiter = ',', newline = '\n', mapCell, columns } = options as ToCsvOptions<unknown>
    if (character('delimiter', delimiter) === '"') invalid('delimiter', 'other than the quote', delimiter)
    if (newline !== '\n' && newline !== '\r\n') invalid('newline', 'LF or CRLF', newline)
    callbacks({ mapCell })
    this.#style = {
      delimiter,
      escapeFormulas: flag('escapeFormulas', options.escapeFormulas, true),
      quoteAll: flag('quoteAll', options.quoteAll),
    }
    this.#newline = newline
    this.#hasHeader = flag('header', options.header, true)
    this.#mapCell = mapCell
    this.#read = read
    this.#isListed = Array.isArray(columns)
    this.#columns = columns === undefined ? undefined : toColumns(columns)
    this.#lead = (flag('bom', options.bom) ? '\ufeff' : '') + this.#headerLine()
  }

  /** The row's line, and before the first the byte-order mark and the header. */
  write(row: unknown): string {
    this.#count++
    if (typeof row !== 'object' || !row) invalid(`Row ${this.#count}`, 'an object or an array', row)
    const keys = this.#hasWritten || this.#columns || Array.isArray(row) ? undefined : Object.keys(row)
    const columns: Columns | undefined = keys?.map(name => [name, name]) ?? this.#columns
    const line = this.#rowLine(row, columns)
    if (keys) {
      this.#columns = columns
      this.#known = new Set(keys)
      this.#lead += this.#headerLine()
    }
    if (this.#hasWritten) return line
    this.#hasWritten = true
    return this.#lead + line
  }

  /** What is left to write after the last row: the byte-order mark and the header, if there was no row. */
  end(): string {
    return this.#hasWritten ? '' : this.#lead
  }

  #rowLine(row: object, columns: Columns | undefined): string {
    const mapCell = this.#mapCell
    try {
      const values = this.#valuesOf(row, columns)
      return this.#line(
        mapCell ? values.map((value, at) => mapCell(value, columns?.[at]?.[0] ?? at, row)) : values,
        columns,
      )
    } catch (cause) {
      throw new TypeError(`Row ${this.#count} cannot be written: ${messageOf(cause)}`, { cause })
    }
  }

  #valuesOf(row: object, columns: Columns | undefined): unknown[] {
    if (Array.isArray(row) && (!columns || this.#isListed)) {
      if (columns && row.length !== columns.length)
        throw new TypeError(`it has ${row.length} values for ${columns.length} columns`)
      return row
    }
    const known = this.#known
    const stray = known && Object.keys(row).find(key => !known.has(key))
    if (stray !== undefined)
      throw new TypeError(`it has the key '${stray}', which the first row lacks; see the columns option`)
    if (!columns) throw new TypeError('it is an object, and the first row was an array')
    return columns.map(([, pick]) => (typeof pick === 'string' ? this.#read(row, pick) : pick(row)))
  }

  #headerLine(): string {
    return this.#hasHeader && this.#columns ? this.#line(this.#columns.map(([name]) => name)) : ''
  }

  #line(values: unknown[], columns?: Columns): string {
    const fields = values.map((value, at) => {
      try {
        return toField(value, this.#style)
      } catch (cause) {
        const column = columns ? `'${columns[at]?.[0]}'` : at + 1
        throw new TypeError(`${messageOf(cause)}, in column ${column}`, { cause })
      }
    })
    // Or it would be read as a blank row.
    if (!fields.some(Boolean)) fields[0] = '""'
    return fields.join(this.#style.delimiter) + this.#newline
  }
}

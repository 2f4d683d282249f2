import type { ByteSize, Limits } from '@batch/core'
import { checkOptions, count, flag, invalid, nameList, toBytes } from '@batch/core/internal'
import { encodingNamed } from '@batch/text/internal'
import type { BadRow } from './errors.js'

export interface CsvDetail<Data> {
  /** Where the record starts, from 1. */
  readonly line: number
  /** Its text, without the line end. */
  readonly raw: string
  readonly data: Data
}

export interface DialectOptions {
  /** Whether the first record names the columns. Default: true without `columns`. With neither, rows are arrays. */
  header?: boolean
  /** The columns' names. A first record that equals them is skipped; with `header: true`, any first record is. */
  columns?: readonly string[]
  /** One character. Default: what a `sep=` line says, else whichever of comma, semicolon, tab and pipe fits. */
  delimiter?: string
  /** One character, or false where nothing is quoted. Default `'"'`. */
  quote?: string | false
  /** A `TextDecoder` label or `'cp850'`, for bytes with no byte-order mark. Default: UTF-8, UTF-16 or Windows-1252, as fits. */
  encoding?: string
  /** Lines to skip at the top. Default: a title, if there is one. */
  skipRows?: number
  /** An empty field is null, unless it is written `""`. Default false. */
  nullOnEmpty?: boolean
  /** Default `'16MiB'`. */
  maxRecordBytes?: ByteSize
}

/** `Item` is what the file gives for a record, and `Row` what `map` makes of that. `size` defaults to 10,000. */
export interface ReadCsvOptions<Item = Record<string, string>, Row = Item>
  extends DialectOptions,
    Limits<Row> {
  /** Give `{ line, raw, data }` for each record. Default false. */
  detail?: boolean
  /** Changes each row. Null or undefined skips it. A promise is awaited before the next row. */
  map?: (row: Item) => Row | null | undefined | PromiseLike<Row | null | undefined>
  /** Takes the records that cannot become rows, and reading goes on. It is awaited. Without it they are errors. */
  onBadRow?: (row: BadRow) => unknown
}

/** Options after checking. */
export interface Dialect extends Pick<DialectOptions, 'columns' | 'delimiter' | 'encoding' | 'skipRows'> {
  header: boolean
  /** Empty for none. */
  quote: string
  nullOnEmpty: boolean
  maxRecordBytes: number
}

export function character(name: string, value: string): string {
  const fits = typeof value === 'string' && /^[^\r\n]$/s.test(value)
  return fits ? value : invalid(name, 'one character that is no line end', value)
}

function toEncoding(label: string): string {
  return (
    encodingNamed(label) ?? invalid('encoding', "a name such as 'utf-8', 'utf-16le' or 'windows-1250'", label)
  )
}

export function toDialect(options: DialectOptions): Dialect {
  checkOptions(options)
  const { columns, delimiter, quote = '"', encoding, skipRows } = options
  nameList('columns', columns)
  if (delimiter === quote) invalid('delimiter', 'other than the quote', delimiter)
  return {
    columns,
    header: flag('header', options.header, !columns),
    delimiter: delimiter === undefined ? undefined : character('delimiter', delimiter),
    quote: quote === false ? '' : character('quote', quote),
    encoding: encoding === undefined ? undefined : toEncoding(encoding),
    skipRows: skipRows === undefined ? undefined : count('skipRows', skipRows, 0),
    nullOnEmpty: flag('nullOnEmpty', options.nullOnEmpty),
    maxRecordBytes: toBytes('maxRecordBytes', options.maxRecordBytes ?? '16MiB'),
  }
}

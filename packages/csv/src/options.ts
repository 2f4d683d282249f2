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

/** How a file is read, whether that was given or worked out. */
export interface CsvLayout {
  /** As `TextDecoder` names it. `'utf-8'` while all has been ASCII. */
  readonly encoding: string
  readonly delimiter: string
  /** From 1. Undefined if there is no header. */
  readonly headerLine: number | undefined
  /** The text of the lines that were left out above the table, but for blank ones. */
  readonly skipped: readonly string[]
}

export interface DialectOptions {
  /** Whether the first record names the columns. Default: true without `columns`. With neither, rows are arrays. */
  header?: boolean | undefined
  /** The columns' names. A first record that equals them, in any case, is skipped; with `header: true`, any first record is. */
  columns?: readonly string[] | undefined
  /** One character. Default: what a `sep=` line says, else whichever of comma, semicolon, tab and pipe fits. */
  delimiter?: string | undefined
  /** One character, or false where nothing is quoted. Default `'"'`. */
  quote?: string | false | undefined
  /** A `TextDecoder` label or `'cp850'`, for bytes with no byte-order mark. Default: UTF-8 or UTF-16, else detected. */
  encoding?: string | undefined
  /** Lines to skip at the top. Default: a title, if there is one. */
  skipRows?: number | undefined
  /** An empty field is null, unless it is written `""`. Default false. */
  nullOnEmpty?: boolean | undefined
  /** Fill short rows up with empty fields, and drop empty fields beyond the last column. Default false. */
  ragged?: boolean | undefined
  /** A backslash escapes the next character as in MySQL, and `\N` is null. Default false. */
  backslashEscapes?: boolean | undefined
  /** Lines that start with this text are skipped. Default: none are. */
  comment?: string | undefined
  /** Blank rows below the header become rows of empty fields. Default false. */
  keepBlankRows?: boolean | undefined
  /** Default `'16MiB'`. A record may also have at most 262,144 fields, or a 64th of this if that is more. */
  maxRecordBytes?: ByteSize | undefined
}

/** `Item` is what the file gives for a record, and `Row` what `map` makes of that. `size` defaults to 10,000. */
export interface ReadCsvOptions<Item = Record<string, string>, Row = Item>
  extends DialectOptions,
    Limits<Row> {
  /** Give `{ line, raw, data }` for each record. Default false. */
  detail?: boolean | undefined
  /** Changes each row. Null or undefined skips it. A promise is awaited before the next row. */
  map?: ((row: Item) => Row | null | undefined | PromiseLike<Row | null | undefined>) | undefined
  /** Takes the records that cannot become rows, and reading goes on. It is awaited. Without it they are errors. */
  onBadRow?: ((row: BadRow) => unknown) | undefined
  /** Called before the first row, and again if later text shows another encoding. It is awaited. */
  onLayout?: ((layout: CsvLayout) => unknown) | undefined
}

/** Options after checking. */
export interface Dialect
  extends Pick<DialectOptions, 'columns' | 'delimiter' | 'encoding' | 'skipRows' | 'comment'> {
  header: boolean
  /** Whether nobody has said that there is a header. */
  assumesHeader: boolean
  /** Empty for none. */
  quote: string
  nullOnEmpty: boolean
  ragged: boolean
  backslashEscapes: boolean
  keepBlankRows: boolean
  maxRecordBytes: number
  maxFields: number
}

/** An empty field takes one byte of a file, but far more of the heap. */
const BYTES_PER_FIELD = 64
const LEAST_MAX_FIELDS = 2 ** 18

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
  const { columns, delimiter, quote = '"', encoding, skipRows, comment } = options
  nameList('columns', columns)
  if (delimiter === quote) invalid('delimiter', 'other than the quote', delimiter)
  if (comment !== undefined && !(typeof comment === 'string' && /^[^\r\n]+$/.test(comment)))
    invalid('comment', "the text that starts a comment line, such as '#'", comment)
  const maxRecordBytes = toBytes('maxRecordBytes', options.maxRecordBytes ?? '16MiB')
  return {
    columns,
    comment,
    header: flag('header', options.header, !columns),
    assumesHeader: options.header === undefined && !columns,
    delimiter: delimiter === undefined ? undefined : character('delimiter', delimiter),
    quote: quote === false ? '' : character('quote', quote),
    encoding: encoding === undefined ? undefined : toEncoding(encoding),
    skipRows: skipRows === undefined ? undefined : count('skipRows', skipRows, 0),
    nullOnEmpty: flag('nullOnEmpty', options.nullOnEmpty),
    ragged: flag('ragged', options.ragged),
    backslashEscapes: flag('backslashEscapes', options.backslashEscapes),
    keepBlankRows: flag('keepBlankRows', options.keepBlankRows),
    maxRecordBytes,
    maxFields: Math.max(LEAST_MAX_FIELDS, Math.floor(maxRecordBytes / BYTES_PER_FIELD)),
  }
}

const ALIASES = {
  size: ['batchSize', 'maxBatchSize', 'chunkSize'],
  header: ['headers', 'hasHeader'],
  delimiter: ['separator', 'sep'],
  quote: ['quoteChar'],
  encoding: ['charset'],
  skipRows: ['skipLines'],
  maxRecordBytes: ['maxRowBytes', 'max_record_size'],
  ragged: ['relax_column_count', 'relaxColumnCount'],
  comment: ['comments', 'commentChar'],
}

const NAMES = [
  ...Object.keys(ALIASES),
  'columns',
  'nullOnEmpty',
  'backslashEscapes',
  'keepBlankRows',
  'onLayout',
]

/** Warns of keys that were plainly meant as options about a file's layout. */
export function warnOfMisnamed(options: object): void {
  checkOptions(options, ALIASES, NAMES)
}

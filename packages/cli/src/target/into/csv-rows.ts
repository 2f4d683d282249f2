import { isAscii, isUtf8 } from 'node:buffer'
import type { Dialect, GuessingDecoder } from '@batch/csv/internal'
import type { Decoder } from '@batch/text/internal'
import type { Flags } from '../../flags/table.js'
import type { CsvLibrary } from '../../input/csv/splitter.js'
import type { Reading } from '../../input/reading.js'
import { BadLine, EXIT, Fatal } from '../../process/exit.js'
import { endingOf, nameLine, type Span } from '../../records/span.js'
import { type Rows, type TableReading, tableFormat } from './rows.js'

type Fields = (string | null)[]

/** With it, ISO-2022-JP writes Japanese in ASCII's bytes. */
const ESCAPE = 0x1b

const bytesIn = ({ buffer, start, next }: Span): Buffer => buffer.subarray(start, next)

export function withCsvRows(csv: CsvLibrary, flags: Flags, reading: Reading): TableReading {
  const rows = new CsvRows(csv, flags, reading)
  const format = tableFormat(rows)
  return {
    ...reading,
    rows,
    format: {
      ...format,
      under(header) {
        rows.takeHeader(header)
        return format
      },
    },
    withLayout: async layout =>
      withCsvRows(
        csv,
        { ...flags, quote: layout.quote, backslashEscapes: layout.backslashEscapes },
        (await reading.withLayout?.(layout)) as Reading,
      ),
  }
}

/** Plain records in UTF-8 go on as they are. Any other is decoded and cut into fields as `readCsv` does it. */
class CsvRows implements Rows {
  readonly #csv: CsvLibrary
  readonly #reading: Reading
  readonly #dialect: Dialect
  #names: readonly string[] | undefined
  /** Whether the header ends in columns with no name, as a spreadsheet leaves them. */
  #hasUnnamed = false
  #decoder: Decoder | GuessingDecoder | undefined
  #doubt: string | undefined

  constructor(csv: CsvLibrary, { columns, quote, backslashEscapes }: Flags, reading: Reading) {
    this.#csv = csv
    this.#reading = reading
    this.#names = columns
    this.#dialect = csv.toDialect({
      header: true,
      quote,
      backslashEscapes,
      nullOnEmpty: true,
      maxRecordBytes: Infinity,
    })
  }

  get delimiter(): string {
    return this.#reading.fieldDelimiter?.() ?? ','
  }

  takeHeader(header: Span): void {
    if (this.#names) return
    const table = new this.#csv.Table({ ...this.#dialect, delimiter: this.delimiter, skipRows: 0 })
    table.push(this.#decode(header), true)
    table.read()
    this.#names = table.names
    this.#hasUnnamed = table.names?.length !== table.width
  }

  names(): readonly string[] | undefined {
    return this.#names
  }

  admit(record: Span): boolean {
    if (!this.#isUtf8(record)) this.#decode(record)
    if (this.#hasUnnamedValue(record))
      throw new BadLine('has a value in a column with no name; see --columns')
    return true
  }

  admitAll(span: Span): boolean {
    try {
      return this.admit(span)
    } catch {
      return false
    }
  }

  csvOf(span: Span): Buffer | undefined {
    if (!span.plain || this.#hasUnnamed || !this.#isUtf8(span)) return undefined
    if (endingOf(span) === '\n') return bytesIn(span)
    return Buffer.from(bytesIn(span).toString('latin1').replace(/\r\n/g, '\n'), 'latin1')
  }

  rowsOf(span: Span): Fields[] {
    // The splitter has let only short rows through, and long ones that end in empty fields.
    const width = this.#names?.length ?? this.#reading.fieldCount?.()
    return this.#cut(span).map(fields =>
      !width || fields.length === width
        ? fields
        : Array.from({ length: width }, (_, at) => fields[at] ?? null),
    )
  }

  #hasUnnamedValue(span: Span): boolean {
    if (!this.#hasUnnamed) return false
    return this.#cut(span).some(fields => fields.slice(this.#names?.length).some(field => field?.trim()))
  }

  #cut(span: Span): Fields[] {
    const tokens = this.#csv.tokenizerFor(this.delimiter, this.#dialect, span.number)
    tokens.push(this.#isUtf8(span) ? bytesIn(span).toString() : this.#decode(span))
    const rows: Fields[] = []
    while (tokens.read()) rows.push(tokens.fields.slice(0, tokens.width))
    if (rows.length === span.count) return rows
    throw new Fatal(EXIT.io, `${nameLine(span)} is cut otherwise once it is decoded; save the input as UTF-8`)
  }

  /** Whether the bytes are their text in UTF-8, as far as that is known without decoding them. */
  #isUtf8(span: Span): boolean {
    const bytes = bytesIn(span)
    const encoding =
      this.#reading.fieldEncoding?.() ?? (this.#decoder as GuessingDecoder | undefined)?.encoding
    return encoding === 'utf-8' ? isUtf8(bytes) : !encoding && isAscii(bytes) && !bytes.includes(ESCAPE)
  }

  /** A record that does not fit a known encoding is bad. One that does not fit a guess puts all the others in doubt. */
  #decode(span: Span): string {
    this.#decoder ??= this.#reading.newDecoder?.(doubt => (this.#doubt = doubt))
    const decoder = this.#decoder as Decoder | GuessingDecoder
    const text = decoder.decode(bytesIn(span))
    const { fault } = decoder
    if (fault && this.#reading.fieldEncoding?.()) throw new BadLine(fault)
    const doubt = fault ? `${nameLine(span)} ${fault}` : this.#doubt?.replace('is read as', 'looks like')
    if (doubt) throw new Fatal(EXIT.io, `${doubt}; say which it is with --encoding`)
    return text
  }
}

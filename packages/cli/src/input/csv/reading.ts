import type { GuessingDecoder, Table } from '@batch/csv/internal'
import { Decoder, Transcoder } from '@batch/text/internal'
import type { CommandFlags, InputFlags } from '../../flags/table.js'
import { BadLine, usageError } from '../../process/exit.js'
import { say } from '../../process/say.js'
import { type Format, plainFormat } from '../../records/format.js'
import { arrayFormat } from '../../records/json.js'
import { checkKey, chooseKey } from '../../records/key.js'
import { bytesOf, type Span } from '../../records/span.js'
import type { Reading } from '../reading.js'
import { CopyNote, type CsvLibrary, mayRunCopy, RecordSplitter } from './splitter.js'

type Row = Record<string, string | null>

/** `-d` gives one character for each byte, and a character beyond ASCII has several. */
const asText = (given: string | undefined): string | undefined =>
  given && given.length > 1 ? Buffer.from(given, 'latin1').toString() : given

function toDialect(
  csv: CsvLibrary,
  {
    csvDelimiter,
    skipRows,
    encoding,
    maxLine,
    ragged,
    backslashEscapes,
    comment,
    header,
    assumesHeader,
    columns,
    quote,
  }: InputFlags,
): ReturnType<CsvLibrary['toDialect']> {
  try {
    return csv.toDialect({
      delimiter: asText(csvDelimiter),
      quote,
      skipRows,
      encoding,
      ragged,
      backslashEscapes,
      header: assumesHeader ? undefined : header,
      columns,
      comment,
      maxRecordBytes: maxLine,
    })
  } catch (error) {
    throw usageError(`--${(error as Error).message}`)
  }
}

/** Reads records as objects, the header first. Only those who need values pay for decoding. */
function rowReader(
  csv: CsvLibrary,
  fieldDelimiter: () => string | undefined,
  newDecoder: NonNullable<Reading['newDecoder']>,
  { header, columns, quote, backslashEscapes }: InputFlags,
): (line: Span) => Row {
  let decoder: Decoder | GuessingDecoder | undefined
  let table: Table | undefined
  let last: { line: Span; row: Row } | undefined
  return line => {
    if (last?.line === line) return last.row
    decoder ??= newDecoder(doubt => say(`${doubt}; see --encoding`))
    const text = decoder.decode(line.buffer.subarray(line.start, line.end))
    if (decoder.fault) throw new BadLine(`${decoder.fault}; see --encoding`)
    table ??= new csv.Table(
      csv.toDialect({
        delimiter: fieldDelimiter(),
        header,
        columns,
        quote,
        skipRows: 0,
        ragged: true,
        backslashEscapes,
        maxRecordBytes: Infinity,
      }),
    )
    table.push(`${text}\n`, false)
    table.read()
    last = { line, row: table.toRow(table.tokens.fields) as Row }
    return last.row
  }
}

export async function csvReading(
  flags: InputFlags & Partial<CommandFlags> & { into?: string },
  argv: readonly string[],
): Promise<Reading> {
  const csv = await import('@batch/csv/internal')
  const dialect = toDialect(csv, flags)
  const isForCopy = !flags.json && !dialect.backslashEscapes && dialect.quote === '"' && mayRunCopy(argv)
  const transcoder = new Transcoder({ unmarked: dialect.encoding ?? 'guess' })
  const encoding = (): string | undefined => (transcoder.encoding ? 'utf-8' : dialect.encoding)
  const splitter = new RecordSplitter(csv, dialect, {
    encoding,
    copyNote: isForCopy ? new CopyNote() : undefined,
    partsPlain: !!flags.into && dialect.quote === '"',
  })
  const fieldDelimiter = (): string | undefined => splitter.table.layout?.delimiter ?? dialect.delimiter
  const detector = new csv.EncodingDetector()
  const newDecoder: Reading['newDecoder'] = onDoubt => {
    const known = encoding()
    return known ? new Decoder(known) : new csv.GuessingDecoder(detector, onDoubt)
  }
  const rowOf = rowReader(csv, fieldDelimiter, newDecoder, flags)
  const { keyField, send, around } = flags
  const shape = { field: send ? [send] : undefined, around }
  const format: Format = flags.json
    ? { ...arrayFormat(argv, line => JSON.stringify(rowOf(line)), shape), omitsHeader: true }
    : plainFormat(argv, '\n')

  function admit(line: Span): boolean {
    if (keyField && !Object.hasOwn(rowOf(line), keyField)) {
      throw new BadLine(`has no column '${keyField}', only ${Object.keys(rowOf(line)).join(', ')}`)
    }
    return format.admit(line)
  }

  async function inspect(spans: readonly Span[]): Promise<void> {
    if (encoding()) return
    const lines = bytesOf(
      spans.filter(span => !span.skipped),
      '\n',
    )
    if (detector.wants(lines)) await detector.inspect(Buffer.concat(lines))
  }

  return {
    inspect: flags.json || flags.into || keyField ? inspect : undefined,
    transcoder,
    splitter,
    fieldDelimiter,
    fieldEncoding: encoding,
    fieldCount: () => splitter.table.width,
    newDecoder,
    withLayout: ({ delimiter: csvDelimiter, encoding = flags.encoding, quote, backslashEscapes }) =>
      csvReading({ ...flags, csvDelimiter, encoding, quote, backslashEscapes }, argv),
    format: { ...format, admit, admitAll: () => !flags.json && !keyField },
    keyOf: keyField ? line => checkKey(rowOf(line)[keyField] ?? '') : chooseKey(flags),
  }
}

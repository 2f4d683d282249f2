import { BYTES, DamagedText, Decoder, NotText, Transcoder, WholeLines } from '@batch/text/internal'
import { EncodingDetector } from './encoding/detector.js'
import { GuessingDecoder } from './encoding/guessing-decoder.js'
import { Lookahead } from './encoding/lookahead.js'
import { CsvError, seeOption } from './errors.js'
import { DamagedGzip } from './gunzip.js'
import type { Dialect, ReadCsvOptions } from './options.js'
import { type CsvSource, chunksOf, destroy } from './source.js'
import type { Table } from './table.js'

function withLine(error: unknown, line: number): unknown {
  if (error instanceof NotText)
    return new CsvError(line, `holds NUL bytes or other codes that CSV lacks: the input is ${error.kind}`, '')
  if (error instanceof DamagedText)
    return new CsvError(line, 'or one soon after it is damaged UTF-16', 'encoding')
  if (error instanceof DamagedGzip)
    return new CsvError(
      line,
      `is as far as the gzip data can be read: it is cut short or damaged (${error.message})`,
      '',
    )
  return error
}

/** Feeds a source's text to the table, and yields whenever that may have records to read. */
async function* scan(source: CsvSource, dialect: Dialect, table: Table): AsyncGenerator<void> {
  const chunks = new Lookahead(chunksOf(source), () => destroy(source))
  const transcoder = new Transcoder({ unmarked: dialect.encoding ?? 'guess' })
  const lines = new WholeLines(BYTES, { loneCr: true })
  const detector = new EncodingDetector()
  let decoder = dialect.encoding
    ? new Decoder(dialect.encoding)
    : new GuessingDecoder(detector, doubt => process.emitWarning(`CSV ${doubt}; see the encoding option`))

  /** Gives the lines back, as a copy if the source has been asked for more and may have used its buffer again. */
  async function inspected(runs: Uint8Array[]): Promise<Uint8Array[]> {
    if (decoder.encoding === 'utf-8' || dialect.encoding || !detector.wants(runs)) return runs
    const copy = BYTES.join(runs)
    await detector.inspect(copy, async length => BYTES.join([lines.unfinished, await chunks.peek(length)]))
    return [copy]
  }

  function* pass(runs: Uint8Array[], last: boolean): Generator<void> {
    for (const bytes of runs) {
      const text = decoder.decode(bytes)
      table.encoding = transcoder.encoding ?? decoder.encoding ?? 'utf-8'
      table.push(text, last && !decoder.fault)
      yield
      if (decoder.fault) yield* fail(new CsvError(table.comingLine, decoder.fault, 'encoding'))
    }
  }

  /** The rows before a fault come out first, also those that were held back to find the layout. */
  function* fail(error: unknown): Generator<void> {
    if (table.settle()) yield
    throw error
  }

  try {
    for await (const chunk of chunks) {
      const bytes = transcoder.push(chunk.bytes)
      // Strings are decoded already and a mark is sure, whatever the option says.
      if (chunk.isText || transcoder.encoding) decoder = new Decoder('utf-8')
      yield* pass(await inspected(lines.push(bytes)), false)
      if (lines.waiting > dialect.maxRecordBytes + 1) yield* fail(table.tooLong(table.comingLine))
    }
    const held = transcoder.settle()
    if (transcoder.encoding) decoder = new Decoder('utf-8')
    yield* pass(await inspected(lines.push(held)), false)
    yield* pass(await inspected([BYTES.join([lines.end(), transcoder.end()])]), true)
  } catch (error) {
    if (error instanceof CsvError) throw error
    yield* fail(withLine(error, table.comingLine))
  }
}

/** Scans, and calls `onLayout` with the layout before the first record and at each change of encoding. */
export async function* scanTable(
  source: CsvSource,
  dialect: Dialect,
  table: Table,
  onLayout: ReadCsvOptions['onLayout'],
): AsyncGenerator<void> {
  table.onDoubt = (line, reason, option) =>
    process.emitWarning(`CSV line ${line} ${reason}${seeOption(option) || '; read each file by itself'}`)
  let reportedEncoding: string | undefined
  for await (const _ of scan(source, dialect, table)) {
    const { layout, encoding } = table
    if (onLayout && layout && encoding !== reportedEncoding) {
      reportedEncoding = encoding
      const { delimiter, headerLine, skipped } = layout
      await onLayout({ encoding, delimiter, headerLine, skipped })
    }
    yield
  }
}

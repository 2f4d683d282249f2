import { BYTES, DamagedText, Decoder, NotText, Transcoder, WholeLines } from '@batch/text/internal'
import { CsvError } from './errors.js'
import { DamagedGzip } from './gunzip.js'
import type { Dialect, ReadCsvOptions } from './options.js'
import { type CsvSource, chunksOf } from './source.js'
import type { Table } from './table.js'

function placed(error: unknown, line: number): unknown {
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
  const transcoder = new Transcoder({ unmarked: dialect.encoding ?? 'guess' })
  const lines = new WholeLines(BYTES, { loneCr: true })
  let decoder: Decoder | undefined

  /** Strings are decoded already, whatever the option says. */
  function onText(): void {
    if (decoder?.encoding !== 'utf-8') decoder = new Decoder('utf-8')
  }

  function* pass(runs: Uint8Array[], last: boolean): Generator<void> {
    for (const bytes of runs) {
      decoder ??= new Decoder(transcoder.encoding ? 'utf-8' : dialect.encoding)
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
    for await (const chunk of chunksOf(source, onText)) {
      yield* pass(lines.push(transcoder.push(chunk)), false)
      if (lines.waiting > dialect.maxRecordBytes + 1) yield* fail(table.tooLong(table.comingLine))
    }
    yield* pass(lines.push(transcoder.settle()), false)
    yield* pass([Buffer.concat([lines.end(), transcoder.end()])], true)
  } catch (error) {
    if (error instanceof CsvError) throw error
    yield* fail(placed(error, table.comingLine))
  }
}

/** Scans, and tells `onLayout` of the layout before the first record and of each change of encoding. */
export async function* scanAndTell(
  source: CsvSource,
  dialect: Dialect,
  table: Table,
  onLayout: ReadCsvOptions['onLayout'],
): AsyncGenerator<void> {
  let toldEncoding: string | undefined
  for await (const _ of scan(source, dialect, table)) {
    const { layout, encoding } = table
    if (onLayout && layout && encoding !== toldEncoding) {
      toldEncoding = encoding
      const { delimiter, headerLine, skipped } = layout
      await onLayout({ encoding, delimiter, headerLine, skipped })
    }
    yield
  }
}

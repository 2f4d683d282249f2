// A block is one record of the spool, and needs no other to be understood. The reference of @batch/spool describes its bytes.
import type { Entry } from '@batch/spool/internal'
import type { InputFlags } from '../../flags/table.js'
import { countOf, countWithin, endingOf, type InputFile, type Span, slice } from '../../records/span.js'
import { withoutAdvice } from '../csv/splitter.js'
import type { CsvLayout, Reading } from '../reading.js'

const NEWLINE = 10
/** The bytes of each number in the table of ends. */
const WORD = 4

/** A span, less its bytes. */
type SpanEntry = [firstLine: number, lastLine: number, records: number, ending: number, fault?: string]

/** What all the blocks of one run have in common. */
export interface RunInfo {
  /** When the run began. */
  run: string
  cut: RecordSyntax
  /** Where the run has several: the file of this block. */
  file?: InputFile | undefined
}

/** Parts the spans into groups of at most `size` bytes. A larger record is a group of its own. */
export function* groupsOf(spans: readonly Span[], size: number): Generator<Span[]> {
  let group: Span[] = []
  let room = size
  for (const span of spans) {
    for (let at = 0; at < span.count; ) {
      const count = countWithin(slice(span, at), room) || (group.length ? 0 : 1)
      if (count) {
        const part = slice(span, at, at + count)
        group.push(part)
        room -= part.next - part.start
        at += count
      }
      if (at === span.count) break
      yield group
      group = []
      room = size
    }
  }
  if (group.length) yield group
}

/** `runInfo` is a `RunInfo` as JSON. */
export function toBlock(runInfo: string, spans: readonly Span[]): Buffer {
  const entries = spans.map(
    ({ number, last, count, end, next, fault }): SpanEntry =>
      fault ? [number, last, count, next - end, fault] : [number, last, count, next - end],
  )
  const head = `${runInfo}\n${JSON.stringify(entries)}\n`
  let table = Buffer.byteLength(head)
  const body = table + countOf(spans) * WORD
  const block = Buffer.allocUnsafe(spans.reduce((sum, { start, next }) => sum + next - start, body))
  const view = new DataView(block.buffer, block.byteOffset, block.length)
  block.write(head)
  let filled = 0
  for (const { buffer, start, next, nexts, count } of spans) {
    for (let at = 0; at < count; at++, table += WORD)
      view.setUint32(table, filled + (nexts ? (nexts[at] as number) : next) - start, true)
    filled += buffer.copy(block, body + filled, start, next)
  }
  return block
}

/** Waiting records that one run has stored. */
export interface StoredRecords {
  syntax: RecordSyntax
  /** When that run began, unless it is this one. */
  run: string | undefined
  file: InputFile | undefined
  spans: Span[]
}

/** `ownRun` is when this run began. */
export function fromBlocks(blocks: readonly Entry[], ownRun: string): StoredRecords[] {
  const byRun: StoredRecords[] = []
  let lastRunInfo: string | undefined
  for (const block of blocks) {
    const runInfo = block.payload.toString('utf8', 0, block.payload.indexOf(NEWLINE))
    if (runInfo !== lastRunInfo) {
      const { run, cut, file }: RunInfo = JSON.parse(runInfo)
      byRun.push({ syntax: cut, run: run === ownRun ? undefined : run, file, spans: [] })
      lastRunInfo = runInfo
    }
    const stored = byRun.at(-1) as StoredRecords
    stored.spans.push(...spansOf(block, stored))
  }
  return byRun
}

/** The records of a block that the entry says are waiting. */
function spansOf({ payload, skip, first, count }: Entry, { run, file }: StoredRecords): Span[] {
  const from = payload.indexOf(NEWLINE) + 1
  const table = payload.indexOf(NEWLINE, from) + 1
  const entries: SpanEntry[] = JSON.parse(payload.toString('utf8', from, table))
  const ends = new Uint32Array(entries.reduce((sum, entry) => sum + entry[2], 0))
  const body = table + ends.length * WORD
  const view = new DataView(payload.buffer, payload.byteOffset + table)
  for (let at = 0; at < ends.length; at++) ends[at] = body + view.getUint32(at * WORD, true)

  const spans: Span[] = []
  let at = 0
  for (const [number, last, records, ending, fault] of entries) {
    const next = ends[at + records - 1] as number
    const whole: Span = {
      buffer: payload,
      start: at ? (ends[at - 1] as number) : body,
      end: next - ending,
      next,
      number,
      last,
      count: records,
      nexts: records > 1 ? ends.subarray(at, at + records) : undefined,
      place: first - skip + at,
      run,
      file,
      // No flag can change what an earlier run has made of a record.
      fault: run && fault ? withoutAdvice(fault) : fault,
    }
    const [start, stop] = [Math.max(skip - at, 0), Math.min(skip + count - at, records)]
    if (start < stop) spans.push(slice(whole, start, stop))
    at += records
  }
  return spans
}

/** How an input was cut into records. This is stored, and its texts have one character for each byte. */
export interface RecordSyntax {
  delimiter: string
  recordLines: number
  /** The source of the pattern, as plain text. */
  recordStart?: string | undefined
  /** Its text, and the line end after that. */
  header?: [text: string, ending: string] | undefined
  csv?: CsvLayout | undefined
}

export function syntaxOf(flags: InputFlags, reading: Reading, header: Span | undefined): RecordSyntax {
  const { delimiter, recordLines = 1, recordStart, csv, quote, backslashEscapes } = flags
  return {
    delimiter,
    recordLines,
    recordStart: recordStart?.source,
    header: header && [header.buffer.toString('latin1', header.start, header.end), endingOf(header)],
    csv: csv
      ? {
          delimiter: reading.fieldDelimiter?.(),
          encoding: reading.fieldEncoding?.(),
          quote,
          backslashEscapes,
        }
      : undefined,
  }
}

export function headerOf({ header }: RecordSyntax, run: string | undefined): Span | undefined {
  if (!header) return undefined
  const buffer = Buffer.from(header.join(''), 'latin1')
  return { buffer, start: 0, end: header[0].length, next: buffer.length, number: 1, last: 1, count: 1, run }
}

/** The flags that say what a record is, as one would type them. Runs that agree on these can share a spool. */
export function syntaxFlags(syntax: RecordSyntax | InputFlags): string {
  const { delimiter, recordLines = 1, recordStart, header, csv } = syntax
  if (csv) return header ? '--csv' : '--csv --no-header'
  const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`
  const words = [
    delimiter === '\0' ? '-0' : delimiter !== '\n' && `-d '${delimiter.replace(/[^ -~]|['\\]/g, hex)}'`,
    recordLines > 1 && `--record-lines ${recordLines}`,
    recordStart && `--record-start '${typeof recordStart === 'string' ? recordStart : recordStart.source}'`,
    header && '--header',
  ]
  return (
    words.filter(Boolean).join(' ') || 'none of -0, -d, --record-lines, --record-start, --header and --csv'
  )
}

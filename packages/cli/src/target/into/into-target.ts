import { readFileSync } from 'node:fs'
import { type CsvShape, mapColumns, type OpenTable, openTable } from '@batch/connect/internal'
import type { BatchContext } from '@batch/core'
import { withoutMark } from '@batch/core/internal'
import type { Flags } from '../../flags/table.js'
import { ExactlyOnce } from '../../input/exactly-once.js'
import type { Reading } from '../../input/reading.js'
import { EXIT, Fatal, ioError, usageError } from '../../process/exit.js'
import { counted, oneLine, say } from '../../process/say.js'
import type { Invocation } from '../../records/format.js'
import { countOf, nameLines, type Span } from '../../records/span.js'
import { Printer } from '../printer.js'
import type { Target } from '../target.js'
import { withCsvRows } from './csv-rows.js'
import { badRow, blameless, inOurWords, isMissingTable, sayWarnings } from './errors.js'
import { withJsonRows } from './json-rows.js'
import { type Rows, type TableReading, toBlock } from './rows.js'

/** Core's default for `maxConcurrency`. */
const MOST_CONNECTIONS = 32

/** The target for `--into`, and the reading that it needs. It connects only once the job runs. */
export async function openInto(
  flags: Flags,
  given: Reading,
): Promise<[Reading, Target, ExactlyOnce | undefined]> {
  const reading = flags.csv
    ? withCsvRows(await import('@batch/csv/internal'), flags, given)
    : withJsonRows(given, flags.delimiter)
  const once = flags.exactlyOnce ? await ExactlyOnce.open(flags) : undefined
  return [reading, new IntoTarget(flags, await open(flags), reading.rows, once), once]
}

function readUrl(given: string): string {
  if (!given.startsWith('@')) return given
  try {
    return withoutMark(readFileSync(given.slice(1), 'utf8')).trim()
  } catch (error) {
    throw ioError('read the file that --into names', error)
  }
}

async function open(flags: Flags): Promise<OpenTable> {
  const { into = '', table = '', concurrency, maxConcurrency = MOST_CONNECTIONS, create, dryRun } = flags
  const { onConflict, dateOrder, decimalComma, nullText, allowRounding } = flags
  const url = readUrl(into)
  const options = { onConflict, dateOrder, decimalComma, nullText, strict: !allowRounding }
  const connections = concurrency === 'auto' ? maxConcurrency : concurrency
  try {
    return await openTable(url, table, { ...options, connections, create: create && !dryRun })
  } catch (error) {
    if (error instanceof TypeError) throw usageError(`--into: ${error.message}`)
    const advice = create ? 'a dry run does not make it' : '--create makes it'
    throw new Fatal(EXIT.io, inOurWords(error) + (Object(error).option === 'create' ? `; ${advice}` : ''))
  }
}

/** Stores each batch in one transaction. */
class IntoTarget implements Target {
  readonly #flags: Flags
  readonly #table: OpenTable
  readonly #once: ExactlyOnce | undefined
  readonly #printer = new Printer()
  readonly #restoreWarnings = sayWarnings()
  #rows: Rows
  #shape: CsvShape | undefined

  constructor(flags: Flags, table: OpenTable, rows: Rows, once: ExactlyOnce | undefined) {
    this.#once = once
    this.#flags = flags
    this.#table = table
    this.#rows = rows
  }

  begin(_firstIndex: number, _header: Span | undefined, reading: Reading): void {
    this.#rows = (reading as TableReading).rows
  }

  async check(first: Span | undefined): Promise<void> {
    const { loader } = this.#table
    const rows = this.#rows
    try {
      const given = rows.names(first)
      const stored = await this.#describe(given)
      const names = given ?? (first ? this.#inTableOrder(first, stored) : [])
      const columns = rows.delimiter
        ? mapColumns(names, stored, loader.target)
        : this.#checkKeys(names, stored)
      if (rows.delimiter && names.length && !columns.some(Boolean))
        throw usageError('--columns leaves out every column')
      const found = new Map(stored.map(column => [column, column]))
      rows.mapKeys?.(key => {
        const column = found.get(key) ?? mapColumns([key], stored, loader.target)[0] ?? key
        found.set(key, column)
        return column
      })
      this.#shape = rows.delimiter ? { columns, delimiter: rows.delimiter } : undefined
      await this.#once?.begin(loader, reason => badRow(new Error(reason)).message)
      if (this.#flags.dryRun) await this.#print(1, describeMapping(names, columns, stored))
    } catch (error) {
      throw blameless(error, loader)
    }
  }

  async send(_: Invocation, lines: readonly Span[], { index, signal, fail }: BatchContext): Promise<void> {
    const { dryRun, verbose, maxFailures = Infinity } = this.#flags
    const { loader } = this.#table
    if (dryRun || verbose) {
      const rows = counted(countOf(lines), 'row', 'rows')
      await this.#print(dryRun ? 1 : 2, [`${loader.target.sql}  # ${nameLines(lines)}, ${rows}`])
      if (dryRun) return
    }
    try {
      const blocks = lines.map(span => toBlock(this.#rows, span))
      const batch = { blocks, shape: this.#shape, mostBadRows: maxFailures, signal }
      const bad = await (this.#once?.store(batch, lines, index) ?? loader.store(batch))
      for (const [position, error] of bad) fail(position, badRow(error))
    } catch (error) {
      if (signal.aborted) throw blameless(signal.reason, loader)
      const isBadRow = Object(error).name === 'RowError' || loader.faultOf(error) === 'data'
      throw isBadRow ? badRow(error) : blameless(error, loader)
    }
  }

  statusOf(): null {
    return null
  }

  finish(_index: number, acknowledge: () => unknown): unknown {
    return acknowledge()
  }

  close(): Promise<void> {
    return this.#table.close().finally(this.#restoreWarnings)
  }

  /** The table's columns. With `--create`, a missing table is first made of these names. */
  async #describe(names: readonly string[] = []): Promise<readonly string[]> {
    const { create, dryRun, onConflict = 'error' } = this.#flags
    const { loader } = this.#table
    const wanted = names.filter(Boolean)
    try {
      return (await loader.describe()).columns
    } catch (error) {
      if (!isMissingTable(error)) throw error
      const advice = create ? 'the input names no column to make it of' : '--create makes one of text columns'
      if (!create || !wanted.length)
        throw new Fatal(EXIT.io, `there is no table ${loader.target.sql}; ${advice}`)
    }
    if (onConflict !== 'error')
      throw new Fatal(
        EXIT.io,
        `--on-conflict ${onConflict} needs a key, and --create would make ${loader.target.sql} with none; make the table first`,
      )
    if (!dryRun) {
      await this.#once?.forgetDropped(loader)
      await this.#table.create(wanted)
    }
    say(`${dryRun ? 'would make' : 'made'} the table ${loader.target.sql}, of text columns`)
    return dryRun ? wanted : (await loader.describe()).columns
  }

  /**
   * Checks the first JSON record like a header. A run on a log or a spool may begin at any record, and would stop
   * at the same one each time, so there an unknown key only makes a bad row.
   */
  #checkKeys(keys: readonly string[], stored: readonly string[]): CsvShape['columns'] {
    const { follow, spool, dryRun } = this.#flags
    if ((follow || spool) && !dryRun) return []
    try {
      return mapColumns(keys, stored, this.#table.loader.target)
    } catch (error) {
      // The advice is for CSV alone.
      throw new Fatal(EXIT.io, inOurWords(error).replace('; --columns gives other names', ''))
    }
  }

  /** Fields with no names stand for all the table's columns. */
  #inTableOrder(first: Span, stored: readonly string[]): readonly string[] {
    const { length } = this.#rows.rowsOf(first)[0] as unknown[]
    if (length === stored.length) return stored
    const table = `${this.#table.loader.target.sql} has ${counted(stored.length, 'column', 'columns')}`
    throw new Fatal(
      EXIT.io,
      `the input has ${counted(length, 'field', 'fields')}, and ${table} (${stored.join(', ')}); name the fields with --columns`,
    )
  }

  #print(fd: 1 | 2, lines: readonly string[]): Promise<void> {
    const text = lines.map(line => Buffer.from(`${line}\n`))
    return this.#printer.print(fd === 1 ? [text, []] : [[], text])
  }
}

function describeMapping(
  names: readonly string[],
  columns: CsvShape['columns'],
  stored: readonly string[],
): string[] {
  return [
    ...names.map((name, at) => `${name || `(field ${at + 1})`} -> ${columns[at] ?? '(left out)'}`),
    ...stored.filter(column => !columns.includes(column)).map(column => `(default) -> ${column}`),
  ].map(oneLine)
}

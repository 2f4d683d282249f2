import { checkOptions, flag, invalid, nameList, toError } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import { type Callback, Writer } from '@batch/writer/internal'
import { RowError, unknownColumn } from '../errors.js'
import { byFault } from '../faults.js'
import { PayloadDispatcher, payloadOf, type SinkOptions, unwrapCallbacks } from '../payload.js'
import type { Row } from '../reading.js'
import { checkRow } from '../row-checks.js'
import { MOST_COLUMNS, MOST_ROWS } from './limits.js'
import { type Destination, Output } from './output.js'
import { rowWriter } from './row-xml.js'

export interface XlsxWriterOptions<T> extends SinkOptions<T> {
  /** The sheet's name. Default `'Sheet1'`. */
  sheet?: string | undefined
  /** The keys that a row may have, in their order. With it, a row may also be an array. Default: the first row's. */
  columns?: readonly string[] | undefined
  /** Whether the first row names the columns. Default true. */
  header?: boolean | undefined
}

const ALIASES = { sheet: ['sheetName', 'worksheet'], header: ['headers'], columns: ['fields'] }

const SHEET_NAME = /^(?!')[^\p{Cc}[\]:*?/\\]{1,31}(?<!')$/u

/** Turns batches into the XML of a sheet's rows. A batch that it throws on leaves no trace. */
class Sheet {
  readonly #header: boolean
  readonly #named: boolean
  #columns: readonly string[] | undefined
  #count = 0

  constructor(columns: readonly string[] | undefined, header: boolean) {
    this.#columns = columns
    this.#named = !!columns
    this.#header = header
  }

  add(items: readonly unknown[]): string {
    const columns = this.#columns ?? Object.keys(Object(items[0]))
    if (columns.length > MOST_COLUMNS)
      throw new RowError(`A sheet holds at most ${MOST_COLUMNS} columns, not ${columns.length}`)
    const writer = rowWriter(columns)
    const known = new Set(columns)
    let count = this.#count
    let xml = !count && this.#header && columns.length ? writer.header : ''
    if (xml) count++
    for (const item of items) xml += writer.row(this.#valuesOf(item, columns, known), ++count)
    if (count > MOST_ROWS)
      throw new RangeError(`A sheet holds at most ${MOST_ROWS} rows, its header included`)
    this.#columns = columns
    this.#count = count
    return xml
  }

  #valuesOf(item: unknown, columns: readonly string[], known: Set<string>): readonly unknown[] {
    checkRow(item, this.#named ? columns : undefined)
    if (Array.isArray(item)) return item
    const row = item as Row
    for (const key in row)
      if (!known.has(key) && row[key] !== undefined) throw unknownColumn(key, 'the sheet', columns)
    return columns.map(name => (Object.hasOwn(row, name) ? row[name] : undefined))
  }
}

class XlsxWriter<T> extends Writer<T> {
  readonly #sheet: Sheet
  readonly #output: Output
  readonly #onDelivered: XlsxWriterOptions<T>['onDelivered']
  /** For `onDelivered`, since no row is safe until the workbook is whole. */
  readonly #written: T[][] = []
  #whole = false

  constructor(destination: Destination, options: XlsxWriterOptions<T>) {
    const write = (items: T[]): Promise<void> => this.#output.write(this.#sheet.add(items.map(payloadOf)))
    const [handler, guarded] = byFault(write, unwrapCallbacks(options), () => 'lasting', { atOnce: 1 })
    checkOptions(options, ALIASES)
    const { sheet = 'Sheet1', columns } = options
    if (typeof sheet !== 'string' || sheet.length > 31 || !SHEET_NAME.test(sheet)) {
      invalid('sheet', '1 to 31 characters, none of []:*?/\\ and no quote at either end', sheet)
    }
    nameList('columns', columns)
    const header = flag('header', options.header, true)
    // A write that has timed out is still on its way, so another try would add its rows twice.
    const once = {
      ...guarded,
      retry: 0,
      onDelivered: options.onDelivered && ((items: T[]) => this.#written.push(items)),
    }
    super(once, setup => new PayloadDispatcher(handler, once, setup))
    this.#onDelivered = options.onDelivered
    this.#sheet = new Sheet(columns, header)
    this.#output = new Output(destination, sheet)
  }

  protected override get hasUnsavedItems(): boolean {
    return this.stats.delivered > 0 || super.hasUnsavedItems
  }

  override _final(done: Callback): void {
    super._final(() =>
      this.#end().then(
        () => done(),
        error => done(toError(error)),
      ),
    )
  }

  override _destroy(error: Error | null, done: Callback): void {
    // One turn later, since an aborted signal destroys the stream while it is being constructed.
    const discarded = Promise.resolve().then(() => (this.#whole ? undefined : this.#output.discard(error)))
    super._destroy(error, failure =>
      discarded.then(
        () => done(failure),
        late => done(failure ?? late),
      ),
    )
  }

  async #end(): Promise<void> {
    await this.#output.write(this.#sheet.add([]))
    await this.#output.end()
    this.#whole = true
    for (const items of this.#written.splice(0)) await this.#onDelivered?.(items)
  }
}

/** A Writable of rows that makes a workbook of one sheet. The workbook is whole only once the stream has finished. */
export function xlsxWriter<T = Row>(
  destination: Destination,
  options: XlsxWriterOptions<T> = {},
): BatchWriter<T> {
  const isPath = typeof destination === 'string' || destination instanceof URL
  if (!isPath && typeof destination?.write !== 'function')
    invalid('destination', 'a path or a Writable', destination)
  return new XlsxWriter(destination, options)
}

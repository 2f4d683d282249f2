import { callbacks, flag, isPromise, pullBatches, toRules } from '@batch/core/internal'
import { CsvError } from './errors.js'
import {
  type CsvDetail,
  type Dialect,
  type DialectOptions,
  type ReadCsvOptions,
  toDialect,
} from './options.js'
import { scan } from './scan.js'
import { type CsvSource, checkSource } from './source.js'
import { Table } from './table.js'

/** Batches of rows. It can be read once; the methods are short ways to read it all. */
export interface CsvReader<Row> extends AsyncIterable<Row[]> {
  toArray(): Promise<Row[]>
  count(): Promise<number>
  reduce<Total>(reducer: (total: Total, row: Row, index: number) => Total, initial: Total): Promise<Total>
  /** One total for each batch. `index` counts through the whole file. */
  reduceBatches<Total>(
    reducer: (total: Total, row: Row, index: number) => Total,
    initial: () => Total,
  ): AsyncIterable<Total>
}

type Field<Nulls> = Nulls extends true ? string | null : string
type Data<Header, Columns, Nulls> = Columns extends readonly string[]
  ? Record<Columns[number], Field<Nulls>>
  : Header extends false
    ? Field<Nulls>[]
    : Record<string, Field<Nulls>>
type Item<Header, Columns, Nulls, Detail> = Detail extends true
  ? CsvDetail<Data<Header, Columns, Nulls>>
  : Data<Header, Columns, Nulls>

/** Most rows that are made before they are asked for. */
const MOST_AHEAD = 1000

/** Yields the rows in runs. Those before an error or a wait come out before it. */
async function* rowsOf(
  source: CsvSource,
  dialect: Dialect,
  options: ReadCsvOptions<unknown>,
  most: number,
): AsyncGenerator<unknown[]> {
  const { detail, map, onBadRow } = options
  const table = new Table(dialect)

  /** Adds rows until it has enough or must wait. False once the text is used up. */
  function fill(rows: unknown[]): boolean | PromiseLike<unknown> {
    const { tokens } = table
    while (rows.length < most) {
      const kind = table.read()
      if (kind === 'row') {
        const data = table.toRow(tokens.fields)
        const item = detail ? { line: tokens.line, raw: tokens.raw, data } : data
        const row = map ? map(item) : item
        if (map && isPromise(row)) return row
        if (row !== null && row !== undefined) rows.push(row)
      } else if (kind === 'bad') {
        if (!onBadRow) throw new CsvError(tokens.line, table.reason, 'onBadRow')
        const told = onBadRow({ line: tokens.line, raw: tokens.raw, reason: table.reason })
        if (isPromise(told)) return told.then(() => undefined)
      } else if (!kind) return false
    }
    return true
  }

  for await (const _ of scan(source, dialect, table)) {
    for (let more: ReturnType<typeof fill> = true; more; ) {
      const rows: unknown[] = []
      try {
        more = fill(rows)
        // It may reject while the consumer has the rows before it.
        if (more !== true && more && rows.length) more.then(undefined, () => {})
      } finally {
        if (rows.length) yield rows
      }
      const row = typeof more === 'boolean' ? undefined : await more
      if (row !== null && row !== undefined) yield [row]
    }
  }
}

/** Reads CSV as batches of rows: objects by default, whose values are strings. */
export function readCsv<
  const Columns extends readonly string[] | undefined = undefined,
  Header extends boolean = true,
  Nulls extends boolean = false,
  Detail extends boolean = false,
  Row = Item<Header, Columns, Nulls, Detail>,
>(
  source: CsvSource,
  options?: Omit<
    ReadCsvOptions<Item<Header, Columns, Nulls, Detail>, Row>,
    'columns' | 'header' | 'nullOnEmpty' | 'detail'
  > & {
    columns?: Columns
    header?: Header
    nullOnEmpty?: Nulls
    detail?: Detail
  },
): CsvReader<Row>
export function readCsv(source: CsvSource, given: DialectOptions = {}): CsvReader<unknown> {
  const dialect = toDialect(given)
  const options = given as ReadCsvOptions<unknown>
  const rules = toRules({ ...options, size: options.size ?? 10_000 })
  checkSource(source)
  flag('detail', options.detail)
  callbacks({ map: options.map, onBadRow: options.onBadRow })

  const runs = Object.assign(rowsOf(source, dialect, options, Math.min(rules.size, MOST_AHEAD)), {
    // For a consumer that leaves while a Node stream is silent.
    destroy: () => (source as { destroy?(): void }).destroy?.(),
  })
  const batches = pullBatches(runs, rules, (collector, rows) => {
    for (const row of rows) collector.add(row)
  })
  let begun = false

  const reader: CsvReader<unknown> = {
    [Symbol.asyncIterator]() {
      if (begun) throw new Error('A CSV reader can be read only once; call readCsv again')
      begun = true
      return batches
    },
    async reduce(reducer, initial) {
      let [total, index] = [initial, 0]
      for await (const rows of reader) for (const row of rows) total = reducer(total, row, index++)
      return total
    },
    async *reduceBatches(reducer, initial) {
      let index = 0
      for await (const rows of reader)
        yield rows.reduce<ReturnType<typeof initial>>((total, row) => reducer(total, row, index++), initial())
    },
    async toArray() {
      const all: unknown[] = []
      for await (const rows of reader) for (const row of rows) all.push(row)
      return all
    },
    count: () => reader.reduce(count => count + 1, 0),
  }
  return reader
}

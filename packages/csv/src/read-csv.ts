import { callbacks, checkLimits, checkOptions, flag, pullBatches } from '@batch/core/internal'
import {
  type CsvDetail,
  type DialectOptions,
  type ReadCsvOptions,
  toDialect,
  warnOfMisnamed,
} from './options.js'
import { rowsOf } from './rows.js'
import { type CsvSource, checkSource, destroy } from './source.js'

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

const ROW_ALIASES = { map: ['transform'], onBadRow: ['onError', 'onFailure'] }
const ROW_NAMES = [...Object.keys(ROW_ALIASES), 'detail']

/** Reads CSV with MySQL's escapes as batches of rows, whose values are strings or null. */
export function readCsv<
  const Columns extends readonly string[] | undefined = undefined,
  Header extends boolean = true,
  Detail extends boolean = false,
  Row = Item<Header, Columns, true, Detail>,
>(
  source: CsvSource,
  options: Omit<ReadCsvOptions<Item<Header, Columns, true, Detail>, Row>, 'columns' | 'header' | 'detail'> & {
    backslashEscapes: true
    columns?: Columns
    header?: Header
    detail?: Detail
  },
): CsvReader<Row>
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
  warnOfMisnamed(options)
  checkOptions(options, ROW_ALIASES, ROW_NAMES)
  const rules = checkLimits({ ...options, size: options.size ?? 10_000 })
  checkSource(source)
  flag('detail', options.detail)
  callbacks({ map: options.map, onBadRow: options.onBadRow, onLayout: options.onLayout })

  const runs = Object.assign(rowsOf(source, dialect, options, Math.min(rules.size, MOST_AHEAD)), {
    destroy: () => destroy(source),
  })
  const batches = pullBatches(runs, rules, (ready, rows) => {
    for (const row of rows) ready.add(row)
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

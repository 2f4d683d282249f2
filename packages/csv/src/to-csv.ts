import { array, checkLimits, checkOptions, flag, interruptible, pullBatches } from '@batch/core/internal'
import { RowWriter, type ToCsvOptions } from './row-writer.js'

export type { ToCsvOptions }

type Source<T> = Iterable<T> | AsyncIterable<T>

const ALIASES = {
  columns: ['fields'],
  header: ['headers'],
  delimiter: ['separator', 'sep'],
  newline: ['eol', 'rowDelimiter', 'record_delimiter'],
  bom: ['withBOM', 'writeBOM'],
  escapeFormulas: ['escapeFormulae'],
  quoteAll: ['quoted', 'quotes', 'alwaysQuote', 'quoteColumns', 'forceQuotes'],
}

const NAMES = [...Object.keys(ALIASES), 'mapCell', 'flatten']

/** Turns objects or arrays into CSV text, in chunks. With `flatten`, the source gives arrays of rows. */
export function toCsv<Row extends object>(
  source: Source<readonly Row[]>,
  options: ToCsvOptions<Row> & { flatten: true },
): AsyncIterable<string>
export function toCsv<Row extends object>(
  source: Source<Row>,
  options?: ToCsvOptions<Row> & { flatten?: false },
): AsyncIterable<string>
export function toCsv(
  source: Source<unknown>,
  options: ToCsvOptions<never> & { flatten?: boolean } = {},
): AsyncIterable<string> {
  checkOptions(options, ALIASES, NAMES)
  const writer = new RowWriter(options)
  const flatten = flag('flatten', options.flatten)
  // A row that the source follows with a pause goes out at once.
  const batches = pullBatches<unknown, string>(
    source,
    checkLimits({ size: 500, every: 0 }),
    (ready, value) => {
      for (const row of flatten ? array('With flatten, each chunk', value) : [value])
        ready.add(writer.write(row))
    },
  )

  async function* text(): AsyncGenerator<string, void, undefined> {
    for await (const lines of batches) yield lines.join('')
    const rest = writer.end()
    if (rest) yield rest
  }
  // Its own loop closes `batches` too, and hears what that throws.
  return interruptible(text(), () => batches.return().catch(() => {}))
}

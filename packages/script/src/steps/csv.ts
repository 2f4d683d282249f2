import { type BadRow, type CsvLayout, readCsv } from '@batch/csv'
import { RowWriter, readKey, seeOption, titleNote } from '@batch/csv/internal'
import { type Flow, flow } from '@batch/flow'
import { boolean, character, characterOrNone, list, optional, text, whole } from '../params.js'
import { report } from '../run.js'
import { Path } from '../values/path.js'
import { type Step, step } from './step.js'

export const fromCsv: Step = step(
  'Reads CSV',
  {
    header: optional(boolean),
    column: list(text, 0),
    delimiter: optional(character),
    quote: optional(characterOrNone),
    encoding: optional(text),
    skipRows: optional(whole(0)),
    nullOnEmpty: optional(boolean),
    ragged: optional(boolean),
    backslashEscapes: optional(boolean),
    comment: optional(text),
    keepBlankRows: optional(boolean),
  },
  ({ column, ...dialect }, { label }) => {
    // With `every: 0`, a batch holds what is ready and waits for nothing more.
    const options = { ...dialect, size: 1000, every: 0, columns: column.length ? column : undefined }
    readCsv([], options)
    return (items, scope) => {
      let told = false
      function onLayout({ skipped, headerLine }: CsvLayout): void {
        if (!skipped.length || dialect.skipRows !== undefined || told) return
        told = true
        console.error('%s %s', label, titleNote(skipped, headerLine, 'skipRows'))
      }
      function onBadRow({ line, raw, reason, option }: BadRow): unknown {
        const error = new Error(`Line ${line}: ${reason}${seeOption(option)}`)
        return report(scope, [{ item: raw, error, step: label }])
      }
      return items.through(chunks =>
        flow(readCsv(chunks as Flow<Uint8Array>, { ...options, onBadRow, onLayout })).unbatch(),
      )
    }
  },
)

/** A column may have any name, such as `Price [EUR]`, which is no path. */
function pathOf(name: string): Path | undefined {
  try {
    return new Path(name)
  } catch {
    return undefined
  }
}

export const toCsv: Step = step(
  'Writes CSV',
  {
    header: optional(boolean),
    column: list(text, 0),
    delimiter: optional(character),
    bom: optional(boolean),
    escapeFormulas: optional(boolean),
    quoteAll: optional(boolean),
  },
  ({ column, ...rest }) => {
    const paths = new Map(column.map(name => [name, pathOf(name)]))
    function read(row: object, name: string): unknown {
      const value = readKey(row, name)
      return value === undefined ? paths.get(name)?.get(row) : value
    }
    const start = (): RowWriter =>
      new RowWriter({ ...rest, columns: column.length ? column : undefined }, read)
    // This checks the options before any input is read.
    start()

    return items =>
      items
        .accumulate<RowWriter, string>({
          start,
          add(writer, row, emit) {
            emit(writer.write(row))
            return writer
          },
          end(writer, emit) {
            const rest = writer.end()
            if (rest) emit(rest)
          },
        })
        .batch({ size: 500, every: 0 })
        .map(lines => lines.join(''))
  },
)

import { RowWriter, readKey } from '@batch/csv/internal'
import { boolean, character, list, optional, text } from '../params.js'
import { Path } from '../values/path.js'
import { type Step, step } from './step.js'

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

import { type BadRow, readCsv } from '@batch/csv'
import { type Flow, flow } from '@batch/flow'
import { boolean, character, characterOrNone, list, optional, text, whole } from '../params.js'
import { report } from '../run.js'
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
  },
  ({ column, ...dialect }, { label }) => {
    // With `every: 0`, a batch holds what is ready and waits for nothing more.
    const options = { ...dialect, size: 1000, every: 0, columns: column.length ? column : undefined }
    readCsv([], options)
    return (items, scope) => {
      const onBadRow = ({ line, raw, reason }: BadRow): unknown =>
        report(scope, [{ item: raw, error: new Error(`Line ${line}: ${reason}`), step: label }])
      return items.through(chunks =>
        flow(readCsv(chunks as Flow<Uint8Array>, { ...options, onBadRow })).unbatch(),
      )
    }
  },
)

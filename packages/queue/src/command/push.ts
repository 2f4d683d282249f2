import {
  chooseReading,
  EXIT,
  endingOf,
  Fatal,
  type JobFlags,
  recordsOf,
  runJob,
  type Span,
  say,
  type Target,
  validateJob,
} from '@batch/cli/internal'
import { type LineLayout, toStored } from '../job.js'
import { toItem } from './lines.js'
import type { Session } from './session.js'

export async function push(given: JobFlags, { store, producer }: Session): Promise<number> {
  const flags = validateJob(given)
  const reading = await chooseReading(flags, [])
  // Even with no input yet, an unreachable Redis should show at once.
  await store.counts()
  producer.onFull = () => {
    producer.onFull = undefined
    say(`'${store.name}' is full; waiting for workers (see --max-depth)`)
  }

  let csvEnding: string | undefined
  const item = (record: Span): string | Buffer => toItem(record, csvEnding)
  const layout: LineLayout = { delimiter: flags.delimiter }
  const target: Target = {
    begin(_firstIndex, header) {
      if (!header) return
      if (flags.csv) csvEnding = endingOf(header)
      layout.header = item(header)
      if (flags.csv)
        layout.csv = {
          delimiter: reading.fieldDelimiter?.(),
          ...(flags.quote !== undefined && { quote: flags.quote }),
          ...(flags.encoding && { encoding: flags.encoding }),
          ...(flags.backslashEscapes && { backslashEscapes: true }),
        }
    },
    async send(_invocation, spans, context) {
      await producer
        .add({ ...toStored(spans.flatMap(recordsOf).map(item), context), lines: layout }, context)
        .catch(error => {
          throw context.signal.aborted ? error : new Fatal(EXIT.io, error.message)
        })
    },
    finish: (_index, acknowledge) => acknowledge(),
    close() {},
  }
  return runJob(flags, reading, target)
}

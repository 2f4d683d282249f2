import { join } from 'node:path'
import type { JobFlags } from '../../flags/table.js'
import { ofInput, recordsOf, type Span } from '../../records/span.js'
import { Input } from '../input.js'
import type { Reading } from '../reading.js'

/** What a run adds to its spool. */
export interface SpoolInput {
  readonly spans: AsyncIterable<Span[]>
  /** Told of the spans as they come, once they are copied. Their lines before `firstUnstored` are safe in the spool. */
  storing(spans: readonly Span[], firstUnstored: Promise<number>): void
  /** Reads no more. */
  stop(): void
  /** Where some of the input may be unread, and cannot be read again: the last line that was. */
  readonly unreadAfter?: string | undefined
  /** Nothing more will be stored. */
  finish?(): Promise<void>
  close?(): void
}

/** Stdin or files. */
export function plainInput(flags: JobFlags, reading: Reading): SpoolInput {
  const input = new Input(flags, reading)
  return {
    spans: input,
    storing: spans => reading.splitter.release(spans),
    stop: () => input.close(),
    get unreadAfter() {
      return !input.ended && input.bytes ? `line ${input.count}${ofInput(input)}` : undefined
    },
  }
}

/** A log, whose place is kept in the spool's folder, and moves past lines only once those are stored. */
export async function followedInput(path: string, folder: string, flags: JobFlags): Promise<SpoolInput> {
  const { FollowedLog } = await import('../follow/followed-log.js')
  const log = await FollowedLog.open(path, join(folder, 'place'), flags)
  let isAllStored = Promise.resolve(true)
  const passStored = (spans: readonly Span[], firstUnstored: number): boolean => {
    const isAll = firstUnstored === Infinity
    const stored = isAll ? spans : spans.flatMap(recordsOf).filter(({ number }) => number < firstUnstored)
    for (const span of stored) log.track(span, 'finished')
    log.release(spans)
    return isAll
  }
  return {
    spans: log,
    storing(spans, firstUnstored) {
      isAllStored = isAllStored.then(async isAll => isAll && passStored(spans, await firstUnstored))
    },
    stop: () => log.stop(),
    finish: () => isAllStored.then(() => log.finish()),
    close: () => log.close(),
  }
}

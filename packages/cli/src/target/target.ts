import type { BatchContext } from '@batch/core'
import type { Reading } from '../input/reading.js'
import type { Invocation } from '../records/format.js'
import type { Span } from '../records/span.js'
import type { Output } from './output.js'

/** Whatever takes a batch: a command, a URL, a table, or the queue. */
export interface Target {
  /** Whether a batch's index may name something, so that tuning should not cut the batch. Default false. */
  readonly keepsWhole?: boolean
  /** Where it gives what delivered records have yielded. The job sees that written, and closes it. */
  readonly output?: Output | undefined
  /** Told before the first batch, and again where the header changes. */
  begin?(firstIndex: number, header: Span | undefined, reading: Reading): void
  /**
   * Throws if it could take no record at all. It is awaited after each `begin`, before any record is sent or failed, and
   * also where none comes. It is retried and waited out like a batch.
   */
  check?(first: Span | undefined): Promise<void>
  send(invocation: Invocation, lines: readonly Span[], context: BatchContext): Promise<void>
  /** For the log: how the batch's last attempt has ended, where that is no exit status. */
  statusOf?(index: number): number | null
  /** The batch has had its last attempt. Awaits `acknowledge` once nothing of it is left to do, perhaps after resolving. */
  finish(index: number, acknowledge: () => unknown): unknown
  close(): unknown
}

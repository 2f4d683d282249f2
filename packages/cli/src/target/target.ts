import type { BatchContext } from '@batch/core'
import type { Invocation } from '../records/format.js'
import type { Span } from '../records/span.js'

/** Whatever takes a batch: a command, a URL, or the queue. */
export interface Target {
  /** Whether a batch's index may name something, so that tuning should not cut the batch. Default false. */
  readonly keepsWhole?: boolean
  /** Told before the first batch, and again where the header changes. */
  begin?(firstIndex: number, header: Span | undefined): void
  send(invocation: Invocation, lines: readonly Span[], context: BatchContext): Promise<void>
  /** For the log: how the batch's last attempt has ended, where that is no exit status. */
  statusOf?(index: number): number | null
  /** The batch has had its last attempt. Awaits `acknowledge` once nothing of it is left to do, perhaps after resolving. */
  finish(index: number, acknowledge: () => unknown): unknown
  close(): unknown
}

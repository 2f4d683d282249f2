import type { Stats } from '@batch/core'
import type { InputFile, Span } from '../records/span.js'
import type { Reading } from './reading.js'

/** A batch. Its index is known by the time that it is acknowledged. */
export interface BatchId {
  readonly index: number
}

/** Where a span has gone: into a batch, or nowhere. Then it is `unfinished` if it has failed and is not saved. */
export type Destination = BatchId | 'finished' | 'unfinished'

/** What has become of a batch. */
export interface BatchResult {
  batch: BatchId
  sent: readonly Span[]
  /** What is neither delivered nor saved in the `--failed` file. */
  unfinished: readonly Span[]
}

export type OriginEvent =
  /** `isLast` says that nothing comes after these spans. */
  | { kind: 'records'; spans: readonly Span[]; isLast: boolean }
  /** The records that follow are read in another way, and share no batch with those before. */
  | { kind: 'section'; reading: Reading; header: Span | undefined }
  /** Nothing more can come until the open batches have gone. */
  | { kind: 'full' }

export interface OriginStatus {
  /** How much of the input is finished, and how much was at the start, from 0 to 1. Where its size is known. */
  share?: { now: number; before: number }
  /** The last line read, where the input may go on after it. */
  unreadAfter?: { line: number; file: InputFile | undefined } | undefined
  /** Where it keeps what is not sent: how many lines that is. */
  waiting?: number
}

/** Where a job's records come from, and what remembers which of them are finished. */
export interface Origin {
  /** How its records are read. Without it, a section comes before the first. */
  readonly reading?: Reading
  /** The index of the first batch. Default 0. */
  readonly firstIndex?: number | undefined
  read(): AsyncIterable<OriginEvent>
  /** The same records, cut where what an earlier run has finished begins and ends. It may know only after the target's check. */
  sort?(spans: readonly Span[]): readonly Span[]
  /** How many of the next span's first records an earlier run has finished. */
  countFinished?(span: Span): number
  /** Told of every span, in input order, once it is dealt with. */
  track(span: Span, destination: Destination): void
  /** Told once nothing of a batch is left to do. What it returns is awaited. */
  acknowledge(result: BatchResult): unknown
  /** The job has stopped, so `read` must end. */
  halt(): void
  /** A signal has come, so nothing more is read. Says what should become of the records on their way. */
  interrupt(): 'send what was read' | 'stop'
  /** The last batch has ended. Saves what the next run must know. */
  finish(): Promise<void>
  status(stats: Stats): OriginStatus
  /** Adds its own words to the report, and may change the exit code. */
  conclude?(exitCode: number): number
  close(): unknown
}

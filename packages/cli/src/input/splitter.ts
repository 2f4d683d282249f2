import type { Span } from './span.js'

/** Finds where the records end. A header is always a span of its own. */
export interface Splitter {
  /** The lines that are in a span so far. */
  readonly count: number
  /** Whether it holds bytes that are in no span yet. */
  readonly hasRest: boolean
  /** Adds the records that this chunk finishes to `spans`. If it throws, the ones before the fault are there. */
  push(chunk: Uint8Array, spans: Span[]): void
  /** Adds a last record that has no delimiter. */
  end(spans: Span[]): void
  /** No more comes, though the input has not ended. Adds any whole records that it has held back. */
  settle?(spans: Span[]): void
  /** Told of spans whose bytes nobody will look at again. */
  release(spans: readonly Span[]): void
}

import type { Handler } from '@batch/core'
import type { BatchWriter, WriterOptions } from '@batch/writer'
import { Writer } from '@batch/writer/internal'
import { CallSink } from './call-sink.js'
import { Calls, type RequestOptions } from './calls.js'

export interface RequestStreamOptions<T> extends WriterOptions<T>, RequestOptions<T> {}

/** A `batchWriter` with `dedupe`, and ten requests at once by default. Results are dropped. */
export function requestWriter<T>(handler: Handler<T>, options: RequestStreamOptions<T> = {}): BatchWriter<T> {
  return new Writer(options, onStop => new CallSink(new Calls(handler, options, { noResults: true, onStop })))
}

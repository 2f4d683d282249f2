import type { Stats } from '@batch/core'
import type { Sink } from '@batch/writer/internal'
import { Call, type Calls, withEquals } from './calls.js'
import { itemsOf } from './translate.js'

function ignore(): void {}

/** Lets a stream write into `Calls`. By itself it waits for no results. */
export class CallSink<T, R> implements Sink<T> {
  protected readonly calls: Calls<T, R>

  constructor(calls: Calls<T, R>) {
    this.calls = calls
  }

  stats(): Stats {
    return this.calls.dispatcher.stats()
  }

  unsent(): T[] {
    return itemsOf(withEquals(this.calls.dispatcher.unsent()))
  }

  hasRoom(): boolean {
    return this.calls.dispatcher.hasRoom()
  }

  whenRoom(): Promise<void> {
    return this.calls.dispatcher.whenRoom()
  }

  add(item: T): void {
    this.calls.add(unawaited(item))
  }

  refuse(item: T, error: unknown): Promise<void> {
    return this.calls.dispatcher.refuse(unawaited(item), error)
  }

  flush(reason: 'end'): Promise<void> {
    return this.calls.dispatcher.flush(reason)
  }

  stop(cause: unknown): void {
    this.calls.dispatcher.stop(cause)
  }
}

function unawaited<T, R>(item: T): Call<T, R> {
  return new Call(item, ignore, ignore)
}

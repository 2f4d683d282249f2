import type { Stats } from '@batch/core'
import type { Adjustment, Controls } from '@batch/core/internal'
import { itemsOf } from '@batch/core/internal'
import type { Sink } from '@batch/writer/internal'
import { Call, type Calls, withEquals } from './calls.js'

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

  failItem(item: T, error: unknown): Promise<void> {
    return this.calls.dispatcher.failItem(unawaited(item), error)
  }

  flush(reason: 'flush' | 'end'): Promise<void> {
    return this.calls.dispatcher.flush(reason)
  }

  get tuning(): Controls<T>['tuning'] {
    return this.calls.dispatcher.tuning
  }

  pause(): void {
    this.calls.dispatcher.pause()
  }

  resume(): void {
    this.calls.dispatcher.resume()
  }

  adjust(settings: Adjustment<T>): void {
    // The dispatcher unwraps the calls before it asks a rate for their cost.
    this.calls.dispatcher.adjust(settings as Adjustment<unknown>)
  }

  stop(cause: unknown): void {
    this.calls.dispatcher.stop(cause)
  }
}

function unawaited<T, R>(item: T): Call<T, R> {
  return new Call(item, ignore, ignore)
}

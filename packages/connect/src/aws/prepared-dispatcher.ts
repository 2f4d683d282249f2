import type { Handler } from '@batch/core'
import type { DispatcherSetup } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { runAsBatch } from '../faults.js'
import { PayloadDispatcher } from '../payload.js'
import { faultOf } from './faults.js'

export type Prepare = (signal: AbortSignal) => Promise<void>

/** Lets no item in until `prepare` has found out what the limits need to know. If it cannot, the work stops. */
export class PreparedDispatcher<T> extends PayloadDispatcher<T> {
  readonly #prepare: Prepare
  readonly #options: WriterOptions<T>
  readonly #stopping = new AbortController()
  #preparing: Promise<void> | undefined
  #isPrepared = false

  constructor(prepare: Prepare, handler: Handler<T>, options: WriterOptions<T>, setup: DispatcherSetup<T>) {
    super(handler, options, setup)
    this.#prepare = prepare
    this.#options = options
  }

  override hasRoom(): boolean {
    return super.hasRoom() && this.#isPrepared
  }

  override whenRoom(): Promise<void> {
    if (this.#isPrepared) return super.whenRoom()
    this.#preparing ??= this.#runPrepare()
    return this.#preparing.then(() => super.whenRoom())
  }

  override stop(cause: unknown): void {
    super.stop(cause)
    this.#stopping.abort(cause)
  }

  async #runPrepare(): Promise<void> {
    // The writer's own `when` knows only the errors of its batches.
    const retry = { ...Object(this.#options.retry), when: undefined }
    try {
      await runAsBatch(this.#prepare, { ...this.#options, retry, signal: this.#stopping.signal }, faultOf)
      this.#isPrepared = true
    } catch (error) {
      this.stop(error)
    }
  }
}

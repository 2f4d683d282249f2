import { Batcher, type Handler } from '@batch/core'
import { Dispatcher, type DispatcherSetup } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { faultOf } from './faults.js'

export type Prepare = (signal: AbortSignal) => Promise<void>

/** Lets no item in until `prepare` has found out what the limits need to know. If it cannot, the work stops. */
export class PreparedDispatcher<T> extends Dispatcher<T> {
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

  /** As a batch of one, so that it has the retries and the timeout of any other request. */
  async #runPrepare(): Promise<void> {
    const { retry, timeout } = this.#options
    const when = (error: unknown): boolean =>
      Object(error).name === 'TimeoutError' || faultOf(error) === 'passing'
    const once = new Batcher<string>((_, { signal }) => this.#prepare(signal), {
      retry: { ...Object(retry), when },
      timeout,
      signal: this.#stopping.signal,
    })
    try {
      await once.add('prepare')
      await once.close()
      this.#isPrepared = true
    } catch (error) {
      this.stop(Object(error).cause ?? error)
    }
  }
}

import { say } from '../../report/say.js'

/** Under `--size auto`, timeouts make core cut batches. A command that names files by `BATCH_INDEX` must hear of it. */
export class PartsNote {
  /** For each batch on its way, the line that its first attempt began with. */
  readonly #firstLines = new Map<number, number | undefined>()
  #state: 'no timeout yet' | 'watching' | 'said' = 'no timeout yet'

  starting(index: number, firstLine: number | undefined): void {
    if (!this.#firstLines.has(index)) this.#firstLines.set(index, firstLine)
    if (this.#state !== 'watching' || this.#firstLines.get(index) === firstLine) return
    this.#state = 'said'
    say(
      'after timeouts, batches go in parts; these share a BATCH_INDEX, and BATCH_FIRST_LINE tells them apart',
    )
  }

  timedOut(): void {
    if (this.#state === 'no timeout yet') this.#state = 'watching'
  }

  settled(index: number): void {
    this.#firstLines.delete(index)
  }
}

import type { Sink } from './capture.js'
import type { HeldOutput } from './held-output.js'

/** Prints a command's output as it comes, but never part of a line. */
export class WholeLines implements Sink {
  readonly #unfinished: HeldOutput
  readonly #print: (chunks: Iterable<Buffer>) => Promise<void>

  /** `unfinished` holds the line that has no end yet, for its owner to print when the command is done. */
  constructor(unfinished: HeldOutput, print: (chunks: Iterable<Buffer>) => Promise<void>) {
    this.#unfinished = unfinished
    this.#print = print
  }

  async push(chunk: Buffer): Promise<void> {
    const end = chunk.lastIndexOf('\n') + 1
    if (end) {
      this.#unfinished.push(chunk.subarray(0, end))
      await this.#print(this.#unfinished.drain())
    }
    if (end < chunk.length) this.#unfinished.push(chunk.subarray(end))
  }
}

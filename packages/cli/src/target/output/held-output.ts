import { closeSync, readSync } from 'node:fs'
import { writeAll } from '../../report/write-all.js'
import { type Scratch, scratchError } from '../scratch.js'

const MOST_IN_MEMORY = 256 * 1024

/** Output that waits for its turn to be printed: the last of it in memory, the rest in a temporary file. */
export class HeldOutput {
  readonly #scratch: Scratch
  #chunks: Buffer[] = []
  #inMemory = 0
  #inFile = 0
  #fd: number | undefined

  constructor(scratch: Scratch) {
    this.#scratch = scratch
  }

  push(chunk: Buffer): void {
    this.#chunks.push(chunk)
    this.#inMemory += chunk.length
    if (this.#inMemory <= MOST_IN_MEMORY) return
    try {
      this.#fd ??= this.#scratch.openUnnamed([])
      this.#inFile += writeAll(this.#fd, this.#chunks, this.#inFile)
    } catch (error) {
      throw scratchError(error)
    }
    this.#chunks = []
    this.#inMemory = 0
  }

  /** Gives the content, and is then empty. A chunk is good until the next is asked for. */
  *drain(): Generator<Buffer> {
    if (this.#fd !== undefined) {
      const buffer = Buffer.allocUnsafe(MOST_IN_MEMORY)
      try {
        for (let read = readSync(this.#fd, buffer); read; read = readSync(this.#fd, buffer)) {
          yield buffer.subarray(0, read)
        }
      } finally {
        closeSync(this.#fd)
        this.#fd = undefined
        this.#inFile = 0
      }
    }
    const rest = Buffer.concat(this.#chunks.splice(0))
    this.#inMemory = 0
    if (rest.length) yield rest
  }
}

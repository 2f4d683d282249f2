import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Duplex } from 'node:stream'
import { messageOf } from '@batch/core/internal'
import { RequestError, tooLarge } from './admit.js'

type Done = (error?: Error | null) => void

const PIECE = 64 * 1024
/** As much as the default cap on a body. Beyond it, a client that does not read is made to wait again. */
const MOST_WAITING = 100 * 2 ** 20

/** Bytes that wait in a file with no name, so that nothing is left of it however the process ends. */
class DiskBuffer {
  readonly #file: number
  #written = 0
  #read = 0

  constructor() {
    const path = join(tmpdir(), `batch-script-${randomUUID()}`)
    this.#file = openSync(path, 'ax+', 0o600)
    unlinkSync(path)
  }

  get isEmpty(): boolean {
    return this.#read === this.#written
  }

  get isFull(): boolean {
    return this.#written - this.#read > MOST_WAITING
  }

  add(chunk: Buffer): void {
    writeFileSync(this.#file, chunk)
    this.#written += chunk.length
  }

  take(): Buffer {
    const piece = Buffer.allocUnsafe(Math.min(PIECE, this.#written - this.#read))
    const length = readSync(this.#file, piece, 0, piece.length, this.#read)
    this.#read += length
    return piece.subarray(0, length)
  }

  close(): void {
    closeSync(this.#file)
  }
}

/**
 * A request's body, as a stream of its own, since a run that ends early destroys its source, and the request is the
 * connection. It takes bytes only as fast as they are read, until it is told to read ahead.
 */
export class Body extends Duplex {
  readonly #maxSize: number
  #size = 0
  #diskBuffer: DiskBuffer | undefined
  /** Lets the next chunk in. */
  #resume: Done | undefined
  #isReaderWaiting = false
  #isWhole = false

  constructor(maxSize: number) {
    super()
    this.#maxSize = maxSize
  }

  /** From now on, takes what the client sends at once. One that reads only after it has sent all would wait for good. */
  readAhead(): void {
    if (this.#diskBuffer || this.#isWhole || this.destroyed) return
    this.#onDisk(() => {
      this.#diskBuffer = new DiskBuffer()
    })
    this.#acceptNext()
  }

  override _write(chunk: Buffer, _encoding: string, done: Done): void {
    this.#size += chunk.length
    this.#resume = done
    if (this.#size > this.#maxSize) this.destroy(tooLarge(this.#maxSize))
    else if (this.#diskBuffer) {
      this.#onDisk(() => this.#diskBuffer?.add(chunk))
      if (this.#isReaderWaiting) this._read()
      this.#acceptNext()
    } else if (this.push(chunk)) this.#acceptNext()
  }

  override _final(done: Done): void {
    this.#isWhole = true
    if (!this.#diskBuffer || this.#diskBuffer.isEmpty) this.push(null)
    done()
  }

  override _read(): void {
    const diskBuffer = this.#diskBuffer
    this.#isReaderWaiting = false
    if (diskBuffer && !diskBuffer.isEmpty) this.#onDisk(() => this.push(diskBuffer.take()))
    else if (this.#isWhole) this.push(null)
    else this.#isReaderWaiting = true
    this.#acceptNext()
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#diskBuffer?.close()
    this.#diskBuffer = undefined
    done(error)
  }

  #acceptNext(): void {
    if (this.#diskBuffer?.isFull) return
    const resume = this.#resume
    this.#resume = undefined
    resume?.()
  }

  #onDisk(work: () => void): void {
    try {
      work()
    } catch (error) {
      this.destroy(new RequestError(507, `The body cannot wait on disk: ${messageOf(error)}`))
    }
  }
}

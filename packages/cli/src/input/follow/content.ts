import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs'
import { sayOnce } from '../../process/say.js'

export const CHUNK: number = 256 * 1024

/** An open file of a log, plain or gzipped. It stays the same file whatever is renamed or removed. */
export class Content {
  readonly path: string
  /** As it was opened. */
  readonly stats: Stats
  readonly isPacked: boolean

  readonly #fd: number
  #buffer = Buffer.alloc(0)
  #isClosed = false
  #lastSize = 0
  /** Of a packed file: the bytes that were unpacked last, where they begin, and those to come. */
  #unpacked: { bytes: Buffer; start: number; rest: AsyncGenerator<Uint8Array> } | undefined

  constructor(path: string) {
    this.path = path
    this.isPacked = path.endsWith('.gz')
    this.#fd = openSync(path, 'r')
    this.stats = fstatSync(this.#fd)
  }

  get size(): number {
    return this.#isClosed ? this.#lastSize : fstatSync(this.#fd).size
  }

  get modified(): number {
    return fstatSync(this.#fd).mtimeMs
  }

  is({ dev, ino }: Stats): boolean {
    return dev === this.stats.dev && ino === this.stats.ino
  }

  /** Fewer bytes come only at the end. They are good until the next call. */
  async read(position: number, length: number): Promise<Buffer> {
    return this.isPacked ? this.#readPacked(position, length) : this.#readPlain(position, length)
  }

  close(): void {
    this.#lastSize = this.size
    void this.#unpacked?.rest.return(undefined)
    this.#isClosed = true
    closeSync(this.#fd)
  }

  #readPlain(position: number, length: number): Buffer {
    if (this.#buffer.length < length) this.#buffer = Buffer.allocUnsafe(length)
    return this.#buffer.subarray(0, readSync(this.#fd, this.#buffer, 0, length, position))
  }

  async #readPacked(position: number, length: number): Promise<Buffer> {
    if (!this.#unpacked || position < this.#unpacked.start) {
      void this.#unpacked?.rest.return(undefined)
      this.#unpacked = { bytes: Buffer.alloc(0), start: 0, rest: this.#unpack() }
    }
    const held = this.#unpacked
    for (;;) {
      const passed = Math.min(position - held.start, held.bytes.length)
      held.bytes = held.bytes.subarray(passed)
      held.start += passed
      const next = held.bytes.length < length && (await held.rest.next()).value
      if (!next) return held.bytes.subarray(0, length)
      held.bytes = Buffer.concat([held.bytes, next])
    }
  }

  async *#unpack(): AsyncGenerator<Uint8Array> {
    const { DamagedGzip, gunzipped } = await import('@batch/csv/internal')
    try {
      yield* gunzipped(this.#packedChunks(), CHUNK)
    } catch (error) {
      if (!(error instanceof DamagedGzip)) throw error
      if (!this.#isClosed)
        sayOnce(`${this.path} is damaged (${error.message}), so its last lines may be lost`)
    }
  }

  async *#packedChunks(): AsyncGenerator<Buffer> {
    for (let position = 0; !this.#isClosed; ) {
      const chunk = this.#readPlain(position, CHUNK)
      if (!chunk.length) return
      position += chunk.length
      yield chunk
    }
  }
}

import { promisify } from 'node:util'
import crc32 from 'crc-32'
import type yauzl from 'yauzl'
import { BOMB, MOST_PARTS, overLimit } from './limits.js'
import { openZip } from './open-zip.js'
import type { WorkbookSource } from './source.js'
import { type Visitor, XmlParser } from './xml-parser.js'

export type { WorkbookSource }

function damaged(part: string, cause: Error): Error {
  return new Error(`The workbook is damaged: ${part} cannot be unpacked (${cause.message})`, { cause })
}

/** The zip file that a workbook is, whose parts can be read in any order. */
export class Archive {
  readonly #zip: yauzl.ZipFile
  readonly #entries = new Map<string, yauzl.Entry>()

  private constructor(zip: yauzl.ZipFile) {
    this.#zip = zip
  }

  static async open(source: WorkbookSource): Promise<Archive> {
    const archive = new Archive(await openZip(source))
    try {
      await archive.#list()
    } catch (error) {
      archive.close()
      throw error
    }
    return archive
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase())
  }

  /** In bytes, unpacked. A part that turns out larger than the zip says is damaged. */
  sizeOf(path: string): number {
    return this.#entry(path).uncompressedSize
  }

  /** Parses a part, and yields after each piece of it. */
  async *scan(path: string, visitor: Visitor): AsyncGenerator<void> {
    await this.#verify(path)
    const parser = new XmlParser(path, visitor)
    for await (const bytes of this.#unpack(path)) {
      parser.write(bytes)
      yield
    }
    parser.end()
  }

  async read(path: string, visitor: Visitor): Promise<void> {
    for await (const _ of this.scan(path, visitor));
  }

  close(): void {
    this.#zip.close()
  }

  #list(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#zip.on('end', resolve)
      this.#zip.on('error', error => reject(damaged('its list of parts', error)))
      this.#zip.on('entry', (entry: yauzl.Entry) => {
        const path = entry.fileName.toLowerCase()
        if (!path.startsWith('xl/media/')) this.#entries.set(path, entry)
        if (this.#entries.size > MOST_PARTS) reject(overLimit('The workbook', MOST_PARTS, 'parts'))
        else this.#zip.readEntry()
      })
      this.#zip.readEntry()
    })
  }

  #entry(path: string): yauzl.Entry {
    const entry = this.#entries.get(path.toLowerCase())
    if (!entry) throw new Error(`This is no .xlsx workbook: it has no ${path}`)
    return entry
  }

  /**
   * A checksum is known only at the end of a part, when its rows would be in the caller's database already.
   * So each part is unpacked twice, which costs little beside parsing it.
   */
  async #verify(path: string): Promise<void> {
    const entry = this.#entry(path)
    if (entry.uncompressedSize > Math.max(BOMB.bytes, entry.compressedSize * BOMB.ratio)) {
      const place = `${path}, which unpacks to ${entry.uncompressedSize} bytes,`
      throw overLimit(place, BOMB.ratio, 'times its packed size')
    }
    let checksum = 0
    for await (const bytes of this.#unpack(path)) checksum = crc32.buf(bytes, checksum)
    if (checksum >>> 0 !== entry.crc32)
      throw new Error(`The workbook is damaged: ${path} fails its CRC check`)
  }

  async *#unpack(path: string): AsyncGenerator<Buffer> {
    const open = promisify<yauzl.Entry, NodeJS.ReadableStream>(this.#zip.openReadStream)
    try {
      yield* (await open.call(this.#zip, this.#entry(path))) as AsyncIterable<Buffer>
    } catch (error) {
      throw 'syscall' in (error as Error) ? error : damaged(path, error as Error)
    }
  }
}

import { open } from 'node:fs/promises'
import { Readable } from 'node:stream'
import crc32 from 'crc-32'
import yauzl from 'yauzl'
import { BOMB, MOST_PARTS, overLimit } from './limits.js'
import { type Visitor, XmlParser } from './xml-parser.js'

export type WorkbookSource = string | URL | Uint8Array

function damaged(part: string, cause: Error): Error {
  return new Error(`The workbook is damaged: ${part} cannot be unpacked (${cause.message})`, { cause })
}

/** The zip file that a workbook is, whose parts can be read in any order. */
export class Archive {
  readonly #zip: yauzl.ZipFile
  readonly #entries: Map<string, yauzl.Entry>

  /** Opens a path or bytes as a zip, or says what else it is. */
  static async open(source: WorkbookSource): Promise<Archive> {
    const bytes = await bytesOf(source)
    try {
      const head = await bytes.slice(0, 512)
      const zip = await yauzl
        .fromRandomAccessReaderPromise(new RangeReader(bytes), await zipSize(bytes), { autoClose: false })
        .catch(cause => {
          throw new Error(`This is no .xlsx workbook: ${describe(head)}`, { cause })
        })
      return new Archive(zip, await listParts(zip))
    } catch (error) {
      await bytes.close()
      throw error
    }
  }

  // Private, so that users need no types for yauzl.
  private constructor(zip: yauzl.ZipFile, entries: Map<string, yauzl.Entry>) {
    this.#zip = zip
    this.#entries = entries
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
    try {
      yield* await this.#zip.openReadStreamPromise(this.#entry(path))
    } catch (error) {
      throw 'syscall' in (error as Error) ? error : damaged(path, error as Error)
    }
  }
}

interface Bytes {
  size: number
  slice(start: number, end: number): Promise<Buffer>
  close(): Promise<void>
}

const PIECE = 65_536
/** The record that ends a zip. Its last field is the length of a comment that follows it. */
const END_RECORD = { signature: 'PK\x05\x06', length: 22, longestComment: 65_535 }

async function bytesOf(source: WorkbookSource): Promise<Bytes> {
  if (source instanceof Uint8Array) {
    const buffer = Buffer.from(source.buffer, source.byteOffset, source.length)
    return {
      size: buffer.length,
      slice: async (start, end) => buffer.subarray(start, end),
      close: async () => {},
    }
  }
  const file = await open(source)
  return {
    size: (await file.stat()).size,
    async slice(start, end) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(end - start), 0, end - start, start)
      return buffer.subarray(0, bytesRead)
    },
    close: () => file.close(),
  }
}

class RangeReader extends yauzl.RandomAccessReader {
  readonly #bytes: Bytes

  constructor(bytes: Bytes) {
    super()
    this.#bytes = bytes
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#pieces(start, end), { objectMode: false })
  }

  override close(done: (error: Error | null) => void): void {
    this.#bytes.close().then(() => done(null), done)
  }

  async *#pieces(start: number, end: number): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += PIECE) yield await this.#bytes.slice(at, Math.min(at + PIECE, end))
  }
}

/** The size without what follows the zip, such as the line end that a web server's script adds. */
async function zipSize({ size, slice }: Bytes): Promise<number> {
  const start = Math.max(0, size - END_RECORD.length - END_RECORD.longestComment)
  const tail = await slice(start, size)
  const record = tail.lastIndexOf(END_RECORD.signature)
  const comment = record + END_RECORD.length
  if (record < 0 || comment > tail.length) return size
  return Math.min(size, start + comment + tail.readUInt16LE(comment - 2))
}

/** What a file that is no zip seems to be, by its first bytes. */
function describe(head: Buffer): string {
  const text = head.toString('latin1')
  if (!text) return 'it is empty'
  if (text.startsWith('PK\x03\x04')) return 'it is cut short or damaged'
  if (text.startsWith('\xd0\xcf\x11\xe0'))
    return 'it is an old .xls, or has a password; save it as a plain .xlsx'
  if (text.startsWith('\x1f\x8b')) return 'it is a gzip file; unpack it first'
  if (/^(\xef\xbb\xbf)?\s*</.test(text))
    return 'it is HTML or XML; open it in a spreadsheet and save it as .xlsx'
  const isText = !head.includes(0) || /^(\xff\xfe|\xfe\xff)/.test(text)
  return isText ? 'it seems to be text; for a CSV, use readCsv' : 'it is not a zip file'
}

/** The parts of a zip, pictures aside, by their paths in lower case. */
async function listParts(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  const entries = new Map<string, yauzl.Entry>()
  try {
    for await (const entry of zip.eachEntry()) {
      const path = entry.fileName.toLowerCase()
      if (!path.startsWith('xl/media/')) entries.set(path, entry)
      if (entries.size > MOST_PARTS) break
    }
  } catch (error) {
    throw damaged('its list of parts', error as Error)
  }
  if (entries.size > MOST_PARTS) throw overLimit('The workbook', MOST_PARTS, 'parts')
  return entries
}

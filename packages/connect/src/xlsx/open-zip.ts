import { open } from 'node:fs/promises'
import { Readable } from 'node:stream'
import yauzl from 'yauzl'
import type { WorkbookSource } from './source.js'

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

/** Opens a path or bytes as a zip, or says what else it is. */
export async function openZip(source: WorkbookSource): Promise<yauzl.ZipFile> {
  const bytes = await bytesOf(source)
  try {
    const head = await bytes.slice(0, 512)
    const size = await zipSize(bytes)
    return await new Promise((resolve, reject) => {
      const options = { autoClose: false, lazyEntries: true }
      yauzl.fromRandomAccessReader(new RangeReader(bytes), size, options, (cause, zip) => {
        if (cause) reject(new Error(`This is no .xlsx workbook: ${describe(head)}`, { cause }))
        else resolve(zip)
      })
    })
  } catch (error) {
    await bytes.close()
    throw error
  }
}

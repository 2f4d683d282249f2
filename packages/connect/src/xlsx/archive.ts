import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { SaxesParser } from 'saxes'
import yauzl from 'yauzl'

export type WorkbookSource = string | URL | Uint8Array

export type Attributes = Record<string, string | undefined>

/** Told of the XML of one part. Names come without their namespace prefix. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void
  text?(text: string): void
  close?(name: string): void
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

function openZip(source: WorkbookSource): Promise<yauzl.ZipFile> {
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, zip: yauzl.ZipFile): void => {
      if (!error) resolve(zip)
      else if ('code' in error) reject(error)
      else
        reject(
          new Error('This is no .xlsx workbook; it may be cut short, an .xls, a CSV, or have a password', {
            cause: error,
          }),
        )
    }
    const options = { autoClose: false, lazyEntries: true }
    if (source instanceof Uint8Array)
      yauzl.fromBuffer(Buffer.from(source.buffer, source.byteOffset, source.length), options, done)
    else yauzl.open(source instanceof URL ? fileURLToPath(source) : source, options, done)
  })
}

/** The zip file that a workbook is, whose parts can be read in any order. */
export class Archive {
  readonly #zip: yauzl.ZipFile
  readonly #entries = new Map<string, yauzl.Entry>()

  private constructor(zip: yauzl.ZipFile) {
    this.#zip = zip
  }

  static async open(source: WorkbookSource): Promise<Archive> {
    const zip = await openZip(source)
    const archive = new Archive(zip)
    await new Promise((resolve, reject) => {
      zip.on('end', resolve).on('entry', (entry: yauzl.Entry) => {
        archive.#entries.set(entry.fileName.toLowerCase(), entry)
        zip.readEntry()
      })
      zip.on('error', error => {
        archive.close()
        reject(error)
      })
      zip.readEntry()
    })
    return archive
  }

  /** Parses a part, and yields after each piece of it. */
  async *scan(path: string, { open, text, close }: Visitor): AsyncGenerator<void> {
    const entry = this.#entries.get(path.toLowerCase())
    if (!entry) throw new Error(`This is no .xlsx workbook: it has no ${path}`)
    const parser = new SaxesParser({ fileName: path })
    if (open) parser.on('opentag', tag => open(local(tag.name), tag.attributes as Attributes))
    if (close) parser.on('closetag', tag => close(local(tag.name)))
    if (text) parser.on('text', text)
    if (text) parser.on('cdata', text)

    const stream = await promisify<yauzl.Entry, NodeJS.ReadableStream>(this.#zip.openReadStream).call(
      this.#zip,
      entry,
    )
    const decoder = new TextDecoder('utf-8', { fatal: true })
    for await (const bytes of stream) {
      parser.write(decoder.decode(bytes as Buffer, { stream: true }))
      yield
    }
    parser.close()
  }

  async read(path: string, visitor: Visitor): Promise<void> {
    for await (const _ of this.scan(path, visitor));
  }

  close(): void {
    this.#zip.close()
  }
}

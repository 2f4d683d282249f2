import { randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { PassThrough, type Readable, type Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import yazl from 'yazl'
import { escapeText } from './notation.js'

export type Destination = string | URL | Writable

/** A workbook that is being written. A file appears under its name only when it is whole. */
export class Output {
  readonly #rows = new PassThrough()
  readonly #zipped: Readable
  /** Settles when the destination has everything, or has failed. */
  readonly #written: Promise<void>
  readonly #file: { temporary: string; path: string } | undefined
  readonly #waiting = new Set<(error: unknown) => void>()
  #error: unknown

  constructor(destination: Destination, sheet: string) {
    const target = destination instanceof URL ? fileURLToPath(destination) : destination
    this.#file =
      typeof target === 'string'
        ? { path: target, temporary: `${target}.${randomUUID().slice(0, 8)}.tmp` }
        : undefined

    const zip = new yazl.ZipFile()
    for (const [path, xml] of fixedParts(sheet)) zip.addBuffer(Buffer.from(xml), path)
    zip.addReadStream(this.#rows, SHEET_PATH)
    zip.end()
    this.#zipped = zip.outputStream as Readable
    zip.on('error', error => this.#zipped.destroy(error))
    this.#written = pipeline(
      this.#zipped,
      this.#file ? createWriteStream(this.#file.temporary) : (target as Writable),
    )
    // Whoever writes or ends next hears of it.
    this.#written.catch(error => {
      this.#error = error
      for (const reject of this.#waiting) reject(error)
    })
    this.#rows.write(SHEET_START)
  }

  /** Resolves when there is room for more. */
  write(xml: string): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#error) throw this.#error
      this.#waiting.add(reject)
      this.#rows.write(xml, () => {
        this.#waiting.delete(reject)
        resolve()
      })
    })
  }

  async end(): Promise<void> {
    this.#rows.end(SHEET_END)
    await this.#written
    if (this.#file) await rename(this.#file.temporary, this.#file.path)
  }

  async discard(error: Error | null): Promise<void> {
    this.#zipped.destroy(error ?? undefined)
    await this.#written.catch(() => {})
    if (this.#file) await rm(this.#file.temporary, { force: true })
  }
}

const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml'
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

/** Positions in `cellXfs` below. */
export const STYLE = { day: 1, time: 2, header: 3, quoted: 4 } as const
const STYLES = `<styleSheet ${MAIN}>
<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5">${[
  'numFmtId="0" fontId="0"',
  'numFmtId="164" fontId="0" applyNumberFormat="1"',
  'numFmtId="165" fontId="0" applyNumberFormat="1"',
  'numFmtId="0" fontId="1" applyFont="1" quotePrefix="1"',
  'numFmtId="0" fontId="0" quotePrefix="1"',
]
  .map(format => `<xf ${format} fillId="0" borderId="0" xfId="0"/>`)
  .join('')}</cellXfs>
</styleSheet>`

function relations(targets: Record<string, string>): string {
  const each = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`
}

const SHEET_PATH = 'xl/worksheets/sheet1.xml'
/** Columns are wide enough for a date with its time, which Excel would otherwise show as ####. */
const SHEET_START: string = `${DECLARATION}<worksheet ${MAIN}><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>`
const SHEET_END = '</sheetData></worksheet>'

/** Every file of a workbook but its one sheet. */
function fixedParts(sheet: string): [path: string, xml: string][] {
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/>
<Override PartName="/${SHEET_PATH}" ContentType="${TYPE}.worksheet+xml"/>
</Types>`,
    '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': relations({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="${escapeText(sheet)}" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/styles.xml': STYLES,
  }
  return Object.entries(parts).map(([path, xml]) => [path, DECLARATION + xml])
}

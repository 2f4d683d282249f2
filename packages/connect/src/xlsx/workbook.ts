import { posix } from 'node:path'
import type { Archive } from './archive.js'
import { unescapeText } from './notation.js'

/** What a cell's format makes of its number. */
export type Format = 'date' | 'time' | 'number'

export interface Workbook {
  sheet: { name: string; path: string }
  stringsPath: string | undefined
  /** By style number. */
  formats: Format[]
  since: 1900 | 1904
}

interface Relation {
  id: string | undefined
  type: string
  path: string
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const { dir, base } = posix.parse(part)
  const found: Relation[] = []
  await archive.read(posix.join(dir, '_rels', `${base}.rels`), {
    open(_, { Id, Type, Target }) {
      if (Type && Target)
        found.push({ id: Id, type: posix.basename(Type), path: posix.resolve('/', dir, Target).slice(1) })
    },
  })
  return found
}

function builtInFormat(id: number): Format {
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'time'
  // From 27 on, they are those of East Asian versions.
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number'
}

function customFormat(code: string): Format {
  // A unit in brackets counts elapsed time.
  if (/\[(h+|m+|s+)\]/i.test(code)) return 'number'
  const tokens = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '')
  if (/[dy]/i.test(tokens)) return 'date'
  return /[hs]/i.test(tokens) ? 'time' : /m/i.test(tokens) ? 'date' : 'number'
}

async function readFormats(archive: Archive, path: string): Promise<Format[]> {
  const custom = new Map<number, Format>()
  const formats: Format[] = []
  let list = ''
  await archive.read(path, {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId ?? 0)
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name
      else if (name === 'numFmt' && list === 'numFmts') custom.set(id, customFormat(formatCode))
      else if (name === 'xf' && list === 'cellXfs') formats.push(custom.get(id) ?? builtInFormat(id))
    },
  })
  return formats
}

/** Finds the sheet of this name, or the first visible one, and what is needed to read it. */
export async function readWorkbook(archive: Archive, wanted: string | undefined): Promise<Workbook> {
  const main =
    (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml'
  if (!main.endsWith('.xml')) throw new Error(`This is no .xlsx workbook: its main part is ${main}`)
  const relations = await relationsOf(archive, main)
  const pathOf = (type: string): string | undefined => relations.find(each => each.type === type)?.path

  const sheets: { name: string; path: string; hidden: boolean }[] = []
  let since: Workbook['since'] = 1900
  await archive.read(main, {
    open(tag, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes
      if (date1904 === '1' || date1904 === 'true') since = 1904
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const relation = relations.find(each => each.id === id && each.type === 'worksheet')
      if (tag === 'sheet' && relation)
        sheets.push({ name: unescapeText(name), path: relation.path, hidden: state !== 'visible' })
    },
  })
  const sheet = sheets.find(({ name, hidden }) => (wanted === undefined ? !hidden : name === wanted))
  if (!sheet) {
    const names = sheets.map(({ name }) => `'${name}'`).join(', ') || 'none'
    throw new Error(
      `The workbook has no ${wanted === undefined ? 'visible sheet' : `sheet '${wanted}'`}; it has ${names}`,
    )
  }
  const styles = pathOf('styles')
  return {
    sheet,
    since,
    stringsPath: pathOf('sharedStrings'),
    formats: styles ? await readFormats(archive, styles) : [],
  }
}

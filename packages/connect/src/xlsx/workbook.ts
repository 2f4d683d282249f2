import { posix } from 'node:path'
import type { Archive } from './archive.js'
import { type Format, readFormats } from './formats.js'
import { LARGEST_INDEX, MOST_PARTS, overLimit } from './limits.js'
import { unescapeText } from './notation.js'
import type { Visitor } from './xml-parser.js'

export interface Sheet {
  name: string
  path: string
}

export interface Workbook {
  sheet: Sheet
  /** The other sheets that the caller may have meant. There are none if the caller named one. */
  alternatives: Sheet[]
  stringsPath: string | undefined
  /** By style number. */
  formats: Format[]
  since: 1900 | 1904
}

interface Relation {
  type: string
  path: string
}

interface Tab {
  name: string
  hidden: boolean
  /** Absent if the zip lacks the sheet. */
  path: string | undefined
}

/** Reads a part whose contents stay in memory. */
function readIndex(archive: Archive, path: string, visitor: Visitor): Promise<void> {
  if (archive.sizeOf(path) > LARGEST_INDEX) throw overLimit(path, LARGEST_INDEX, 'bytes')
  return archive.read(path, visitor)
}

/** The parts that a part refers to, by id. */
async function relationsOf(archive: Archive, part: string): Promise<Map<string | undefined, Relation>> {
  const { dir, base } = posix.parse(part)
  const list = posix.join(dir, '_rels', `${base}.rels`)
  const found = new Map<string | undefined, Relation>()
  if (!archive.has(list)) return found
  await readIndex(archive, list, {
    open(_, { Id, Type, Target }) {
      if (!Type || !Target) return
      const path = posix.resolve('/', dir, Target.replaceAll('\\', '/')).slice(1)
      found.set(Id, { type: posix.basename(Type), path })
      if (found.size > MOST_PARTS) throw overLimit(list, MOST_PARTS, 'parts')
    },
  })
  return found
}

function pathOf(relations: Map<unknown, Relation>, type: string): string | undefined {
  return [...relations.values()].find(each => each.type === type)?.path
}

function chooseTab(tabs: Tab[], wanted: string | undefined): Tab {
  const tab = tabs.find(({ name, hidden }) => (wanted === undefined ? !hidden : name === wanted))
  if (tab) return tab
  const missing = wanted === undefined ? 'visible sheet' : `sheet '${wanted}'`
  const names = tabs.map(({ name }) => `'${name}'`).join(', ')
  throw new Error(
    `The workbook has no ${missing}; it has ${names ? `${names}; see the sheet option` : 'none'}`,
  )
}

/** Finds the sheet of this name, or the first visible one, and what is needed to read it. */
export async function readWorkbook(archive: Archive, wanted: string | undefined): Promise<Workbook> {
  if (archive.has('content.xml') && archive.has('mimetype'))
    throw new Error('This is no .xlsx workbook: it is an OpenDocument file; save it as .xlsx')
  const main = pathOf(await relationsOf(archive, ''), 'officeDocument') ?? 'xl/workbook.xml'
  if (!main.endsWith('.xml') || /^(word|ppt)\//.test(main))
    throw new Error(`This is no .xlsx workbook: its main part is ${main}`)
  const relations = await relationsOf(archive, main)
  const ifPresent = (path: string | undefined): string | undefined =>
    path && archive.has(path) ? path : undefined

  const tabs: Tab[] = []
  let since: Workbook['since'] = 1900
  await readIndex(archive, main, {
    open(tag, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes
      if (date1904 === '1' || date1904 === 'true') since = 1904
      if (tag !== 'sheet') return
      const relation = relations.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1])
      // Charts, dialogs and macros have tabs too, but no table.
      if (relation && relation.type !== 'worksheet') return
      tabs.push({ name: unescapeText(name), hidden: state !== 'visible', path: ifPresent(relation?.path) })
      if (tabs.length > MOST_PARTS) throw overLimit('The workbook', MOST_PARTS, 'sheets')
    },
  })
  const chosen = chooseTab(tabs, wanted)
  if (!chosen.path) throw new Error(`The workbook is damaged: the sheet '${chosen.name}' is missing`)
  const others = wanted === undefined ? tabs.filter(tab => tab !== chosen) : []
  // A workbook may refer to styles or strings that it lacks. A cell that needs such a string is an error.
  const styles = ifPresent(pathOf(relations, 'styles'))
  return {
    sheet: { name: chosen.name, path: chosen.path },
    alternatives: others.flatMap(({ name, path }) => (path ? { name, path } : [])),
    since,
    stringsPath: ifPresent(pathOf(relations, 'sharedStrings')),
    formats: styles ? await readFormats(archive, styles) : [],
  }
}

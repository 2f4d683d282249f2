import { readdirSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { sayOnce } from '../../process/say.js'
import { Content } from './content.js'
import { Mark } from './place.js'

/** What rotation adds to a name: a number or a date, or `.old`. */
const ROTATED = /^(?:[._-]?\d[\d._:TZs-]*|\.old)?(\.(?:gz|bz2|xz|zst|lz4|zip|Z))?$/

/** The files of a log at one moment, open. */
export interface Listing {
  /** Oldest first. */
  rotated: Content[]
  current: Content | undefined
}

/** Opens a log and its rotated files. The caller closes them. */
export async function openListing(path: string): Promise<Listing> {
  for (;;) {
    const before = listFiles(path)
    const opened = [...before.keys()].flatMap(name => tryToOpen(name, name === path) ?? [])
    // A file that is renamed meanwhile could be missed, or be opened twice.
    if (`${[...listFiles(path)]}` === `${[...before]}`) return sortOut(opened, path)
    for (const content of opened) content.close()
  }
}

/** The inode of each, by its path. */
function listFiles(path: string): Map<string, number> {
  const [folder, name] = [dirname(path), basename(path)]
  const names = statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder).sort() : []
  const files = new Map<string, number>()
  for (const other of names) {
    const suffix = other.startsWith(name) && ROTATED.exec(other.slice(name.length))
    const packing = suffix ? suffix[1] : undefined
    // While a file is being packed, it is still there.
    if (!suffix || (packing && other !== name + packing && names.includes(basename(other, packing)))) continue
    const file = other === name ? path : join(folder, other)
    if (packing && packing !== '.gz')
      sayOnce(`cannot look for lines in ${name}*${packing}; only gzip is unpacked`)
    else {
      const stats = statSync(file, { throwIfNoEntry: false })
      if (stats?.isFile()) files.set(file, stats.ino)
    }
  }
  return files
}

/** Rotation may make a file before it sets who may read it, so that is no reason to stop. */
function tryToOpen(path: string, isCurrent: boolean): Content | undefined {
  try {
    return new Content(path)
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'EACCES') sayOnce(`may not read ${path}${isCurrent ? '; waiting until that changes' : ''}`)
    else if (code !== 'ENOENT') throw error
    return undefined
  }
}

async function sortOut(opened: Content[], path: string): Promise<Listing> {
  const current = opened.find(content => content.path === path)
  const rotated: Content[] = []
  for (const content of opened.filter(content => content !== current).sort(oldestFirst)) {
    if (current && (await mirrors(content, current))) content.close()
    else rotated.push(content)
  }
  return { rotated, current }
}

/** Where two were written in the same tick, a higher number is older, and a later date younger. */
function oldestFirst(one: Content, other: Content): number {
  const numberOf = ({ path }: Content): number => Number(/\.(\d{1,4})(\.gz)?$/.exec(path)?.[1] ?? 0)
  return one.stats.mtimeMs - other.stats.mtimeMs || numberOf(other) - numberOf(one)
}

/** Whether it is the current file under another name, or a copy that copytruncate has not yet followed by its cut. */
async function mirrors(content: Content, current: Content): Promise<boolean> {
  const { size, mtimeMs } = content.stats
  if (current.is(content.stats)) return true
  if (content.isPacked || mtimeMs <= current.stats.birthtimeMs || size > current.stats.size) return false
  const whole = await Mark.at(content, size)
  return size > 0 && (await Mark.find(current, whole.toPlace(0, false))) instanceof Mark
}

import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { sayOnce } from '../../process/say.js'
import { Content } from './content.js'
import { Mark } from './place.js'

/** What rotation adds to a name: a number, a date or `.old`. A bare number, as in `worker10`, makes another log. */
const ROTATED = /^(?:(?:[._-]\d|\d{4})[\d._:TZs-]*|\.old)?(?:\.gz)?$/
const PACKED = /\.(?:gz|bz2|xz|zst|lz4|zip|Z)$/
const MOST_LINKS = 8

/** The files of a log at one moment, open. */
export interface Listing {
  /** Oldest first. */
  rotated: Content[]
  current: Content | undefined
  /** Those whose names only begin like the log's. One may be a file that we know, renamed by hand, or another log. */
  others: Content[]
}

interface Sibling {
  path: string
  inode: number
  isRotated: boolean
}

/** Opens a log and its siblings, but for `ownFiles`, which this run writes. The caller closes them. */
export async function openListing(path: string, ownFiles: readonly string[]): Promise<Listing> {
  for (;;) {
    const before = listFiles(path, ownFiles)
    const opened = before.flatMap(file => tryToOpen(file.path, file.path === path) ?? [])
    // A file that is renamed meanwhile could be missed, or be opened twice.
    if (JSON.stringify(listFiles(path, ownFiles)) === JSON.stringify(before))
      return sortOut(opened, before, path)
    for (const content of opened) content.close()
  }
}

/** Each file once, under the first of its names. */
function listFiles(path: string, ownFiles: readonly string[]): Sibling[] {
  const seen = new Set(ownFiles.filter(existsSync).map(file => statSync(file).ino))
  return [{ path, isRotated: false }, ...namesOf(path).flatMap(siblingsOf)].flatMap(file => {
    const stats = statSync(file.path, { throwIfNoEntry: false })
    if (!stats?.isFile() || seen.has(stats.ino)) return []
    seen.add(stats.ino)
    return { ...file, inode: stats.ino }
  })
}

/** The path, and those that it leads to if it is a symbolic link, since the log may be rotated under any of them. */
function namesOf(path: string, links = 0): string[] {
  if (links === MOST_LINKS || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return [path]
  return [path, ...namesOf(resolve(realpathSync(dirname(path)), readlinkSync(path)), links + 1)]
}

function siblingsOf(path: string): Omit<Sibling, 'inode'>[] {
  const [folder, name] = [dirname(path), basename(path)]
  const names = statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder).sort() : []
  return names.flatMap(other => {
    if (other === name || !other.startsWith(name)) return []
    const packing = PACKED.exec(other)?.[0]
    // While a file is being packed, it is still there.
    if (packing && other !== name + packing && names.includes(basename(other, packing))) return []
    if (packing && packing !== '.gz') {
      sayOnce(`cannot look for lines in ${name}*${packing}; only gzip is unpacked`)
      return []
    }
    return { path: join(folder, other), isRotated: ROTATED.test(other.slice(name.length)) }
  })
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

async function sortOut(opened: Content[], files: Sibling[], path: string): Promise<Listing> {
  const current = opened.find(content => content.path === path)
  const listing: Listing = { rotated: [], current, others: [] }
  for (const content of opened.filter(content => content !== current).sort(oldestFirst)) {
    const isRotated = files.some(file => file.path === content.path && file.isRotated)
    if (current && (await mirrors(content, current))) content.close()
    else listing[isRotated ? 'rotated' : 'others'].push(content)
  }
  return listing
}

/** Where two were written in the same tick, a higher number is older, and a later date younger. */
function oldestFirst(one: Content, other: Content): number {
  const numberOf = ({ path }: Content): number => Number(/\.(\d{1,4})(\.gz)?$/.exec(path)?.[1] ?? 0)
  return one.stats.mtimeMs - other.stats.mtimeMs || numberOf(other) - numberOf(one)
}

/** Whether it is a copy of the current file, which copytruncate has not yet followed by its cut. */
async function mirrors(content: Content, current: Content): Promise<boolean> {
  const { size, mtimeMs } = content.stats
  if (content.isPacked || mtimeMs <= current.stats.birthtimeMs || size > current.stats.size) return false
  const whole = await Mark.at(content, size)
  return (await Mark.find(current, whole.toPlace(0, false))) instanceof Mark
}

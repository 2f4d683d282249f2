import { link, readdir, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { codeOf, isDiskFull, syncFolder, withFile, writeAll } from './files.js'
import type { Folder } from './folder.js'
import type { DamagedSpan } from './scanner.js'

/** Part of a spool that could not be read. The rest is delivered all the same. */
export interface Damage {
  /** All of this, in a sentence. */
  message: string
  /** How many waiting items are lost with it. At the very end of a spool that was not closed, there may be more. */
  items: number
  /** How many bytes are damaged. 0 where they are missing. */
  bytes: number
  /** The file in which they are set aside, if they are. */
  file: string | undefined
}

const itemsOf = (count: number): string => `${count} ${count === 1 ? 'item' : 'items'}`

export function missing(folder: string, items: number): Damage {
  const message = `The spool ${folder} has lost ${itemsOf(items)}: a file was removed or cut short`
  return { message, items, bytes: 0, file: undefined }
}

export function lostCursor(folder: string, earlier: number): Damage {
  const unknown = earlier ? `. It cannot tell whether the ${itemsOf(earlier)} before those arrived` : ''
  const message = `The spool ${folder} has lost track of what was delivered, so all that it holds goes again${unknown}`
  return { message, items: 0, bytes: 0, file: undefined }
}

/** The file for a copy of the damaged bytes, and the one for the whole segment. */
function namesFor({ segment, offset }: DamagedSpan): [part: string, whole: string] {
  const whole = `damaged-${basename(segment.path)}`
  return [`${whole}-${offset}`, whole]
}

export async function isSetAside(folder: Folder, span: DamagedSpan): Promise<boolean> {
  const present = await folder.access(() => readdir(folder.path))
  return namesFor(span).some(name => present.includes(name))
}

/** Keeps the damaged bytes in a file of their own. `isCopied` is false if that is the whole segment under a second name. */
export async function setAside(
  folder: Folder,
  span: DamagedSpan,
  items: number,
): Promise<{ damage: Damage; isCopied: boolean }> {
  const { segment, offset, bytes } = span
  const name = basename(segment.path)
  const file = await folder.accessIfPresent(segment.path, () => keep(folder.path, span))
  if (!file) return { damage: missing(folder.path, items), isCopied: false }
  await folder.access(() => syncFolder(folder.path))
  const isCopied = basename(file) === namesFor(span)[0]
  const content = items ? `held ${itemsOf(items)}` : 'may have held items'
  const message = `The spool ${folder.path} is damaged: ${bytes} bytes from byte ${offset} of ${name} ${content}, and are set aside in ${file}`
  return { damage: { message, items, bytes, file }, isCopied }
}

/** Gives the file that has the bytes now. */
async function keep(folder: string, span: DamagedSpan): Promise<string> {
  const [part, whole] = namesFor(span)
  try {
    await copy(span, join(folder, part))
    return join(folder, part)
  } catch (error) {
    await rm(join(folder, part), { force: true })
    if (!isDiskFull(error)) throw error
  }
  // A second name takes no room on a full disk.
  await link(span.segment.path, join(folder, whole)).catch(
    error => codeOf(error) === 'EEXIST' || Promise.reject(error),
  )
  return join(folder, whole)
}

async function copy({ segment, offset, bytes }: DamagedSpan, path: string): Promise<void> {
  const { buffer, bytesRead } = await withFile(segment.path, 'r', file =>
    file.read(Buffer.alloc(bytes), 0, bytes, offset),
  )
  await withFile(path, 'w', async file => {
    await writeAll(file, buffer.subarray(0, bytesRead), 0)
    await file.datasync()
  })
}

import { link, readdir, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { codeOf, syncFolder, withFile, writeAll } from './files.js'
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

export async function isSetAside(span: DamagedSpan): Promise<boolean> {
  const present = await readdir(dirname(span.segment.path))
  return namesFor(span).some(name => present.includes(name))
}

/** Keeps the damaged bytes in a file of their own. `isCopied` is false if that is the whole segment under a second name. */
export async function setAside(
  span: DamagedSpan,
  items: number,
): Promise<{ damage: Damage; isCopied: boolean }> {
  const { segment, offset, bytes } = span
  const folder = dirname(segment.path)
  const name = basename(segment.path)
  const [part, whole] = namesFor(span)
  let file = join(folder, part)
  let isCopied = true
  try {
    await copy(span, file)
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return { damage: missing(folder, items), isCopied: false }
    await rm(file, { force: true })
    // A second name takes no room on a full disk, and needs no reading of a bad sector.
    file = join(folder, whole)
    isCopied = false
    await link(segment.path, file).catch(error => codeOf(error) === 'EEXIST' || Promise.reject(error))
  }
  await syncFolder(folder)
  const content = items ? `held ${itemsOf(items)}` : 'may have held items'
  const message = `The spool ${folder} is damaged: ${bytes} bytes from byte ${offset} of ${name} ${content}, and are set aside in ${file}`
  return { damage: { message, items, bytes, file }, isCopied }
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

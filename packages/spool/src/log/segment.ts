import { randomInt } from 'node:crypto'
import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'

const VERSION = 1

/** Who wrote the payloads: the library, or the command. Neither can read the other's. */
export type Kind = 'items' | 'lines'

/** A file of records. What is needed to read it stands in its name, where no damage to its bytes can reach. */
export interface Segment {
  readonly path: string
  readonly kind: Kind
  /** Orders segments that begin at the same item, as after a write that failed. */
  readonly number: number
  /** The number of its first item. A spool numbers its items from 0, and never starts again. */
  readonly first: number
  readonly magic: number
  /** The bytes that are synced. */
  size: number
}

const NAME = /^v1-(\d+)-(\d+)-([\da-f]{8})\.(items|lines)$/

export function newSegment(folder: string, kind: Kind, number: number, first: number): Segment {
  const magic = randomInt(1, 2 ** 32)
  const parts = [`v${VERSION}`, `${number}`.padStart(8, '0'), first, magic.toString(16).padStart(8, '0')]
  return { path: join(folder, `${parts.join('-')}.${kind}`), kind, number, first, magic, size: 0 }
}

/** Oldest first. Files with other names are left alone. */
export async function listSegments(folder: string): Promise<Segment[]> {
  const named: Omit<Segment, 'size'>[] = []
  for (const name of await readdir(folder)) {
    const version = Number(/^v(\d+)-(cursor$|\d+-\d+-)/.exec(name)?.[1])
    if (version > VERSION) throw new Error(`it has the format ${version}, which needs a newer release`)
    const [, number, first, magic = '', kind] = NAME.exec(name) ?? []
    if (!kind) continue
    const path = join(folder, name)
    const numbers = { number: Number(number), first: Number(first), magic: Number.parseInt(magic, 16) }
    named.push({ path, kind: kind as Kind, ...numbers })
  }
  const segments = await Promise.all(
    named.map(async each => ({ ...each, size: (await stat(each.path)).size })),
  )
  // A process that has lost the lock may leave an empty segment, which must not hide its successor's.
  return segments.sort(
    (a, b) => a.first - b.first || Math.sign(a.size) - Math.sign(b.size) || a.number - b.number,
  )
}

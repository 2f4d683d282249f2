import type { Contents } from './contents.js'
import type { Progress } from './cursor.js'
import { lostCursor, setAside } from './damage.js'
import { syncFolder, withFile } from './files.js'
import { Ranges } from './ranges.js'
import { type Flaw, Scanner } from './scanner.js'
import type { Segment } from './segment.js'

/** Finds where the last run left off. It reads only the newest segment, so a backlog does not slow it. */
export async function recover(contents: Contents, progress: Progress | undefined): Promise<void> {
  const { segments, folder } = contents
  contents.settled = new Ranges(progress?.settled)
  contents.end = progress?.end ?? 0
  const [oldest] = segments
  const newest = segments.at(-1)
  if (!oldest || !newest) return
  if (!progress) {
    contents.settled.add(0, oldest.first)
    contents.report(lostCursor(folder, oldest.first))
  }

  const { end, tail } = await findEnd(newest)
  contents.end = Math.max(contents.end, end)
  if (tail && (await mayCut(contents, tail, end))) newest.size = tail.offset
  await withFile(newest.path, 'r+', async file => {
    await file.truncate(newest.size)
    // A killed process may have left whole records, or the segment's name, not synced yet.
    await file.datasync()
  })
  await syncFolder(folder)
}

/** The number after the segment's last sound record, and whatever follows that record. */
async function findEnd(segment: Segment): Promise<{ end: number; tail: Flaw | undefined }> {
  const scanner = new Scanner(segment)
  let end = segment.first
  let tail: Flaw | undefined
  while (scanner.offset < segment.size) {
    const found = await scanner.next(segment.size)
    tail = Array.isArray(found) ? undefined : found
    const last = Array.isArray(found) && found.at(-1)
    if (last) end = Math.max(end, segment.first + last.place + last.count)
  }
  return { end, tail }
}

/** A torn record was never promised to anyone. Any other tail may have been, and is kept and reported first. */
async function mayCut(contents: Contents, tail: Flaw, soundEnd: number): Promise<boolean> {
  if (tail.isTorn && contents.end === soundEnd) return true
  const { damage, isCopied } = await setAside(tail, contents.settled.countGaps(soundEnd, contents.end))
  contents.report(damage)
  contents.settled.add(soundEnd, contents.end)
  return isCopied
}

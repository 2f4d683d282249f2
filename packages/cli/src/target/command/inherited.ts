import { readdirSync, readlinkSync } from 'node:fs'

/** The highest descriptor that every shell can name. */
export const LAST_FOR_SHELLS = 9

let inherited: number[] = []

/** What each descriptor above stderr is open on, in order. Only Linux tells. */
function openDescriptors(): [fd: number, file: string][] {
  const found: [number, string][] = []
  try {
    for (const name of readdirSync('/proc/self/fd', { encoding: 'latin1' })) {
      try {
        if (Number(name) > 2) found.push([Number(name), readlinkSync(`/proc/self/fd/${name}`)])
      } catch {
        // The listing's own descriptor is closed by now.
      }
    }
  } catch {
    return []
  }
  return found.sort(([a], [b]) => a - b)
}

/**
 * Call before anything is opened. Node marks what it inherits as it marks its own, so they are told apart by kind:
 * its own begin with an event queue, and are such queues and pipes of which it holds both ends.
 */
export function noteInheritedDescriptors(): void {
  const open = openDescriptors()
  const isEvents = (file: string): boolean => file.startsWith('anon_inode:')
  const firstOwn = open.findIndex(([, file]) => isEvents(file))
  const later = open.slice(firstOwn).map(([, file]) => file)
  const isPair = (file: string): boolean =>
    file.startsWith('pipe:') && later.indexOf(file) !== later.lastIndexOf(file)
  inherited = open
    .filter(([, file], at) => at < firstOwn || !(isEvents(file) || isPair(file)))
    .map(([fd]) => fd)
}

/** The lowest descriptor above stderr that a command does not inherit. */
export function spareDescriptor(): number {
  let fd = 3
  while (inherited.includes(fd)) fd++
  return fd
}

/** A child's descriptors: the standard three, those that we inherited, and `spare` as the spare one. */
export function withInherited<Entry>(
  standard: readonly Entry[],
  spare?: Entry,
): (Entry | number | 'ignore')[] {
  const all: (Entry | number)[] = [...standard]
  for (const fd of inherited) all[fd] = fd
  if (spare !== undefined) all[spareDescriptor()] = spare
  return Array.from(all, entry => entry ?? 'ignore')
}

import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listFiles, syncFolder } from '../build/files.js'
import { findBreaks } from './breaks.js'

/** By file name. */
export type Listings = Map<string, string>

const RELEASED = 'released'

function readReleased(folder: string): Listings {
  const files = listFiles(join(folder, RELEASED))
  return new Map(files.map(file => [file, readFileSync(join(folder, RELEASED, file), 'utf8')]))
}

/** Renews the folder's listings, and those of the last release only with `isRelease`. */
export function writeListings(folder: string, listings: Listings, isRelease: boolean): void {
  const released = [...(isRelease ? listings : readReleased(folder))]
  syncFolder(
    folder,
    new Map([...listings, ...released.map(([file, text]) => [join(RELEASED, file), text] as const)]),
  )
}

/** What is wrong: differences from the folder's listings, and breaks since the last release. */
export function checkListings(folder: string, listings: Listings): string[] {
  const written = listFiles(folder).filter(file => !file.startsWith(RELEASED))
  const differences = [...new Set([...listings.keys(), ...written])].flatMap(file => {
    const input = listings.get(file) ?? ''
    const { status, stdout } = spawnSync('diff', ['-uN', join(folder, file), '-'], {
      input,
      encoding: 'utf8',
    })
    return status === 0 ? [] : [`${file} differs; run \`npm run api\`\n${stdout}`]
  })
  const released = readReleased(folder)
  if (!released.size) return [...differences, `${join(folder, RELEASED)} has no listings to compare with`]
  const breaks = [...released].flatMap(([file, text]) => findBreaks(text, listings.get(file) ?? ''))
  return [...differences, ...breaks.map(line => `breaks the last release: ${line}`)]
}

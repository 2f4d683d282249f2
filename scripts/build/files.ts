import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'

const PARTIAL = '.partial'

/** Every file under `dir`, relative to it. */
export function listFiles(dir: string): string[] {
  if (!existsSync(dir)) return []
  return readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter(path =>
    statSync(join(dir, path), { throwIfNoEntry: false })?.isFile(),
  )
}

/** Writes through a rename, so that a test running meanwhile never loads half a file. */
export function replaceFile(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return
  mkdirSync(dirname(path), { recursive: true })
  const partial = `${path}.${process.pid}${PARTIAL}`
  writeFileSync(partial, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 })
  renameSync(partial, path)
}

/** Makes `dir` hold exactly `files` (relative path to text), without a moment in which one is missing. */
export function syncFolder(dir: string, files: Map<string, string>): void {
  for (const [path, text] of files) replaceFile(join(dir, path), text)
  for (const path of listFiles(dir)) {
    if (!files.has(path) && !isBeingWritten(join(dir, path))) rmSync(join(dir, path), { force: true })
  }
}

// A fresh partial file belongs to a build running beside this one; an old one to a build that was killed.
function isBeingWritten(path: string): boolean {
  if (!path.endsWith(PARTIAL)) return false
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < 60_000
}

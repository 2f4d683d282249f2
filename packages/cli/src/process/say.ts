import { isatty } from 'node:tty'
import { writeAll } from './files.js'

const ERASE = '\r\x1b[K'

let shown = false
let printing = false
/** The output so far ends in mid-line, so a status would overwrite it or split it. */
let midLine = false

export function writeError(text: string | Buffer): void {
  try {
    writeAll(2, [Buffer.from(text)], null)
  } catch {
    // With stderr closed there is nowhere left to complain.
  }
}

export const isLive = (): boolean => isatty(2) && process.env.TERM !== 'dumb'

/** Draws over the last status on a terminal, and elsewhere adds a line. The `last` one stays. */
export function showStatus(text: string, last = false): void {
  if (!last && (printing || midLine)) return
  eraseStatus()
  shown = !last && isLive()
  writeError(shown ? text : `${midLine ? '\n' : ''}${text}\n`)
}

export function eraseStatus(): void {
  if (shown) writeError(ERASE)
  shown = false
}

/** Keeps the status out of the way while `write` puts a chunk on `fd`. */
export async function aroundStatus(fd: number, chunk: Buffer, write: () => Promise<void>): Promise<void> {
  if (fd !== 2 && !isatty(fd)) return write()
  eraseStatus()
  printing = true
  await write().finally(() => (printing = false))
  midLine = chunk.at(-1) !== 10
}

let programName = 'batch'

export function setProgramName(name: string): void {
  programName = name
}

/** A message from the program itself, on stderr. */
export function say(message: string): void {
  eraseStatus()
  writeError(`${programName}: ${message}\n`)
}

const said = new Set<string>()

export function sayOnce(message: string): void {
  if (!said.has(message)) say(message)
  said.add(message)
}

/** Makes what a server has said fit for stderr: one line, with nothing for a terminal to obey. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim()

export const withCommas = (value: number): string => `${Math.round(value)}`.replace(/\B(?=(\d{3})+$)/g, ',')
export const counted = (count: number, one: string, many: string): string =>
  `${withCommas(count)} ${count === 1 ? one : many}`

export function clock(seconds: number): string {
  if (seconds < 60) return `${Math.ceil(seconds)}s`
  const minutes = Math.floor(seconds / 60)
  return minutes < 60
    ? `${minutes}m${Math.floor(seconds % 60)}s`
    : `${Math.floor(minutes / 60)}h${minutes % 60}m`
}

import { type FileHandle, mkdir, open } from 'node:fs/promises'
import { dirname } from 'node:path'

export const PRIVATE_FILE = 0o600
export const PRIVATE_FOLDER = 0o700

export const codeOf = (error: unknown): string | undefined => Object(error).code

export const isDiskFull = (error: unknown): boolean => ['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '')

export async function withFile<R>(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<R>,
): Promise<R> {
  const file = await open(path, flags, PRIVATE_FILE)
  try {
    return await use(file)
  } finally {
    await file.close()
  }
}

/** One write may take only part of the bytes, as when the disk fills. */
export async function writeAll(file: FileHandle, bytes: Buffer, position: number): Promise<void> {
  for (let at = 0; at < bytes.length; ) {
    at += (await file.write(bytes, at, bytes.length - at, position + at)).bytesWritten
  }
}

/** A new file outlives a power cut only once its folder is synced. */
export function syncFolder(folder: string): Promise<void> {
  return withFile(folder, 'r', file => file.sync())
}

export async function makeFolder(folder: string): Promise<void> {
  const outermost = await mkdir(folder, { recursive: true, mode: PRIVATE_FOLDER }).catch(error => {
    throw error.code === 'EEXIST' ? Object.assign(error, { message: `${folder} is not a folder` }) : error
  })
  // Whoever made it may have been killed before the sync. But a parent that we do not own may refuse one.
  if (!outermost) return syncFolder(dirname(folder)).catch(() => {})
  for (let made = folder; made.length >= outermost.length; made = dirname(made))
    await syncFolder(dirname(made))
}

/** An error that names the spool and the cause, and keeps the system's `code`. */
export function diskError(what: string, cause: unknown): Error {
  const why = isDiskFull(cause) ? `the disk is full (${codeOf(cause)})` : Object(cause).message
  return Object.assign(new Error(`${what}: ${why}`, { cause }), { code: codeOf(cause) })
}

import { readFileSync } from 'node:fs'
import { getSystemErrorMap } from 'node:util'
import { messageOf } from '@batch/core/internal'
import { ChunkDecoder } from '@batch/text/internal'
import { ScriptError } from './errors.js'

function readBytes(path: string, file: string): Buffer {
  try {
    return readFileSync(path)
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException
    throw new ScriptError({ file, line: 0 }, getSystemErrorMap().get(errno)?.[1] ?? message, { cause })
  }
}

/** The text of a script's file, with an LF between its lines. `file` is its name in errors. */
export function readText(path: string, file: string): string {
  const bytes = readBytes(path, file)
  // A script begins with ASCII, so UTF-16 shows even where it has no byte-order mark.
  const decoder = new ChunkDecoder({ unmarked: 'guess' })
  let text = ''
  const take = (more: string): void => {
    text += more
  }
  try {
    decoder.push(bytes, take)
    decoder.end(take)
  } catch (cause) {
    const problem = messageOf(cause).replace(/^the input/, 'the script')
    throw new ScriptError({ file, line: text.split('\n').length }, `${problem}; save it as UTF-8`, { cause })
  }
  return text.replaceAll('\r\n', '\n').replace(/\n$/, '')
}

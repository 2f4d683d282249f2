import { readFileSync } from 'node:fs'
import { explain } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import { fromLines, seq } from '@batch/flow'
import { ScriptError } from './errors.js'

/** A script begins with ASCII, so a zero byte there shows UTF-16 that has no byte-order mark. */
const missingMark = (bytes: Buffer): number[] =>
  bytes[1] === 0 ? [0xff, 0xfe] : bytes[0] === 0 ? [0xfe, 0xff] : []

/** The text of a script's file. `file` is its name in errors. */
export function readText(path: string, file: string): string {
  let bytes: Buffer
  try {
    bytes = readFileSync(path)
  } catch (cause) {
    throw new ScriptError({ file, line: 0 }, explain(cause), { cause })
  }
  const lines: string[] = []
  try {
    for (const line of seq([Buffer.from(missingMark(bytes)), bytes]).through(fromLines())) lines.push(line)
  } catch (cause) {
    const problem = messageOf(cause).replace(/^At line \d+, the input/, 'the script')
    throw new ScriptError({ file, line: lines.length + 1 }, `${problem}; save it as UTF-8`, { cause })
  }
  return lines.join('\n')
}

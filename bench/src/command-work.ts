import { appendFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Command } from './suite.js'

export const BIN: string = fileURLToPath(new URL('../../packages/cli/dist/bin/batch.cjs', import.meta.url))

/** Lines of about 47 bytes, with nothing in them that xargs would split at. */
export function writeLines(path: string, count: number): void {
  const line = (n: number): string => `logs/2024/05/${n % 31}/gateway-eu-west/${n}.access\n`
  for (let first = 0; first < count; first += 10_000) {
    appendFileSync(
      path,
      Array.from({ length: Math.min(10_000, count - first) }, (_, at) => line(first + at)).join(''),
    )
  }
}

/** A command that reads the file `lines`. Its words are split at spaces. */
export function onLines(words: string): Command {
  const [name = '', ...args] = words.split(' ')
  return {
    command: () => (name === 'batch' ? [process.execPath, BIN, ...args] : [name, ...args]),
    stdin: 'lines',
  }
}

/** For commands that print nothing, where the exit status is all that can be checked. */
export const silent = (command: Command): Command => ({ ...command, result: stdout => stdout.length })

import { fileURLToPath } from 'node:url'
import { appendLines } from './append-lines.js'
import type { Command } from './suite.js'

export const BIN: string = fileURLToPath(new URL('../../packages/cli/dist/bin/batch.cjs', import.meta.url))

/** Lines of about 47 bytes, with nothing in them that xargs would split at. */
export function writeLines(path: string, count: number): void {
  appendLines(path, count, n => `logs/2024/05/${n % 31}/gateway-eu-west/${n}.access\n`)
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

/** For commands that print the same lines in different shapes: how often a text that each line holds once is printed. */
export function countOf(text: string): (stdout: Buffer) => number {
  return stdout => {
    let count = 0
    for (let at = stdout.indexOf(text); at >= 0; at = stdout.indexOf(text, at + 1)) count++
    return count
  }
}

/** A line as it is typed in a shell, where `batch` is this clone's. */
export function typed(line: string, env: Record<string, string> = {}): [string, ...string[]] {
  const variables = Object.entries({ ...env, NODE: process.execPath, BIN }).map(pair => pair.join('='))
  return ['env', ...variables, 'SHELL=/bin/sh', 'sh', '-c', `batch() { "$NODE" "$BIN" "$@"; }\n${line}`]
}

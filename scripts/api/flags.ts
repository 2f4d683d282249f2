import { execFileSync } from 'node:child_process'

/** A command's help, and that of each of its subcommands. */
export function listFlags(bin: string): string {
  const help = (...words: string[]): string =>
    execFileSync(process.execPath, [bin, ...words, '--help'], { encoding: 'utf8' })
  const main = help()
  const subcommands = main.split('\nCommands:\n')[1]?.match(/(?<=^ {2})(?!help)\w+/gm) ?? []
  return [main, ...subcommands.map(name => help(name))].join('\n')
}

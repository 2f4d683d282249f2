import { execFileSync } from 'node:child_process'

/** A command's help, and that of each of its subcommands. */
export function listFlags(bin: string): string {
  const help = (...words: string[]): string =>
    execFileSync(process.execPath, [bin, ...words, '--help'], { encoding: 'utf8' })
  const main = help()
  const list = main.split('\n\n').find(section => section.startsWith('Commands:\n'))
  const subcommands = list?.match(/(?<=^ {2})(?!help)\w+/gm) ?? []
  return [main, ...subcommands.map(name => help(name))].join('\n')
}

import type { Manual, Program } from '../../../packages/cli/src/internal.js'
import type { Manifest } from '../../workspace.js'
import { bashCompletion } from './bash.js'
import { fishCompletion } from './fish.js'
import { grammarOf } from './grammar.js'
import { manPage } from './man.js'
import { zshCompletion } from './zsh.js'

/** Each is loaded late, so that a package which fails does not hold up the others. */
const COMMANDS: Record<string, () => Promise<[Program, Manual]>> = {
  '@batch/cli': async () => [
    (await import('../../../packages/cli/src/flags/command-line.js')).defineProgram('any'),
    (await import('../../../packages/cli/src/flags/manual.js')).MANUAL,
  ],
  '@batch/queue': async () => [
    (await import('../../../packages/queue/src/command/main.js')).defineCommands([], 'any').program,
    (await import('../../../packages/queue/src/command/manual.js')).MANUAL,
  ],
  '@batch/script': async () => [
    (await import('../../../packages/script/src/command/main.js')).defineCommands('any').program,
    (await import('../../../packages/script/src/command/manual.js')).MANUAL,
  ],
}

/** Where a command's files are within `dist/share`. It is laid out as /usr/share is, so that one copy installs all. */
export function sharedPaths(name: string): Record<'bash' | 'zsh' | 'fish' | 'man', string> {
  return {
    bash: `bash-completion/completions/${name}`,
    zsh: `zsh/site-functions/_${name}`,
    fish: `fish/vendor_completions.d/${name}.fish`,
    man: `man/man1/${name}.1`,
  }
}

/** The completions and man pages of a package. Shells look for a file by the command's name, so an alias has its own. */
export async function sharedFiles(manifest: Manifest): Promise<Map<string, string>> {
  const files = new Map<string, string>()
  for (const name of Object.keys(manifest.bin ?? {})) {
    const load = COMMANDS[manifest.name]
    if (!load) throw new Error(`${name} has no entry in scripts/build/share/files.ts`)
    const [program, manual] = await load()
    const grammar = grammarOf(program)
    const paths = sharedPaths(name)
    files.set(paths.bash, bashCompletion(name, grammar))
    files.set(paths.zsh, zshCompletion(name, grammar))
    files.set(paths.fish, fishCompletion(name, grammar))
    files.set(paths.man, manPage(name, program, manual, manifest))
  }
  return files
}

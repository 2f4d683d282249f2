import { basename } from 'node:path'

export const SHELLS: ReadonlySet<string> = new Set(['sh', 'bash', 'dash', 'ash', 'ksh', 'zsh', 'fish'])
const WRAPPERS = new Set(['env', 'sudo', 'doas', 'nice', 'nohup', 'time', 'timeout', 'stdbuf'])

/** The text of `sh -c TEXT`, read just well enough for hints. Nothing that runs depends on it. */
export class ShellScript {
  readonly text: string
  /** The words after the text, of which the first becomes `$0`. */
  readonly operands: readonly string[]
  /** The text without what single quotes hide from the shell, such as awk's `$1`. */
  readonly #expanded: string

  static in(argv: readonly string[]): ShellScript | undefined {
    const [name = '', ...args] = argv
    const shell = argv.findIndex(word => SHELLS.has(basename(word)))
    if (shell < 0 || (shell > 0 && !WRAPPERS.has(basename(name)))) return undefined
    // Fish names its parameters in another way.
    if (basename(argv[shell] ?? '') === 'fish') return undefined
    const option = args.findIndex((word, at) => at >= shell && /^-[a-z]*c[a-z]*$/.test(word))
    if (option < 0) return undefined
    const [text, ...operands] = args.slice(option + (args[option + 1] === '--' ? 2 : 1))
    return text === undefined ? undefined : new ShellScript(text, operands)
  }

  constructor(text: string, operands: readonly string[]) {
    this.text = text
    this.operands = operands
    this.#expanded = /\b(eval|trap)\b|<</.test(text)
      ? text
      : text.replace(/\\.|"(?:\\.|[^"\\])*"|'[^']*'/gs, part => (part.startsWith('"') ? part : ''))
  }

  /** Whether it can reach every parameter, however many there are. */
  get usesAll(): boolean {
    return /\$\{?[@*#!](?!\w)|\$\{!|\bfor \w+\s*;?\s*do\b|\b(shift|getopts)\b|(^|[;&\n])\s*(\.|source) /.test(
      this.#expanded,
    )
  }

  /** The numbers of the parameters that it names one by one. */
  get numbered(): number[] {
    return [...this.#expanded.matchAll(/\$(?:(\d)|\{#?(\d+))/g)].map(match => Number(match[1] ?? match[2]))
  }

  /** Whether it names parameters that only its caller could have set. */
  get expectsParameters(): boolean {
    return /\$\{?[@*1-9]/.test(this.#expanded) && !/\bset\s|\(\)|\bfunction\b/.test(this.#expanded)
  }

  /** The words of each pipeline's first command, which is the one that has the script's stdin. */
  get firstCommands(): string[][] {
    return this.text
      .split(/;|&&|\|\||\n/)
      .map(pipeline => pipeline.replace(/\|.*/, '').trim().split(/\s+/))
      .filter(([name]) => name)
  }
}

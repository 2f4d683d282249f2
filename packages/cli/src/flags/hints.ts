import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { isatty } from 'node:tty'
import type { CommandFlags, Flags, LimitFlags } from './table.js'

const NEVER_READ_STDIN = new Set(
  `basename chgrp chmod chown cp dirname du echo file kill ln ls mkdir mv printf readlink realpath rm rmdir
   stat touch unlink`.split(/\s+/),
)

/** Programs, and flags before a value, to which `{}` means something of their own. */
const TAKE_BRACES = /^(find|fd|xargs|parallel|batch(-lines)?|jq|yq|[gm]?awk|e?grep|sed|tr|--data.*|--json)$/
const PLACEHOLDER = /^["']?[\w./=:@-]*\{[./]{0,2}\}[\w./-]*["']?$/

const TERMINAL_HINT = 'reading lines from the terminal; end them with Ctrl-D'
const VALUES_HINT = `::: is passed on as it is; pipe the values in, as in printf '%s\\n' a b | batch --args -- command, or use -a FILE`

/** A note that cannot wait for a first line, since its user may have none to give. */
export function inputHint(flags: Flags, argv: readonly string[]): string | undefined {
  if (lostLinesHint(flags, argv) === VALUES_HINT) return VALUES_HINT
  return !flags.argFile && !flags.follow && isatty(0) ? TERMINAL_HINT : undefined
}

/** A note for a command that will not get the lines as its author seems to expect, given these limits. */
export function commandHint(flags: CommandFlags & LimitFlags, argv: readonly string[]): string | undefined {
  return lostLinesHint(flags, argv) ?? oneLineHint(flags, argv)
}

/** A note for a command that is known not to look where the lines are, whatever a batch's size. */
export function lostLinesHint(flags: CommandFlags, argv: readonly string[]): string | undefined {
  const script = ShellScript.in(argv)
  const hint = syntaxHint(flags, argv, script)
  if (hint) return hint
  if (flags.args || flags.replace || flags.file) return script && parametersHint(flags, script)
  return script ? scriptStdinHint(script) : stdinHint(argv)
}

/** A note for one of our long flags after shell text, where no `--` has said whose it is. */
export function strayFlagHint(
  flags: CommandFlags,
  words: readonly string[],
  isOurs: (flag: string) => boolean,
): string | undefined {
  const afterText = flags.shell ? words.slice(1) : ShellScript.in(words)?.operands
  const flag = afterText
    ?.map(word => word.replace(/=.*/s, ''))
    .find(word => word.startsWith('--') && isOurs(word))
  return (
    flag &&
    `${flag} follows the command, so it goes to the shell; put our flags first, or -- before the command if it is the command's`
  )
}

/** A note for a command whose exit status may mean no failure. `argv` needs only its first words. */
export function statusHint(argv: readonly string[], status: unknown): string | undefined {
  const name = basename(ShellScript.in(argv)?.lastProgram ?? argv[0] ?? '')
  if (status !== 1 || !/^(z?[ef]?grep|rg)$/.test(name)) return undefined
  return `${name} exits with 1 when no line matches; to allow that, use --shell '${name} ... || [ $? = 1 ]'`
}

/** For what parallel or a shell would have understood. */
function syntaxHint(flags: CommandFlags, argv: readonly string[], script?: ShellScript): string | undefined {
  const [name = ''] = argv
  if (/[\s|;<>]/.test(name) && !existsSync(name))
    return `'${name}' is taken as one program's name; add --shell to run it as shell text`
  const words = script ? script.text.split(/[\s;|&]+/) : argv
  if (words.some(word => TAKE_BRACES.test(basename(word)))) return undefined
  if (words.some(word => /^::::?\+?$/.test(word))) return VALUES_HINT
  const placeholder = words.find((word, at) => PLACEHOLDER.test(word) && words[at - 1] !== '-d')
  if (!placeholder || flags.replace || flags.json || flags.jsonl) return undefined
  if (script) return `{} is not replaced in shell text; write "$@" there${flags.file ? '' : ', with --args'}`
  if (flags.file) return `{} is not replaced; --file appends the path, which with --shell is "$1"`
  return `${placeholder} is passed on as it is; use -I {} -n 1 to put each line in place of {}`
}

function parametersHint(flags: CommandFlags & LimitFlags, script: ShellScript): string | undefined {
  const { numbered, operands } = script
  // As with xargs, `-n 1` before `sh -c` is a way to run something once for each line.
  if (flags.size === 1 && !flags.shell && !script.usesAll && !numbered.length) return undefined
  if (!script.usesAll && !numbered.length)
    return 'the command text has no "$@", so it never sees the lines; add "$@" where they belong'
  const firstIsName = flags.replace ? operands[0]?.includes(flags.replace) : !operands.length
  if (!firstIsName || numbered.includes(0)) return undefined
  const lost = flags.file ? "the file's path" : "each batch's first line"
  return `the shell takes ${lost} as $0, which the text never uses; add a name after the text: sh -c '...' sh`
}

function scriptStdinHint(script: ShellScript): string | undefined {
  if (script.expectsParameters && script.operands.length < 2)
    return 'the lines are on stdin, so "$@" and $1 are empty; add --args to pass them as parameters'
  // A substitution may read stdin, and a script that uses our variables may want nothing more.
  if (/\$\(|`|<|BATCH_/.test(script.text)) return undefined
  const commands = script.firstCommands
  if (!commands.length || !commands.every(ignoresStdin)) return undefined
  return `${commands[0]?.[0]} does not read stdin, so it never sees the lines; add --args, and "$@" to the text`
}

function stdinHint(argv: readonly string[]): string | undefined {
  if (!ignoresStdin(argv)) return undefined
  return `${argv[0]} does not read stdin, so it never sees the lines; add --args to pass them as arguments`
}

function ignoresStdin([name = '', ...args]: readonly string[]): boolean {
  return NEVER_READ_STDIN.has(basename(name)) && !args.some(arg => /^(.*=)?(-|\/dev\/stdin)$/.test(arg))
}

/** For a command that was written for fewer lines than a batch holds. */
function oneLineHint(flags: CommandFlags & LimitFlags, argv: readonly string[]): string | undefined {
  if (flags.replace) {
    if ((flags.size ?? flags.bytes ?? flags.every ?? flags.idle) !== undefined) return undefined
    return `-I repeats its argument for up to 100 lines in one command; add -n 1 to run one command for each line`
  }
  const script = flags.args ? ShellScript.in(argv) : undefined
  if (!script?.numbered.length || script.usesAll) return undefined
  const highest = Math.max(...script.numbered)
  const reached = Math.max(highest + 1 - script.operands.length, 0)
  const mostLines = flags.size === 'auto' ? flags.maxSize : flags.size
  if (reached >= (mostLines ?? Infinity)) return undefined
  const ways = reached ? `use "$@", or add -n ${reached}` : 'use "$@"'
  return `the command text reads no further than $${highest}, so it never sees the lines after that; ${ways}`
}

export const SHELLS: ReadonlySet<string> = new Set(['sh', 'bash', 'dash', 'ash', 'ksh', 'zsh', 'fish'])
const QUOTED = /\\.|"(?:\\.|[^"\\])*"|'[^']*'/gs
const WRAPPERS = new Set(['env', 'sudo', 'doas', 'nice', 'nohup', 'time', 'timeout', 'stdbuf'])

/** The text of `sh -c TEXT`, read just well enough for hints. Nothing that runs depends on it. */
class ShellScript {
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
      : text.replace(QUOTED, part => (part.startsWith('"') ? part : ''))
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

  /** The program whose exit status is the script's. */
  get lastProgram(): string | undefined {
    const unquoted = this.text.replace(QUOTED, '')
    return unquoted
      .split(/[;|\n]|&&/)
      .findLast(command => command.trim())
      ?.trim()
      .split(/\s/)[0]
  }

  /** The words of each pipeline's first command, which is the one that has the script's stdin. */
  get firstCommands(): string[][] {
    return this.text
      .split(/;|&&|\|\||\n/)
      .map(pipeline => pipeline.replace(/\|.*/, '').trim().split(/\s+/))
      .filter(([name]) => name)
  }
}

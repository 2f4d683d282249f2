import type { Flag, Program } from '../../../packages/cli/src/internal.js'

/** What a shell can offer for a flag's value or for an operand. It offers nothing for `text` but the fixed words. */
export interface Value {
  name: string
  kind: 'file' | 'dir' | 'command' | 'text'
  words: readonly string[]
}

export interface FlagGrammar {
  spellings: string[]
  summary: string
  value: Value | undefined
}

/** All that completions need to know of a command or a subcommand. */
export interface Grammar {
  /** Empty for the command itself. */
  name: string
  summary: string
  flags: FlagGrammar[]
  operands: Value[]
  subcommands: Grammar[]
}

/** By the placeholder that the help shows. */
const KINDS: Record<string, Value['kind']> = {
  file: 'file',
  module: 'file',
  script: 'file',
  dir: 'dir',
  command: 'command',
}

const valueNamed = (name: string, words: readonly string[] = []): Value => ({
  name,
  kind: KINDS[name] ?? 'text',
  words,
})

function flagGrammar(
  flag: Program['options'][number] & Partial<Pick<Flag, 'aliases' | 'suggestions'>>,
): FlagGrammar {
  const placeholder = /<(.+)>/.exec(flag.flags)?.[1]
  return {
    spellings: [flag.short, flag.long, ...(flag.aliases ?? [])].filter(name => name !== undefined),
    // A menu has one line for each flag, so defaults and other spellings are left to the help.
    summary: flag.description.replace(/ \(default: .*|; also -.*/, ''),
    value: placeholder ? valueNamed(placeholder, flag.argChoices ?? flag.suggestions) : undefined,
  }
}

export function grammarOf(program: Program): Grammar {
  const help = program.createHelp()
  return {
    name: program.parent ? program.name() : '',
    summary: program.description(),
    flags: [...help.visibleOptions(program), ...help.visibleGlobalOptions(program)].map(flagGrammar),
    operands: program.registeredArguments.map(operand => valueNamed(operand.name())),
    subcommands: program.commands.map(grammarOf),
  }
}

/** The command and each of its subcommands. */
export const scopesOf = (grammar: Grammar): Grammar[] => [grammar, ...grammar.subcommands]

/** Every spelling of the flags that take a value. */
export const valuedOf = (flags: FlagGrammar[]): string[] =>
  flags.flatMap(({ spellings, value }) => (value ? spellings : []))

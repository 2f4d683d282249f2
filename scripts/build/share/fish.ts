import { type FlagGrammar, type Grammar, scopesOf, valuedOf } from './grammar.js'

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`

function valueOptions({ value }: FlagGrammar): string[] {
  if (!value) return []
  if (value.kind === 'file') return ['-r -F']
  if (value.kind === 'dir') return ["-x -a '(__fish_complete_directories)'"]
  return value.words.length > 0 ? [`-x -a '${value.words.join(' ')}'`] : ['-x']
}

function scopeCase({ name, flags, operands, subcommands }: Grammar): string {
  return `            case '${name}'
                set valued ${valuedOf(flags).join(' ')}
                set operands ${operands.map(operand => operand.kind).join(' ')}
                set subcommands ${subcommands.map(subcommand => subcommand.name).join(' ')}`
}

export function fishCompletion(name: string, grammar: Grammar): string {
  const id = `__${name.replaceAll('-', '_')}`
  const when = (place: string): string => `complete -c ${name} -n '${id}_at ${place}'`
  const flags = scopesOf(grammar).flatMap(scope =>
    scope.flags.map(flag =>
      [
        when(`flags:${scope.name}`),
        ...flag.spellings.map(spelling =>
          spelling.replace(/^--?/, dashes => (dashes === '-' ? '-s ' : '-l ')),
        ),
        ...valueOptions(flag),
        `-d ${quote(flag.summary)}`,
      ].join(' '),
    ),
  )
  const subcommands = grammar.subcommands.map(
    ({ name, summary }) => `${when('subcommand')} -a ${name} -d ${quote(summary)}`,
  )
  return `# Completions of ${name} for fish, generated from its flags.

# Prints what may stand at the cursor. Within the user's own command, "command" is followed by its words so far.
function ${id}_place
    set -l words (commandline -opc)
    set -e words[1]
    set -l scope ''
    set -l flags_ended false
    set -l valued
    set -l operands
    set -l subcommands
    while true
        switch $scope
${scopesOf(grammar).map(scopeCase).join('\n')}
        end
        set -l entered $scope
        while set -q words[1]; and test $scope = $entered
            set -l word $words[1]
            if test $flags_ended = false; and string match -q -- '-*' $word
                test $word = --; and set flags_ended true
                # In a cluster such as -0j, the last letter may await a value.
                while string match -qr -- '^-[^-].' $word; and not contains -- (string sub -l 2 -- $word) $valued
                    set word -(string sub -s 3 -- $word)
                end
                contains -- $word $valued; and set -e words[1]
            else if test "$operands[1]" = command
                printf '%s\\n' command (string escape -- $words)
                return
            else if contains -- $word $subcommands
                set scope $word
            else
                set -e operands[1]
                set subcommands
            end
            set -e words[1]
        end
        test $scope = $entered; and break
    end
    test $flags_ended = false; and echo flags:$scope
    set -q subcommands[1]; and echo subcommand
    echo $operands[1]
end

function ${id}_at
    set -l place (${id}_place)
    test "$place[1]" = command; and set place command
    contains -- $argv[1] $place
end

function ${id}_command
    set -l place (${id}_place)
    set -e place[1..(contains -i command $place)]
    set -a place (commandline -ct)
    complete --do-complete="$place"
end

complete -c ${name} -f
${when('file')} -F
${when('dir')} -a '(__fish_complete_directories)'
${when('command')} -a '(${id}_command)'
${[...subcommands, ...flags].join('\n')}
`
}

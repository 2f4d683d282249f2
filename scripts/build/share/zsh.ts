import { quote } from '../../../packages/cli/src/process/quote.js'
import { type FlagGrammar, type Grammar, scopesOf, type Value, valuedOf } from './grammar.js'

const escaped = (text: string): string => text.replace(/[\\[\]:]/g, '\\$&')

function action({ kind, words }: Value): string {
  if (kind === 'file') return '_files'
  if (kind === 'dir') return '_files -/'
  // Even an empty list is better than a bare message, which keeps zsh from completing a flag in an operand's place.
  return `(${words.join(' ')})`
}

/** Every flag may be given again, so each has a star. Without it, zsh would take a second one for an operand. */
function flagSpecs({ spellings, summary, value }: FlagGrammar): string[] {
  return spellings.map(spelling => {
    if (!value) return `*${spelling}[${escaped(summary)}]`
    const joint = spelling.startsWith('--') ? '=' : '+'
    return `*${spelling}${joint}[${escaped(summary)}]:${value.name}:${action(value)}`
  })
}

function scopeCase({ name, flags, operands, subcommands }: Grammar): string {
  const choices = [
    ...(subcommands.length > 0 ? ['subcommands:subcommand:{_describe subcommand summaries}'] : []),
    ...operands.map(operand => `${operand.kind}s:${operand.name}:${action(operand)}`),
  ]
  const operandSpecs =
    subcommands.length > 0
      ? [`: : _alternative ${choices.map(quote).join(' ')}`]
      : operands.map(operand => `:${operand.name}:${action(operand)}`)
  return `    '${name}')
      valued=(${valuedOf(flags).join(' ')})
      operands=(${operands.map(operand => operand.kind).join(' ')})
      summaries=(${subcommands.map(each => quote(`${each.name}:${each.summary}`)).join(' ')})
      specs=(
        ${[...flags.flatMap(flagSpecs), ...operandSpecs].map(quote).join('\n        ')}
      )
      ;;`
}

export function zshCompletion(name: string, grammar: Grammar): string {
  return `#compdef ${name}
# Completions of ${name} for zsh, generated from its flags.

_${name}_enter() {
  case $1 in
${scopesOf(grammar).map(scopeCase).join('\n')}
  esac
}

local -a valued operands summaries specs
local i word start=1 flags_ended= in_command=
_${name}_enter ''

# Finds the word at which a subcommand or the user's own command starts.
for ((i = 2; i <= CURRENT; i++)); do
  word=$words[i]
  if [[ $word == -* && -z $flags_ended ]]; then
    [[ $word == -- ]] && flags_ended=yes
    # In a cluster such as -0j, the last letter may await a value.
    while [[ $word == -[^-]?* ]] && ((!\${valued[(Ie)\${word:0:2}]})); do word=-\${word:2}; done
    ((\${valued[(Ie)$word]})) && ((i++))
  elif [[ $operands[1] == command ]]; then
    start=$i in_command=yes
    break
  elif ((i < CURRENT)) && [[ -n \${(M)summaries:#$word:*} ]]; then
    start=$i
    _${name}_enter $word
  elif ((i < CURRENT)); then
    operands[1]=()
    summaries=()
  fi
done

shift $((start - 1)) words
((CURRENT -= start - 1))
if [[ -n $in_command ]]; then
  _normal
else
  _arguments -s -S : $specs
fi
`
}

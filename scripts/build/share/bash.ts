import { type Grammar, scopesOf, type Value } from './grammar.js'

const offer = ({ kind, words }: Value): string => [kind, ...words].join(' ')

function scopeCase({ name, flags, operands, subcommands }: Grammar): string {
  const values = flags.flatMap(({ spellings, value }) =>
    value ? spellings.map(spelling => `[${spelling}]='${offer(value)}'`) : [],
  )
  return `    '${name}')
      flags='${flags.flatMap(flag => flag.spellings).join(' ')}'
      values=(${values.join(' ')})
      operands=(${operands.map(operand => operand.kind).join(' ')})
      subcommands='${subcommands.map(subcommand => subcommand.name).join(' ')}'
      ;;`
}

export function bashCompletion(name: string, grammar: Grammar): string {
  const id = `_${name.replaceAll('-', '_')}`
  return `# Completions of ${name} for bash 4 or later, generated from its flags. They do not need bash-completion.

${id}_enter() {
  case $1 in
${scopesOf(grammar).map(scopeCase).join('\n')}
  esac
}

# Offers for the text $1 a kind of value, $2, and any further words.
${id}_offer() {
  case $2 in
    file) compopt -o default ;;
    dir) compopt -o dirnames ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "\${*:3}" -- "$1")
}

# Offers for the text $1 within the user's own command, which starts at word $2.
${id}_command() {
  if declare -F _command_offset >/dev/null; then
    _command_offset "$2"
  elif (($2 == COMP_CWORD)); then
    compopt -o filenames
    mapfile -t COMPREPLY < <(compgen -c -- "$1")
  else
    compopt -o default
  fi
}

${id}() {
  local flags operands subcommands
  local -A values
  ${id}_enter ''

  # Bash cuts words at = and : too, so the pieces that touch are joined again.
  local line=$COMP_LINE words=() starts=() i
  for ((i = 0; i <= COMP_CWORD; i++)); do
    if [[ $i == 0 || $line == [[:space:]]* ]]; then starts+=("$i"); fi
    words[\${#starts[@]} - 1]+=\${COMP_WORDS[i]}
    line=\${line#*"\${COMP_WORDS[i]}"}
  done

  local last=$((\${#words[@]} - 1)) word awaited='' operand=0 flags_ended=''
  for ((i = 1; i <= last; i++)); do
    word=\${words[i]}
    if [[ $awaited ]]; then
      ((i < last)) || ${id}_offer "$2" $awaited
      awaited=''
    elif [[ $word =~ ^[0-9]*[\\<\\>]+(.*) ]]; then
      [[ \${BASH_REMATCH[1]} ]] || awaited=file
      ((i < last)) || ${id}_offer "$2" file
    elif [[ $word == -* && ! $flags_ended ]]; then
      if ((i < last)); then
        [[ $word != -- ]] || flags_ended=yes
        # In a cluster such as -0j, the last letter may await a value.
        while [[ $word == -[!-]?* && ! \${values[\${word:0:2}]-} ]]; do word=-\${word:2}; done
        awaited=\${values[$word]-}
      elif [[ $word == --*=* ]]; then
        ${id}_offer "$2" \${values[\${word%%=*}]-text}
      else
        ${id}_offer "$2" text $flags
      fi
    elif [[ \${operands[operand]-} == command ]]; then
      ${id}_command "$2" "\${starts[i]}"
      return 0
    elif ((i == last)); then
      ${id}_offer "$2" "\${operands[operand]-text}" $subcommands
      # Bash falls back on files only where no word fits, and here both may.
      if [[ \${#COMPREPLY[@]} != 0 && \${operands[operand]-} == file ]]; then
        compopt -o filenames
        mapfile -t -O "\${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
      fi
    elif [[ " $subcommands " == *" $word "* ]]; then
      ${id}_enter "$word"
    else
      operand=$((operand + 1)) subcommands=''
    fi
  done
}

complete -F ${id} ${name}
`
}

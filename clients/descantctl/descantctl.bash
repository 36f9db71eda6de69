# shellcheck shell=bash
# Bash completion for descantctl, which works out addresses and names itself.

_descantctl() {
  local typed=${COMP_WORDS[COMP_CWORD]} command='' i word
  local -a options=() words=()
  COMPREPLY=()
  for ((i = 1; i < COMP_CWORD; i++)); do
    word=${COMP_WORDS[i]}
    case $word in
      --host | --port | --timeout)
        [[ ${COMP_WORDS[++i]} == = ]] && ((++i))
        ((i >= COMP_CWORD)) && return
        options+=("$word" "${COMP_WORDS[i]}")
        ;;
      --*) ;;
      *) if [[ $command ]]; then words+=("$word"); else command=$word; fi ;;
    esac
  done

  if [[ $typed == --* ]]; then
    word='--host --port --timeout --json --norm --ignore-programs --help --version'
    mapfile -t COMPREPLY < <(compgen -W "$word" -- "$typed")
    return
  fi
  case $command in
    '') mapfile -t COMPREPLY < <(compgen -W 'send get status watch play repl password' -- "$typed") ;;
    play | password) compopt -o default 2>/dev/null ;;
    send | get | watch)
      while IFS= read -r word; do
        printf -v word %q "$word"
        COMPREPLY+=("$word")
      done < <("$1" "${options[@]}" complete -- "${words[@]}" "${typed//\\/}" 2>/dev/null)
      if [[ ${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
      ;;
  esac
  return 0
}

complete -F _descantctl descantctl

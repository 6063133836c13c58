# shellcheck shell=bash
# Bash completion for shadebench and shade-check. Options and their choices come from --help.

_shadebench_values() {
    local help=$1 option=$2 value
    value=$(sed -n "s/^  $option \([^ ]*\).*/\1/p" <<<"$help")
    case $option in
    --kernel | --require | --baseline)
        echo auto
        if [[ $3 == *shade-check ]]; then "$3" --list; else "$3" list | tail -n +2; fi | cut -d ' ' -f 1 ;;
    --scene) echo directional point mixed eight studio ;;
    --input) echo random sphere subnormal degenerate ;;
    --material) echo rubber plastic wood ceramic copper gold metal chrome ;;
    --sheet) echo terms models shading presets ;;
    --shading) echo phong gouraud flat ;;
    *) [[ $value != *'|'* ]] || echo "${value//|/ }" ;;
    esac
}

_shadebench() {
    local program=$1 word=$2 previous=$3 help words file
    if [[ $program == *shade-check ]]; then
        help=$("$program" --help 2>/dev/null)
    elif ((COMP_CWORD > 1)); then
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
    fi

    if [[ -z $help ]]; then
        words='list run validate shade render compare report --help --version'
    elif [[ $word == -* ]]; then
        words=$(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        words=$(_shadebench_values "$help" "$previous" "$program")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")

    # Otherwise files are offered only when no word fits.
    if [[ $previous == --scene || $previous == --input ]]; then
        compopt -o filenames 2>/dev/null
        while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$word")
    fi
}

complete -o default -F _shadebench shadebench shade-check

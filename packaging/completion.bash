# Bash completion for plotsim. Commands, options, formats and machines come from the program.

_plotsim_words() {
    local plotsim=$1 current=$2 previous=$3
    if ((COMP_CWORD == 1)) && [[ $current != -* ]]; then
        "$plotsim" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'
    elif ((COMP_CWORD == 1)); then
        echo --help --version
    elif [[ $current == -* ]]; then
        "$plotsim" "${COMP_WORDS[1]}" --help | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p'
    else
        case $previous in
        --machine | machines) "$plotsim" machines | cut -d ' ' -f 1 ;;
        --format) "$plotsim" run --help | sed -n 's/^  \([a-z]*\)  *\..*/\1/p' ;;
        --dwell) echo s ms ;;
        --units) echo mm cm m in ft mil um px pt ;;
        --pen-down) echo feed spindle power ;;
        esac
    fi
}

# Where no word fits, bash falls back on file names.
_plotsim() {
    mapfile -t COMPREPLY < <(compgen -W "$(_plotsim_words "${1/#\~/$HOME}" "$2" "$3" 2>/dev/null)" -- "$2")
}

complete -o default -F _plotsim plotsim

"""Shell completion: the scripts, and the candidates that the scripts ask mcpath for.

Typer's own scripts split names at spaces and pass them to `eval`. These scripts pass the words of
the command line as arguments, and read back one candidate per line.
`python -m mcpath.cli.typer_adapter.completion DIR` writes the scripts to a folder.
"""

import re
import shlex
import sys
from pathlib import Path
from typing import Any

from typer.core import TyperOption

from mcpath.cli.typer_adapter.command import Command, command_names, find_command
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import join_names

_OFFER_FILES = 1  # this exit status tells the script to complete a file name

_BASH = r"""_mcpath() {
    local offers
    # $2 is the part of the word that readline will replace.
    offers=$(_MCPATH_COMPLETE=bash "$1" "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null) || {
        compopt -o default 2>/dev/null
        return 0
    }
    local offer
    COMPREPLY=()
    while IFS= read -r offer; do
        [[ $offer ]] && COMPREPLY+=("$offer")
    done <<<"$offers"
}
complete -F _mcpath mcpath
"""
_ZSH = r"""#compdef mcpath
_mcpath() {
    local offers
    local -a line=("${(@Q)words[2,CURRENT-1]}")
    compset -P 1 '--*=' && line+=("${IPREFIX%=}")
    if offers=$(_MCPATH_COMPLETE=zsh "${(Q)~words[1]}" "${line[@]}" "${PREFIX[1]}" 2>/dev/null)
    then
        [[ -n $offers ]] && compadd -M 'm:{[:lower:]}={[:upper:]}' -- "${(@f)offers}"
    else
        _files
    fi
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _mcpath "$@"; else compdef _mcpath mcpath; fi
"""
_FISH = r"""function __mcpath_complete
    set -l line (commandline --tokenize --cut-at-cursor --current-process)
    set -l word (commandline --cut-at-cursor --current-token)
    _MCPATH_COMPLETE=fish $line "$word" 2>/dev/null
    or __fish_complete_path "$word"
end
complete --command mcpath --no-files --arguments '(__mcpath_complete)'
"""
SCRIPTS = {"bash": _BASH, "zsh": _ZSH, "fish": _FISH}
FILE_NAMES = {"bash": "mcpath.bash", "zsh": "_mcpath", "fish": "mcpath.fish"}


def script_for(shell: str) -> str:
    """The completion script for a shell."""
    if shell not in SCRIPTS:
        fix = f"use {join_names(list(SCRIPTS), 'or')}"
        raise InputError(Fault(f"there is no completion for {shell!r}", fix))
    return SCRIPTS[shell]


def write_scripts(folder: Path) -> None:
    """Write the script of every shell to a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    for shell, name in FILE_NAMES.items():
        (folder / name).write_text(SCRIPTS[shell], "utf-8", newline="\n")


def print_candidates(shell: str, arguments: list[str]) -> int:
    """Print the candidates. zsh and fish filter and quote them; for bash, that is done here."""
    words = _bash_words(arguments[0])[1:] if shell == "bash" else arguments
    offers = candidates(words)
    if offers is None:
        return _OFFER_FILES
    offers = [offer for offer in offers if offer.isprintable()]
    if shell == "bash":
        offers = _bash_replacements(offers, words[-1], *arguments)
    for offer in offers:
        print(offer)
    return 0


def candidates(words: list[str]) -> list[str] | None:
    """Every value that the last word can have, not filtered by its start. None for a file name."""
    *before, word = words
    if not before:
        return ["--help", "--version", "--completion"] if word.startswith("-") else command_names()
    if before == ["--completion"]:
        return list(SCRIPTS)
    if before == ["help"]:
        return command_names()
    if before[0] not in command_names():
        return []
    command, given = find_command(before[0]), before[1:]
    options = {
        flag: param
        for param in command.params
        if isinstance(param, TyperOption)
        for flag in (*param.opts, *param.secondary_opts)
    }
    with_value = {flag: option for flag, option in options.items() if not option.is_flag}
    if given and given[-1] in with_value:
        return _values(command, given[:-1], with_value[given[-1]])
    flag, equals, _ = word.partition("=")
    if equals and flag in with_value:
        values = _values(command, given, with_value[flag])
        return [f"{flag}={value}" for value in values] if values else values
    return [*options, "--help"] if word.startswith("-") else _values(command, given)


def _values(command: Command, given: list[str], param: Any = None) -> list[str] | None:
    """The values of the option `param`, or by default of the next argument."""
    context = command.make_context(command.name, given, resilient_parsing=True)
    missing = (argument for argument in command.arguments if not context.params.get(argument.name))
    param = param or next(missing, None)
    if param is None:
        return []
    return [item.value for item in param.shell_complete(context, "")] or None


def _bash_words(line: str) -> list[str]:
    """Split a line that may end inside quotes. The last word is the one at the cursor."""
    for closing in ("", '"', "'"):
        try:
            # The NUL keeps an empty last word, and completes a trailing backslash.
            *words, last = shlex.split(f"{line}\0{closing}")
        except ValueError:
            continue
        return [*words, last.rstrip("\0\\")]
    raise AssertionError("a quote is always one of the two kinds")


def _bash_replacements(offers: list[str], word: str, line: str, tail: str) -> list[str]:
    """Offers as replacements for `tail`, the part of the word after its last `:`, `=` or quote."""
    head = line.removesuffix(tail)
    quote = head[-1] if head.endswith(("'", '"')) else ""
    kept = len(word) - len(_bash_words(quote + tail)[-1])
    matches = [offer for offer in offers if offer.startswith(word)]
    if not matches:  # ignore case, but only in the part that bash will replace
        offers = [offer for offer in offers if offer.startswith(word[:kept])]
        matches = [offer for offer in offers if offer.casefold().startswith(word.casefold())]
    return [_escape_for_bash(offer[kept:], quote) for offer in matches]


def _escape_for_bash(text: str, quote: str) -> str:
    """Escape text for use after this opening quote, or outside quotes if `quote` is empty."""
    if quote == "'":
        return text.replace("'", r"'\''")
    if quote == '"':
        return re.sub(r'["$`\\]', r"\\\g<0>", text).replace("!", r'"\!"')
    return re.sub(r"[^\w.,:=+/@%-]", r"\\\g<0>", text)


if __name__ == "__main__":
    write_scripts(Path(sys.argv[1]))

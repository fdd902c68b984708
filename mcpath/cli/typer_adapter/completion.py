"""Shell completion: the scripts, and the answers that they ask for.

Typer's own scripts split names at spaces and hand them to `eval`. Ours pass the words of the line
as arguments, and read back one candidate a line. `python -m mcpath.cli.typer_adapter.completion DIR` writes them.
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

_OFFER_FILES = 1  # the exit status that leaves the word to the shell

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


def script(shell: str) -> str:
    if shell not in SCRIPTS:
        fix = f"use {join_names(list(SCRIPTS), 'or')}"
        raise InputError(Fault(f"there is no completion for {shell!r}", fix))
    return SCRIPTS[shell]


def write_scripts(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for shell, name in FILE_NAMES.items():
        (folder / name).write_text(SCRIPTS[shell], "utf-8", newline="\n")


def answer(shell: str, arguments: list[str]) -> int:
    """Print what may come next. zsh and fish match and quote it; for bash that is done here."""
    words = _bash_words(arguments[0])[1:] if shell == "bash" else arguments
    offers = candidates(words)
    if offers is None:
        return _OFFER_FILES
    offers = [offer for offer in offers if offer.isprintable()]
    for offer in _for_bash(offers, words[-1], *arguments) if shell == "bash" else offers:
        print(offer)
    return 0


def candidates(words: list[str]) -> list[str] | None:
    """All that can stand in place of the last word, however it starts; None for a file's name."""
    *before, word = words
    if not before:
        return ["--help", "--version", "--completion"] if word[:1] == "-" else command_names()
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
    valued = {flag: option for flag, option in options.items() if not option.is_flag}
    if given and given[-1] in valued:
        return _values(command, given[:-1], valued[given[-1]])
    flag, equals, _ = word.partition("=")
    if equals and flag in valued:
        values = _values(command, given, valued[flag])
        return values and [f"{flag}={value}" for value in values]
    return [*options, "--help"] if word.startswith("-") else _values(command, given)


def _values(command: Command, given: list[str], param: Any = None) -> list[str] | None:
    """The values of an option, or else of the next argument."""
    context = command.make_context(command.name, given, resilient_parsing=True)
    param = param or next((x for x in command.arguments if not context.params.get(x.name)), None)
    if param is None:
        return []
    return [item.value for item in param.shell_complete(context, "")] or None


def _bash_words(line: str) -> list[str]:
    """The words of a line that may end within quotes; the last is the one at the cursor."""
    for closing in ("", '"', "'"):
        try:
            # The mark keeps an empty last word, and completes a trailing backslash.
            *words, last = shlex.split(f"{line}\0{closing}")
        except ValueError:
            continue
        return [*words, last.rstrip("\0\\")]
    raise AssertionError("a quote is always one of the two kinds")


def _for_bash(offers: list[str], word: str, line: str, tail: str) -> list[str]:
    """Offers as replacements for `tail`, the part of the word after its last `:`, `=` or quote."""
    quote = line.removesuffix(tail)[-1:]
    quote = quote if quote in ("'", '"') else ""
    kept = len(word) - len(_bash_words(quote + tail)[-1])
    fitting = [offer for offer in offers if offer.startswith(word)] or [
        offer
        for offer in offers
        if offer.startswith(word[:kept]) and offer.casefold().startswith(word.casefold())
    ]
    return [_quoted(offer[kept:], quote) for offer in fitting]


def _quoted(text: str, quote: str) -> str:
    if quote == "'":
        return text.replace("'", r"'\''")
    if quote == '"':
        return re.sub(r'["$`\\]', r"\\\g<0>", text).replace("!", r'"\!"')
    return re.sub(r"[^\w.,:=+/@%-]", r"\\\g<0>", text)


if __name__ == "__main__":
    write_scripts(Path(sys.argv[1]))

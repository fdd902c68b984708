"""Rewrites Typer's messages about a wrong command line, and adds the likely fix."""

import os
import re
from collections.abc import Sequence
from pathlib import PurePath

from typer.core import TyperArgument, TyperCommand, TyperOption

from mcpath.formats import FORMATS, is_network

_REPLACEMENTS = {
    r"Value error, ": "",
    r"Input should be a valid number[^.]*": "give a number, without a unit",
    r"Input should be a valid integer[^.]*": "give a whole number",
    r"Input should be": "it must be",
    r"Got unexpected extra argument\(s\) \((.*)\)": r"Too many arguments: \1",
}


def explain_usage_error(message: str, command: TyperCommand, usage: str) -> str:
    """Typer's message in plainer words, followed by advice."""
    advice = _advice(message, command, usage)
    for pattern, replacement in _REPLACEMENTS.items():
        message = re.sub(pattern, replacement, message)
    return f"{message.removesuffix('.')}. {advice}"


def forgotten_network(first: str | None, arguments: Sequence[TyperArgument]) -> str:
    """For a command line with too few arguments: a message if the network is what is missing."""
    if not first or first == "-" or arguments[0].name != "network":
        return ""
    if os.path.isfile(first):  # noqa: PTH113
        if is_network(first):
            return ""
        return f"Missing argument 'NETWORK': {first} does not look like a network"
    if looks_like_file(first):
        return ""
    return f"Missing argument 'NETWORK': the network file comes before {first!r}"


def looks_like_file(word: str) -> bool:
    """Whether a word was probably meant as a network file, and not as the name of a node."""
    suffixes = {suffix for known in FORMATS.values() for suffix in known.suffixes}
    # Unlike Path.exists, os.path.exists accepts any text, even one too long for a file name.
    return PurePath(word).suffix.lower() in suffixes or os.path.exists(word)  # noqa: PTH110


def _advice(message: str, command: TyperCommand, usage: str) -> str:
    if message.startswith("Missing argument"):
        return f"The usage is `{usage}`."
    if message.startswith("Got unexpected extra"):
        return f"The usage is `{usage}`; put a name that has spaces in quotes."
    if re.match(r"No such option: (-o|--output)\b", message):
        return f"The usage is `{usage}`."
    if message.endswith("requires an argument."):
        for param in command.params:
            if isinstance(param, TyperOption) and any(repr(flag) in message for flag in param.opts):
                return f"Its help says: {param.help}"
    return f"See `mcpath {command.name} --help`."

"""Rewrites Typer's messages about a wrong command line, and adds the likely fix."""

import re

from typer.core import TyperCommand, TyperOption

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

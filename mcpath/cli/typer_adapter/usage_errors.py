"""What to tell someone whose command line is not the one that they meant."""

import os
import re

from mcpath.cli.typer_adapter.command import command_names, find_command
from mcpath.formats import is_network
from mcpath.model.errors import InputError

_PLAINER = {
    r"Value error, ": "",
    r"Input should be a valid number[^.]*": "give a number, without a unit",
    r"Input should be a valid integer[^.]*": "give a whole number",
    r"Input should be": "it must be",
    r"Got unexpected extra argument\(s\) \((.*)\)": r"Too many arguments: \1",
}


def explained(message: str, name: str) -> str:
    """Typer's complaint about the command `name`, in plainer words and with the likely fix."""
    advice = _advice(message, name)
    for pattern, plainer in _PLAINER.items():
        message = re.sub(pattern, plainer, message)
    return f"{message.removesuffix('.')}. {advice}"


def order_hint(error: InputError, arguments: list[str]) -> str | None:
    """The usage, if the first argument is at fault and the network seems to stand further on."""
    if len(arguments) < 3 or arguments[0] not in command_names():
        return None
    name, first, *rest = arguments
    expected = find_command(name).arguments
    if not expected or expected[0].name != "network" or error.faults[0].place.file != first:
        return None
    for word in rest[: len(expected) - 1]:
        if os.path.isfile(word) and is_network(word):  # noqa: PTH113 (any word is safe here)
            return f"if {word} is the network, it comes first: {_usage(name)}"
    return None


def _advice(message: str, name: str) -> str:
    if message.startswith("Missing argument"):
        return f"The usage is {_usage(name)}."
    if message.startswith("Got unexpected extra"):
        if name == "batch":
            return "The usage is `mcpath batch DEMANDS --network FILE`."
        return f"The usage is {_usage(name)}; put a name that has spaces in quotes."
    if re.match(r"No such option: (-o|--output)\b", message) and name != "convert":
        return "To save the output, choose a --format and add `> FILE`."
    if message.endswith("requires an argument."):
        options = (x for x in find_command(name).params if any(repr(y) in message for y in x.opts))
        if about := getattr(next(options, None), "help", None):
            return f"Its help says: {about}"
    return f"See `mcpath {name} --help`."


def _usage(name: str) -> str:
    return f"`mcpath {name} {' '.join(find_command(name).collect_usage_pieces(None))}`"

"""Runs the requested command, and turns any error into a message and an exit status."""

import os
import sys

from mcpath import __version__
from mcpath.cli import console
from mcpath.cli.exits import Exit
from mcpath.cli.overview import overview
from mcpath.cli.typer_adapter.command import command_names, find_command
from mcpath.cli.typer_adapter.usage_errors import looks_like_file
from mcpath.formats import is_network
from mcpath.model.errors import InputError, WorkerError, with_flags


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit status. Only a bug in mcpath shows a traceback."""
    console.escape_unsupported_characters()
    try:
        with console.until_pipe_closes(sys.stdout):
            return _dispatch(arguments)
        return Exit.DONE
    except InputError as error:
        for fault in error.faults:
            console.error(with_flags(str(fault)))
        _suggest_argument_order(error, arguments)
    except WorkerError as error:
        console.error(with_flags(str(error)))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        console.error(f"{place}{error.strerror or error}")
    except Exception:
        sys.excepthook(*sys.exc_info())
        console.error(f"this is a bug in mcpath {__version__}; please report the lines above")
        return Exit.BUG
    return Exit.BAD_INPUT


def _dispatch(arguments: list[str]) -> int:
    if shell := os.environ.get("_MCPATH_COMPLETE"):
        from mcpath.cli.typer_adapter.completion import print_candidates

        console.use_utf8_output()
        return print_candidates(shell, arguments)
    match arguments:
        case [] | ["-h" | "--help" | "help"]:
            print(overview())
        case ["--version", *_]:
            print(f"mcpath {__version__}")
        case ["--completion", *shells]:
            from mcpath.cli.typer_adapter.completion import script_for

            console.use_utf8_output()
            print(script_for(" ".join(shells)), end="")
        case ["-h" | "--help" | "help", name, *_]:
            return _dispatch([name, "--help"])
        case [name, *rest]:
            return find_command(name).run(rest)
    return Exit.DONE


def _suggest_argument_order(error: InputError, arguments: list[str]) -> None:
    """Show the usage if the first argument is wrong and does not seem to be the network."""
    if len(arguments) < 3 or arguments[0] not in command_names():
        return
    name, first, *rest = arguments
    command = find_command(name)
    expected = command.arguments
    if not expected or expected[0].name != "network" or error.faults[0].place.file != first:
        return
    for word in rest[: len(expected) - 1]:
        # Unlike Path.is_file, this accepts any text, even a name that is too long for a file.
        if os.path.isfile(word) and is_network(word):  # noqa: PTH113
            console.note(f"if {word} is the network, it comes first: `{command.usage}`")
            return
    if first != "-" and not looks_like_file(first):
        console.note(f"the first argument must be the network file: `{command.usage}`")

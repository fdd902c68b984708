"""Finds the command that was asked for, runs it, and turns whatever goes wrong into a status."""

import os
import sys

import typer

from mcpath import __version__
from mcpath.cli import console
from mcpath.cli.exits import Exit
from mcpath.cli.typer_adapter.command import command_names, find_command
from mcpath.model.errors import InputError, WorkerError, with_flags

_OVERVIEW = """\
Usage: mcpath COMMAND [OPTIONS]

  Find the path, or the working and backup pair, with the fewest shared risks.

Commands:
{commands}

Options:
  --version           Show the version.
  --completion SHELL  Print the completion script for bash, zsh or fish.
  -h, --help          Show this page, or the help of a command.

Start here, with an example:
  mcpath examples demo
  mcpath route demo/net.yaml A B --protect overlap"""


def run(arguments: list[str]) -> int:
    """Run one command line. Only a bug of ours shows a traceback."""
    console.prepare_streams()
    try:
        with console.until_pipe_closes(sys.stdout):
            return _dispatch(arguments)
        return Exit.DONE
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as misuse:
        from mcpath.cli.typer_adapter.usage_errors import explained

        console.error(explained(misuse.format_message(), arguments[0]))
    except InputError as bad:
        from mcpath.cli.typer_adapter.usage_errors import order_hint

        for fault in bad.faults:
            console.error(with_flags(str(fault)))
        if hint := order_hint(bad, arguments):
            console.note(hint)
    except WorkerError as lost:
        console.error(with_flags(str(lost)))
    except OSError as failure:
        place = f"{failure.filename}: " if failure.filename else ""
        console.error(f"{place}{failure.strerror or failure}")
    except Exception:
        sys.excepthook(*sys.exc_info())
        console.error(f"this is a bug in mcpath {__version__}; please report the lines above")
        return Exit.BUG
    return Exit.BAD_INPUT


def _dispatch(arguments: list[str]) -> int:
    if shell := os.environ.get("_MCPATH_COMPLETE"):
        from mcpath.cli.typer_adapter.completion import answer

        console.use_plain_lines()
        return answer(shell, arguments)
    match arguments:
        case [] | ["-h" | "--help" | "help"]:
            print(_overview())
        case ["--version", *_]:
            print(f"mcpath {__version__}")
        case ["--completion", *shells]:
            from mcpath.cli.typer_adapter.completion import script

            console.use_plain_lines()
            print(script(" ".join(shells)), end="")
        case ["-h" | "--help" | "help", name, *_]:
            return _dispatch([name, "--help"])
        case [name, *rest]:
            command = find_command(name)
            with command.make_context(f"mcpath {name}", rest) as context:
                return command.invoke(context) or Exit.DONE
    return Exit.DONE


def _overview() -> str:
    lines = (f"  {name:10}{find_command(name).summary}" for name in command_names())
    return _OVERVIEW.format(commands="\n".join(lines))

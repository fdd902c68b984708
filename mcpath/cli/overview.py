"""The page that `mcpath --help` shows."""

from mcpath.cli.typer_adapter.command import find_command

COMMANDS_BY_JOB = {
    "Route new connections": ("route", "batch"),
    "Check what is in service": ("audit", "impact", "separation"),
    "Decide what to pay for": ("tradeoff", "invest"),
    "Prepare a network file": ("info", "derive", "convert", "examples"),
    "Research": ("compare", "simulate", "study", "generate"),
}

_PAGE = """\
Usage: mcpath COMMAND [OPTIONS]

  Find the path, or the working and backup pair, with the fewest shared risks.

{commands}

Options:
  --version           Show the version.
  --completion SHELL  Print the completion script for bash, zsh or fish.
  -h, --help          Show this page, or the help of a command.

Start here, with an example:
  mcpath examples demo
  mcpath route demo/net.yaml A B --protect overlap"""


def overview() -> str:
    """The commands, grouped by job, and the options that need no command."""
    sections = (
        "\n".join([f"{job}:", *(f"  {name:12}{find_command(name).summary}" for name in names)])
        for job, names in COMMANDS_BY_JOB.items()
    )
    return _PAGE.format(commands="\n\n".join(sections))

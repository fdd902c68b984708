"""The options that choose the output: --format, --json and --map."""

from typing import TYPE_CHECKING, Annotated

import typer

from mcpath.cli import console
from mcpath.cli.options.groups import Option, OptionGroup
from mcpath.formats.files import check_output
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.reports.output.writers import OutputFormat

if TYPE_CHECKING:
    from mcpath.reports.map.connections import Mappable


def _output_format(format: OutputFormat | None, json: bool) -> OutputFormat:
    if json and format not in (None, "json"):
        raise InputError(Fault(f"--json and --format {format} disagree", "give only one"))
    return "json" if json else format or "table"


OUTPUT = OptionGroup(
    "Output",
    _output_format,
    {
        "format": Option(OutputFormat | None, "table (the default), json, jsonl or csv.", "KIND"),
        "json": Option(bool, "Short for --format json.", flags=("--json",)),
    },
    defaults={"json": False},
)
Output = Annotated[OutputFormat, OUTPUT]


def _check_map_file(file: str | None) -> str | None:
    """Check the name before the work starts. The suffix stops a typo from overwriting an input."""
    if file is not None:
        check_output(file, (".html", ".htm"))
    return file


MapFile = Annotated[
    str | None,
    typer.Option(
        "--map",
        metavar="FILE.html",
        callback=_check_map_file,
        rich_help_panel="Output",
        help="Also draw the result on a page that works offline.",
    ),
]


def save_map(network: Network, routes: "Mappable", file: str | None) -> None:
    """Write the map, if `--map` asked for one."""
    if file is not None:
        from mcpath.reports.map import write_map

        write_map(network, routes, file)
        console.note(f"the map is in {file}")

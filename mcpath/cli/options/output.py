"""The options that choose the output: --output, --format, --json, --map and --plot."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from mcpath.cli import console
from mcpath.cli.destination import Destination
from mcpath.cli.options.groups import Option, OptionGroup
from mcpath.formats.output_files import check_output
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.text import join_names
from mcpath.reports.output.writers import WRITERS, FileWriter, OutputFormat, TableFormat, TextFormat

if TYPE_CHECKING:
    from mcpath.reports.map.scenes.results import Mappable


_FORMAT_OF_SUFFIX = {writer.suffix: name for name, writer in WRITERS.items()}


def _output_format(format: OutputFormat | None, json: bool) -> OutputFormat:
    if json and format not in (None, "json"):
        raise InputError(Fault(f"--json and --format {format} disagree", "give only one"))
    return "json" if json else format or "table"


def _destination(
    suffixes: list[str], format: OutputFormat | None, json: bool, output: str | None = None
) -> Destination:
    """The output format and file. By default, the file's suffix chooses among `suffixes`."""
    chosen = _output_format(format, json)
    if not output or output == "-":
        if isinstance(WRITERS[chosen], FileWriter):
            fix = f"give -o FILE{WRITERS[chosen].suffix}"
            raise InputError(Fault(f"--format {chosen} can only be written to a file", fix))
        return Destination(chosen)
    suffix = Path(output).suffix.lower()
    if format or json or not suffix:
        check_output(output, [suffix])
        named = _FORMAT_OF_SUFFIX.get(suffix, chosen)
        if named != chosen and isinstance(WRITERS[named], FileWriter):
            console.warn(f"{output} is written as {chosen}, although its name ends in {suffix}")
        return Destination(chosen, output)
    check_output(output, suffixes)
    return Destination(_FORMAT_OF_SUFFIX[suffix], output)


_FORMAT_HELP = "table (the default), json, jsonl or csv."
_JSON = Option(bool, "Short for --format json.", flags=("--json",))


def _output_options(formats: Any) -> OptionGroup:
    """The options of a command that writes the formats in this `Literal` type."""
    suffixes = [writer.suffix for name, writer in WRITERS.items() if name in get_args(formats)]
    file_help = f"Write to a {join_names(suffixes, 'or')} file."
    return OptionGroup(
        "Output",
        partial(_destination, suffixes),
        {
            "output": Option(str | None, file_help, "FILE", flags=("--output", "-o")),
            "format": Option(formats | None, _FORMAT_HELP, "KIND"),
            "json": _JSON,
        },
        defaults={"json": False},
    )


_OUTPUT = _output_options(TableFormat)
Output = Annotated[Destination, _OUTPUT]

# For commands whose report also has lines and points.
GeoOutput = Annotated[Destination, _output_options(OutputFormat)]

# For commands whose -o names something other than the report.
_TEXT_FORMAT = Option(TextFormat | None, _FORMAT_HELP, "KIND")
StandardOutput = Annotated[
    Destination, replace(_OUTPUT, options={"format": _TEXT_FORMAT, "json": _JSON})
]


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

PlotFile = Annotated[
    str | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        rich_help_panel="Output",
        help="Also draw the result as a chart: .png, .svg or .pdf.",
    ),
]


def save_map(
    network: Network | None, result: "Mappable", file: str | None, summary: str = ""
) -> None:
    """Write the map, if `--map` asked for one. A `summary` goes under its heading."""
    if file is None:
        return
    from mcpath.reports.map import write_map
    from mcpath.reports.map.scenes.results import scene_of

    scene = scene_of(network, result)
    write_map(network, replace(scene, summary=summary or scene.summary), file)
    console.note(f"the map is in {file}")

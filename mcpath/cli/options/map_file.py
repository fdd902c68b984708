"""The `--map` option of `route`, `batch` and `audit`."""

from typing import TYPE_CHECKING, Annotated

import typer

from mcpath.cli import console
from mcpath.formats.files import check_output
from mcpath.model.network import Network

if TYPE_CHECKING:
    from mcpath.reports.map.connections import Mappable


def _checked(file: str | None) -> str | None:
    """Refuse a name before the work starts; the suffix keeps a slip from replacing an input."""
    if file is not None:
        check_output(file, (".html", ".htm"))
    return file


MapFile = Annotated[
    str | None,
    typer.Option(
        "--map",
        metavar="FILE.html",
        callback=_checked,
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

"""`mcpath derive`."""

from typing import Annotated, Any

import typer

from mcpath.cli import console
from mcpath.cli.options.arguments import NetworkFile
from mcpath.cli.options.output import StandardOutput
from mcpath.cli.options.reading import Reading
from mcpath.cli.progress import progress
from mcpath.formats import check_target, save
from mcpath.planning.derive import derive
from mcpath.planning.derive.rules import DEFAULT_MIN_LENGTH, rules_for
from mcpath.reports.derive import DeriveReport


def _option(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Deriving")


_OUT = typer.Option(
    "--output",
    "-o",
    metavar="FILE",
    help="The .yaml, .json or .graphml network to write.",
    rich_help_panel="Output",
)
_DISK = _option("--disk", "KM", "Group the links that a disk of this radius can touch.")
_CORRIDOR = _option("--corridor", "METRES", "Group the links that run within this distance.")
_MIN_LENGTH = _option(
    "--min-length", "KM", f"The shortest corridor that counts (default {DEFAULT_MIN_LENGTH})."
)
_REPLACE = _option("--replace", None, "Remove the existing SRLGs first.")


def command(
    network: NetworkFile,
    *,
    disk: Annotated[float | None, _DISK] = None,
    corridor: Annotated[float | None, _CORRIDOR] = None,
    min_length: Annotated[float | None, _MIN_LENGTH] = None,
    replace: Annotated[bool, _REPLACE] = False,
    reading: Reading,
    out: Annotated[str, _OUT],
    output: StandardOutput,
) -> None:
    """Model SRLGs from geography: disaster areas and shared trenches.

    A link runs along its geometry, or else straight between its nodes. A link with no coordinates
    is marked as unplaced, and later reports warn that its risks are unknown.

    Example:
      mcpath derive surfnet.yaml --disk 10 -o regional.yaml
    """
    rules = rules_for(disk, corridor, min_length)
    check_target(out)
    loaded = reading.load_only_input(network)
    with progress("Deriving"):
        derivation = derive(
            loaded, disk=disk, corridor=corridor, min_length=min_length, replace=replace
        )
        save(derivation.network, out)
    console.show_notes(derivation.notes)
    console.show_report(DeriveReport(derivation, rules, out, loaded.notes), output)

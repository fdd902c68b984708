"""`mcpath separation`."""

from typing import Annotated, Any

import typer

from mcpath.cli import console
from mcpath.cli.exits import Exit
from mcpath.cli.options.output import GeoOutput, MapFile, save_map
from mcpath.cli.progress import progress
from mcpath.planning.separation import separation
from mcpath.planning.separation.run import DEFAULT_END_ZONE, DEFAULT_SNAP, DEFAULT_WITHIN
from mcpath.reports.separation.report import SeparationReport


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(
        flag, metavar=metavar, help=text, show_default=False, rich_help_panel="Comparing"
    )


_FILES = typer.Argument(
    metavar="FILE...", help="A KML, KMZ, GeoJSON, shapefile or network file for each route."
)
_WITHIN = _option(
    "--within", "METRES", f"The distance that counts as together (default {DEFAULT_WITHIN})."
)
_END_ZONE = _option(
    "--end-zone", "KM", f"How far routes may run together at an end (default {DEFAULT_END_ZONE})."
)
_SNAP = _option(
    "--snap", "METRES", f"Close gaps in a route up to this width (default {DEFAULT_SNAP})."
)


def command(
    files: Annotated[list[str], _FILES],
    *,
    within: Annotated[float, _WITHIN] = DEFAULT_WITHIN,
    end_zone: Annotated[float, _END_ZONE] = DEFAULT_END_ZONE,
    snap: Annotated[float, _SNAP] = DEFAULT_SNAP,
    output: GeoOutput,
    map_file: MapFile = None,
) -> Exit:
    """Show where routes that should be diverse run together.

    Each file is one route, however many pieces it is drawn in. If there is only one file, each of
    its features is a route. The exit status is 1 if two routes share a stretch, and 3 if the
    drawings leave that open.

    Example:
      mcpath separation northline.kmz valleynet.kmz --map routes.html
    """
    output.refuse_overwriting(files)
    with progress("Comparing the routes"):
        result = separation(files, within=within, end_zone=end_zone, snap=snap)
    console.show_notes(result.notes)
    console.show_report(SeparationReport(result), output, *files)
    if map_file is not None:
        from mcpath.reports.map.scenes.separation import separation_scene

        save_map(None, separation_scene(result), map_file)
    verdicts = {pair.verdict for pair in result.results}
    if "shared" in verdicts:
        return Exit.FAILED
    return Exit.UNDECIDED if "unproven" in verdicts else Exit.DONE

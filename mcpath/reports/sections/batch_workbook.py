"""The rows of a batch in a workbook for a colleague, with headers and cells in plain words."""

from mcpath.formats.path_notation import path_text
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.planning.batch.results import DemandResult
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Highlighted
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends, path_label
from mcpath.reports.sections.verdict import short_verdict, tone, verdict
from mcpath.reports.sections.workbook_cells import WEAKNESS_COLUMNS, cost_name, weakness_cells

_BACKUP_END_HEADERS = ("Backup from", "Backup to")


def workbook_columns(
    weight: str,
    paths: int = 2,
    other_ends: bool = False,
    existing: int = 0,
    has_groups: bool = False,
) -> list[str]:
    """The headers of the sheet Results. The last four arguments are those of a `RowShape`."""
    count = max(paths, 2)
    return [
        *("Connection", "Verdict", "From", "To"),
        *group_headers(other_ends, has_groups),
        *WEAKNESS_COLUMNS,
        *path_headers(count, existing),
        *_cost_headers(weight, count),
        *("Bandwidth", "Availability", "Explanation"),
    ]


def workbook_row(result: DemandResult, network: Network) -> Record:
    """One demand, under the headers of `workbook_columns`."""
    costs = [result.cost, *(path.cost for path in result.paths)]
    return {
        "Connection": result.id,
        "From": result.source,
        "To": result.target,
        "Diverse group": result.diverse_group,
        "Verdict": Highlighted(short_verdict(result, network), tone(result)),
        **weakness_cells(result, network),
        **path_cells(result, network),
        **dict(zip(_cost_headers(result.weight, len(result.paths)), costs, strict=True)),
        "Bandwidth": result.bandwidth,
        "Availability": result.availability,
        "Explanation": verdict(result, network),
        "attributes": result.attributes,
        "totals": result.totals,
        "paths": [path.to_dict() for path in result.paths],
    }


def group_headers(other_ends: bool, has_groups: bool) -> list[str]:
    """The headers for the ends of a backup and for the diverse group, where they are needed."""
    return [
        *(_BACKUP_END_HEADERS if other_ends else ()),
        *(["Diverse group"] if has_groups else []),
    ]


def path_headers(paths: int, existing: int = 0) -> list[str]:
    """The headers for this many paths, and for this many existing paths."""
    return [*map(_path_header, range(paths)), *map(_existing_header, range(existing))]


def path_cells(route: Route, network: Network) -> dict[str, str]:
    """A route's paths and the ends of its backup, by header."""
    headers = path_headers(len(route.paths), len(route.existing_paths))
    paths = zip(headers, (*route.paths, *route.existing_paths), strict=True)
    cells = {header: path_text(network, path) for header, path in paths}
    if has_other_ends(route):
        cells.update(zip(_BACKUP_END_HEADERS, backup_ends(route), strict=True))
    return cells


def _path_header(index: int) -> str:
    return {0: "Working path", 1: "Backup path"}.get(index, f"Backup path {index}")


def _existing_header(index: int) -> str:
    return f"Existing path {index + 1}" if index else "Existing path"


def _cost_headers(weight: str, path_count: int) -> list[str]:
    parts = ["total", *map(path_label, range(path_count))]
    return [f"{part.capitalize()} {cost_name(weight)}" for part in parts]

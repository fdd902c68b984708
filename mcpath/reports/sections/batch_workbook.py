"""The rows of a batch in a workbook for a colleague, with headers and cells in plain words."""

from mcpath.formats.path_notation import path_text
from mcpath.model.network import Network
from mcpath.planning.batch.results import DemandResult
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends, path_label
from mcpath.reports.sections.verdict import short_verdict, verdict
from mcpath.reports.sections.workbook_cells import WEAKNESS_COLUMNS, cost_name, weakness_cells

_BACKUP_END_HEADERS = ("Backup from", "Backup to")


def workbook_columns(
    weight: str, paths: int = 2, other_ends: bool = False, existing: int = 0
) -> list[str]:
    """The headers of the sheet Results. The last three arguments are those of `group_columns`."""
    count = max(paths, 2)
    return [
        *("Connection", "Verdict", "From", "To"),
        *(_BACKUP_END_HEADERS if other_ends else ()),
        *WEAKNESS_COLUMNS,
        *map(_path_header, range(count)),
        *map(_existing_header, range(existing)),
        *_cost_headers(weight, count),
        *("Bandwidth", "Availability", "Explanation"),
    ]


def workbook_row(result: DemandResult, network: Network) -> Record:
    """One demand, under the headers of `workbook_columns`."""
    costs = [result.cost, *(path.cost for path in result.paths)]
    paths = [path_text(network, path) for path in result.paths]
    existing = [path_text(network, path) for path in result.existing_paths]
    other_ends = backup_ends(result) if has_other_ends(result) else (None, None)
    return {
        "Connection": result.id,
        "From": result.source,
        "To": result.target,
        **dict(zip(_BACKUP_END_HEADERS, other_ends, strict=True)),
        "Verdict": short_verdict(result, network),
        **weakness_cells(result, network),
        **{_path_header(index): path for index, path in enumerate(paths)},
        **{_existing_header(index): path for index, path in enumerate(existing)},
        **dict(zip(_cost_headers(result.weight, len(paths)), costs, strict=True)),
        "Bandwidth": result.bandwidth,
        "Availability": result.availability,
        "Explanation": verdict(result, network),
        "attributes": result.attributes,
        "totals": result.totals,
        "paths": [path.to_dict() for path in result.paths],
    }


def _path_header(index: int) -> str:
    return {0: "Working path", 1: "Backup path"}.get(index, f"Backup path {index}")


def _existing_header(index: int) -> str:
    return f"Existing path {index + 1}" if index else "Existing path"


def _cost_headers(weight: str, path_count: int) -> list[str]:
    parts = ["total", *map(path_label, range(path_count))]
    return [f"{part.capitalize()} {cost_name(weight)}" for part in parts]

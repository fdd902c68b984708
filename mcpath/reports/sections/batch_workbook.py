"""The rows of a batch in a workbook for a colleague, with headers and cells in plain words."""

from mcpath.model.network import Network
from mcpath.planning.batch.results import DemandResult
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Highlighted
from mcpath.reports.sections.path_labels import path_label
from mcpath.reports.sections.route_columns import RowShape
from mcpath.reports.sections.verdict import short_verdict, tone, verdict
from mcpath.reports.sections.workbook_cells import (
    WEAKNESS_COLUMNS,
    cost_name,
    group_headers,
    path_cells,
    path_headers,
    weakness_cells,
)


def workbook_columns(weight: str, shape: RowShape) -> list[str]:
    """The headers of the sheet Results."""
    return [
        *("Connection", "Verdict", "From", "To"),
        *group_headers(shape),
        *WEAKNESS_COLUMNS,
        *path_headers(shape.paths, shape.existing),
        *_cost_headers(weight, shape.paths),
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


def _cost_headers(weight: str, path_count: int) -> list[str]:
    parts = ["total", *map(path_label, range(path_count))]
    return [f"{part.capitalize()} {cost_name(weight)}" for part in parts]

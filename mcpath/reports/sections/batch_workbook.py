"""The rows of a batch in a workbook for a colleague, with headers and cells in plain words."""

from mcpath.model.network import Network
from mcpath.planning.batch.results import DemandResult
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.verdict import short_verdict, verdict
from mcpath.reports.sections.workbook_cells import (
    WEAKNESS_COLUMNS,
    cost_name,
    nth_path_text,
    weakness_cells,
)


def workbook_columns(weight: str) -> list[str]:
    """The headers of the sheet Results."""
    return [
        *("Connection", "Verdict", "From", "To", *WEAKNESS_COLUMNS),
        *("Working path", "Backup path", *_cost_headers(weight)),
        *("Bandwidth", "Availability", "Explanation"),
    ]


def workbook_row(result: DemandResult, network: Network) -> Record:
    """One demand, under the headers of `workbook_columns`."""
    costs = [result.cost, *(path.cost for path in result.paths)]
    return {
        "Connection": result.id,
        "From": result.source,
        "To": result.target,
        "Verdict": short_verdict(result, network),
        **weakness_cells(result, network),
        "Working path": nth_path_text(network, result, 0),
        "Backup path": nth_path_text(network, result, 1),
        **dict(zip(_cost_headers(result.weight), costs, strict=False)),
        "Bandwidth": result.bandwidth,
        "Availability": result.availability,
        "Explanation": verdict(result, network),
        "attributes": result.attributes,
        "totals": result.totals,
        "paths": [path.to_dict() for path in result.paths],
    }


def _cost_headers(weight: str) -> list[str]:
    return [f"{part} {cost_name(weight)}" for part in ("Total", "Working", "Backup")]

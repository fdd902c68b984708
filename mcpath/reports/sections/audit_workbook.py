"""An audit as a workbook for a colleague, with headers and cells in plain words."""

from collections.abc import Iterator

from mcpath.formats.path_notation import path_text
from mcpath.model.network import Network
from mcpath.model.text import capitalized
from mcpath.planning.audit.hints import Hint
from mcpath.planning.audit.results import Audit, Finding
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Highlighted, LabelledValue
from mcpath.reports.sections import audit_summary
from mcpath.reports.sections.audit_verdict import (
    LABEL_MEANINGS,
    extra_cost,
    remedy_name,
    short_explanation,
    verdict_label,
    verdict_tone,
)
from mcpath.reports.sections.route_columns import RowShape
from mcpath.reports.sections.verdict import short_verdict
from mcpath.reports.sections.workbook_cells import (
    WEAKNESS_COLUMNS,
    cost_name,
    group_headers,
    path_cells,
    path_headers,
    weakness_cells,
)

_MAX_RISKS = 20


def workbook_columns(audit: Audit, shape: RowShape, has_bandwidth: bool) -> list[str]:
    """The headers of the sheet Results."""
    weight = audit.results[0].route.weight if audit.results else "cost"
    has_baseline = any(finding.change for finding in audit.results)
    has_availability = any(finding.route.availability is not None for finding in audit.results)
    cost, extra = _cost_headers(weight)
    return [
        *("Connection", "Verdict", "From", "To"),
        *group_headers(shape),
        *(("Change", "What changed") if has_baseline else ()),
        *(*WEAKNESS_COLUMNS, "Remedy", extra),
        *("Explanation", *path_headers(shape.paths, shape.existing)),
        *(*_new_path_headers(shape.paths), cost),
        *(("Bandwidth",) if has_bandwidth else ()),
        *(("Availability",) if has_availability else ()),
    ]


def workbook_row(finding: Finding, network: Network, hint: Hint | None = None) -> Record:
    """One connection, under the headers of `workbook_columns`. A hint stands in for a remedy."""
    route, advice = finding.route, hint.finding if hint else finding
    remedy, explanation = remedy_name(advice), short_explanation(finding, network)
    if hint and advice.remedy:
        remedy = f"{remedy} (with {hint.flags})"
        after = f"After the remedy: {short_verdict(advice.remedy, network)}."
        explanation = f"{explanation} {after}" if explanation else after
    cost, extra = _cost_headers(route.weight)
    fields = route.to_dict()
    return {
        "Connection": finding.id,
        "From": finding.source,
        "To": finding.target,
        "Verdict": Highlighted(verdict_label(finding, network), verdict_tone(finding, network)),
        "Change": finding.change,
        "What changed": finding.change_reason,
        **weakness_cells(route, network),
        "Remedy": remedy,
        extra: extra_cost(finding, advice.remedy),
        "Explanation": explanation,
        "Diverse group": finding.diverse_group,
        **path_cells(route, network),
        **_new_path_cells(advice, network),
        cost: route.cost,
        "Bandwidth": finding.bandwidth,
        "Availability": route.availability,
        "attributes": finding.attributes,
        "totals": fields["totals"],
        "paths": fields["paths"],
    }


def summary_rows(audit: Audit, network: Network) -> Iterator[LabelledValue]:
    """The counts, the most common risks, and what each verdict means."""
    counts = audit_summary.verdict_counts(audit, network)
    yield "Connections", len(audit.results)
    for label, count in counts.items():
        yield f"Verdict: {label}", count
    for change, count in audit_summary.change_counts(audit).items():
        yield f"Since the baseline: {change}", count
    for risk in audit_summary.common_risks(audit.results)[:_MAX_RISKS]:
        yield f"Pairs that share {risk.color}", risk.pairs
    for text in audit_summary.caveats(audit):
        yield "Note", text
    for label, meaning in LABEL_MEANINGS.items():
        if label in counts:
            yield f'Meaning of "{label}"', f"{capitalized(meaning)}."


def _new_path_headers(paths: int) -> list[str]:
    return [f"New {header.lower()}" for header in path_headers(paths)]


def _new_path_cells(finding: Finding, network: Network) -> dict[str, str]:
    """The paths of the remedy, except for a working path that it keeps."""
    paths = finding.remedy.paths if finding.remedy else []
    cells = list(zip(_new_path_headers(len(paths)), paths, strict=True))
    changed = cells[1:] if finding.better_backup else cells
    return {header: path_text(network, path) for header, path in changed}


def _cost_headers(weight: str) -> tuple[str, str]:
    """The headers for the cost of the paths in service, and for the extra cost of the remedy."""
    name = cost_name(weight)
    return f"Total {name}", f"Extra {name}"

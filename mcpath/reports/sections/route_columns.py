"""A route as a row of CSV."""

from typing import Any

from mcpath.formats.path_notation import path_text
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.reports.output.grid import path_column
from mcpath.reports.output.json_csv import Record
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends

ROUTE_COLUMNS = (
    *("source", "target", "protect", "disjoint", "method", "minimize", "weight"),
    *("status", "objective", "lower_bound", "cost", "cost_optimal"),
    *("working", "backup", "working_links", "backup_links", "working_cost", "backup_cost"),
    *("colors", "shared_colors", "unavoidable_colors", "end_site_colors"),
    *("shared_links", "shared_nodes", "unplaced_links", "fully_diverse", "availability", "reason"),
    *("unverified_links", "inactive_links", "uncolored_links", "shared_ignored_colors"),
)


def group_columns(paths: int = 2, other_ends: bool = False, existing: int = 0) -> list[str]:
    """The columns to add at the end for more than two paths, other ends, or existing paths.

    >>> group_columns(3, other_ends=True)
    ['backup_2', 'backup_2_links', 'backup_2_cost', 'backup_source', 'backup_target']
    """
    names = map(path_column, range(2, paths))
    columns = [name + suffix for name in names for suffix in ("", "_links", "_cost")]
    if other_ends:
        columns += ["backup_source", "backup_target"]
    return [*columns, *map(_existing_column, range(existing))]


def route_row(network: Network, route: Route) -> Record:
    """The values of `ROUTE_COLUMNS` and `group_columns`, and what the columns of sums need."""
    fields = route.to_dict()
    row: dict[str, Any] = {name: fields.get(name) for name in (*ROUTE_COLUMNS, "totals", "paths")}
    for index, path in enumerate(route.paths):
        name = path_column(index)
        row[name] = path_text(network, path)
        row[f"{name}_links"] = path.links
        row[f"{name}_cost"] = path.cost
    if has_other_ends(route):
        row["backup_source"], row["backup_target"] = backup_ends(route)
    for index, path in enumerate(route.existing_paths):
        row[_existing_column(index)] = path_text(network, path)
    return row


def _existing_column(index: int) -> str:
    return f"existing_path_{index + 1}" if index else "existing_path"

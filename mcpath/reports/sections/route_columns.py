"""The columns that a table of routes needs, and a route as a row of CSV."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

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


class RowShape(NamedTuple):
    """What any row of a table may have. A table of plain paths and pairs has the defaults.

    Attributes:
        paths: The number of columns for paths. It is at least two.
        other_ends: Whether a backup may have its own ends.
        existing: The number of columns for existing paths.
        has_groups: Whether a row may be in a diverse group.
    """

    paths: int = 2
    other_ends: bool = False
    existing: int = 0
    has_groups: bool = False

    @classmethod
    def of(cls, routes: Iterable[Route], *, has_groups: bool) -> Self:
        """The shape that holds all these routes."""
        paths, other_ends, existing = 2, False, 0
        for route in routes:
            paths = max(paths, len(route.paths))
            other_ends = other_ends or has_other_ends(route)
            existing = max(existing, len(route.existing_paths))
        return cls(paths, other_ends, existing, has_groups)


def group_columns(shape: RowShape) -> list[str]:
    """The columns to add at the end for more than two paths, other ends, or existing paths.

    >>> group_columns(RowShape(3, other_ends=True))
    ['backup_2', 'backup_2_links', 'backup_2_cost', 'backup_source', 'backup_target']
    """
    names = map(path_column, range(2, shape.paths))
    columns = [name + suffix for name in names for suffix in ("", "_links", "_cost")]
    if shape.other_ends:
        columns += ["backup_source", "backup_target"]
    return [*columns, *map(_existing_column, range(shape.existing))]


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

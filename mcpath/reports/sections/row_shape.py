"""The extra columns that a list of connections needs for groups of paths."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from mcpath.model.route import Route
from mcpath.reports.sections.path_labels import has_other_ends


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

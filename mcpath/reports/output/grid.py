"""A report's rows as a grid of values under unique headers, for CSV and workbooks."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from mcpath.reports.output.json_csv import Record


class Grid:
    """The report's own columns, then the sums of `--show`, then the carried-over columns.

    Attributes:
        headers: The name of each column. No two are the same, even if letter case is ignored.
        first_attribute: The position of the first carried-over column.
    """

    def __init__(
        self,
        rows: Iterable[Record],
        columns: Sequence[str] = (),
        totals: Sequence[str] = (),
        attributes: Sequence[str] = (),
        path_count: int = 2,
    ) -> None:
        self._rows = iter(rows)
        if not columns:
            first_rows = list(islice(self._rows, 1))
            columns = [name for row in first_rows for name in row]
            self._rows = chain(first_rows, self._rows)
        totals = list({name.casefold(): name for name in totals}.values())
        self._columns, self._totals, self._attributes = columns, totals, attributes
        self._path_count = path_count
        total_headers = [header for name in totals for header in _total_headers(name, path_count)]
        self.headers = unique_headers([*columns, *total_headers], attributes)
        self.first_attribute = len(self.headers) - len(attributes)

    def __iter__(self) -> Iterator[list[Any]]:
        for row in self._rows:
            values = [row.get(column) for column in self._columns]
            for name in self._totals:
                values += _total_values(row, name, self._path_count)
            attributes = row.get("attributes") or {}
            yield values + [attributes.get(name) for name in self._attributes]


def path_column(index: int) -> str:
    """The CSV column of a route's path, by the path's position.

    >>> [path_column(index) for index in range(4)]
    ['working', 'backup', 'backup_2', 'backup_3']
    """
    return {0: "working", 1: "backup"}.get(index, f"backup_{index}")


def _total_headers(attribute: str, path_count: int) -> list[str]:
    paths = map(path_column, range(path_count))
    return [f"total_{attribute}", *(f"{path}_total_{attribute}" for path in paths)]


def _total_values(row: Record, attribute: str, path_count: int) -> list[float | None]:
    """The sum over all paths, and then the sum of each path."""
    paths = row.get("paths") or []
    owners = [row, *(paths[n] if n < len(paths) else {} for n in range(path_count))]
    return [(owner.get("totals") or {}).get(attribute) for owner in owners]


def unique_headers(own: Sequence[str], carried_over: Sequence[str]) -> list[str]:
    """All the headers. A carried-over header that is already taken gets "(input)" added.

    Letter case is ignored, as it is by databases and by Excel's tables.

    >>> unique_headers(["id", "status"], ["Status", "Customer", "STATUS"])
    ['id', 'status', 'Status (input)', 'Customer', 'STATUS (input 2)']
    """
    headers = list(own)
    taken = {header.casefold() for header in own}
    for name in carried_over:
        header, attempt = name, 0
        while header.casefold() in taken:
            attempt += 1
            header = f"{name} (input)" if attempt == 1 else f"{name} (input {attempt})"
        taken.add(header.casefold())
        headers.append(header)
    return headers

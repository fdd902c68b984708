"""GNPy workbooks, in which a node is a `City` and a link has columns for east and for west.

The sheets are rewritten as ordinary tables of nodes, links and demands, and then read as such.
"""

import copy
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.vocabulary import normalize_key, without_unit
from mcpath.formats.files import Source
from mcpath.formats.readers import link_table
from mcpath.formats.readers.added_risks import add_risks
from mcpath.formats.syntax.delimited import Row, Rows
from mcpath.model.costs import as_float
from mcpath.model.text import count_noun

_MAX_HEADER_ROW = 20
_DEFAULT_DISTANCE = "80"  # in km
_OPTICAL_COLUMNS = ("lineicatt", "conin", "conout", "pmd")
_OPTICAL_SHEETS = ("eqpt", "roadms")
_SERVICE_COLUMNS = {
    "routeid": "id",
    "source": "source",
    "destination": "target",
    "pathbandwidth": "bandwidth",
}


class _Sheet(NamedTuple):
    name: str
    rows: Rows
    header: Row
    keys: list[str]  # the normalized headers

    def columns(self, *keys: str) -> list[int]:
        return [index for index, key in enumerate(self.keys) if key in keys]

    def body(self) -> Iterator[Row]:
        """Yield the rows below the header that are not empty, each as wide as the header."""
        for row in self.rows():
            if row.line > self.header.line and (row.uncalculated or "".join(row.cells).strip()):
                yield row._replace(cells=row.cells + [""] * (len(self.keys) - len(row.cells)))


def is_gnpy_workbook(source: Source) -> bool:
    """Whether a workbook has GNPy's sheets, with columns that only GNPy's template has."""
    links = _find_sheet(source, "links", ("nodea", "nodez"))
    if links is None or _find_sheet(source, "nodes", ("city",)) is None:
        return False
    return bool(links.columns(*_OPTICAL_COLUMNS)) or len(links.columns("distance")) > 1


def read(source: Source) -> Topology:
    """Read a GNPy workbook. Every city is a node, whether it has a ROADM or an amplifier."""
    nodes = _find_sheet(source, "nodes", ("city",))
    links = _find_sheet(source, "links", ("nodea", "nodez"))
    if nodes is None or links is None:
        fix = "give the sheets Nodes, with the column City, and Links, with Node A and Node Z"
        raise source.error("this is not a GNPy workbook", fix)
    sheets = {
        name: rows
        for name, rows in source.sheets.items()
        if normalize_key(name) not in _OPTICAL_SHEETS
    }
    sheets[nodes.name] = partial(_node_rows, nodes)
    sheets[links.name] = partial(_link_rows, links)
    if services := _find_sheet(source, "service", ("source", "destination")):
        del sheets[services.name]
        sheets.setdefault("demands", partial(_demand_rows, services))
    tables = copy.copy(source)  # it shares the list of notes
    tables.sheets = sheets
    topology = link_table.read(tables)
    _add_cables(topology.links or (), links, source)
    distances = links.columns("distance")
    if distances and (missing := sum(not _given(row, distances) for row in links.body())):
        default = f"GNPy's default of {_DEFAULT_DISTANCE} km"
        source.warn(f"{default} is used for {count_noun(missing, 'link')} with no distance")
    return topology


def _find_sheet(source: Source, name: str, required: Collection[str]) -> _Sheet | None:
    for title, rows in source.sheets.items():
        if normalize_key(title) != name:
            continue
        for row in islice(rows(), _MAX_HEADER_ROW):
            keys = [normalize_key(without_unit(cell)).removesuffix("km") for cell in row.cells]
            if all(key in keys for key in required):
                return _Sheet(title, rows, row, keys)
    return None


def _given(row: Row, columns: Sequence[int]) -> list[str]:
    return [row.cells[index] for index in columns if row.cells[index].strip()]


def _without(row: Row, dropped: Collection[int], changed: Mapping[int, str]) -> Row:
    """The row without some of its columns, and with other values in some."""
    kept = [index for index in range(len(row.cells)) if index not in dropped]
    return row._replace(
        cells=[changed.get(index, row.cells[index]) for index in kept],
        merged=[kept.index(index) for index in row.merged if index in kept],
    )


def _node_rows(sheet: _Sheet) -> Iterator[Row]:
    dropped = sheet.columns("boosterrestriction", "preamprestriction")
    yield _without(sheet.header, dropped, {sheet.columns("city")[0]: "id"})
    for row in sheet.body():
        yield _without(row, dropped, {})


def _link_rows(sheet: _Sheet) -> Iterator[Row]:
    """Yield the rows with one distance, the longer one, and without the optical columns."""
    distances = sheet.columns("distance")
    dropped = [
        *sheet.columns("cableid", *_OPTICAL_COLUMNS),
        *sheet.columns("fibertype")[1:],
        *distances[1:],
    ]
    yield _without(sheet.header, dropped, {})
    for row in sheet.body():
        distance = max(_given(row, distances), key=_km_or_infinity, default=_DEFAULT_DISTANCE)
        yield _without(row, dropped, dict.fromkeys(distances, distance))


def _km_or_infinity(cell: str) -> float:
    """A cell that is not a number counts as the longest, so that it is reported and not lost."""
    return math.inf if math.isnan(as_float(cell)) else as_float(cell)


def _demand_rows(sheet: _Sheet) -> Iterator[Row]:
    columns = sheet.columns(*_SERVICE_COLUMNS)
    yield Row(sheet.header.line, [_SERVICE_COLUMNS[sheet.keys[index]] for index in columns])
    for row in sheet.body():
        yield row._replace(cells=[row.cells[index] for index in columns], merged=())


def _add_cables(links: Sequence[Record], sheet: _Sheet, source: Source) -> None:
    """Give each link the cables of both its directions as SRLGs."""
    columns = sheet.columns("cableid")
    cables = {row.line: _given(row, columns) for row in sheet.body()}
    for link in links:
        if repr(sheet.name) in link.place.file:
            for cable in cables.get(link.place.line or 0, ()):
                add_risks(link, {"srlgs": cable})
                source.note("the column 'Cable id' is read as SRLGs")

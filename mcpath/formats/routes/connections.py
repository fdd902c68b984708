"""Routes in service, from a table or from the JSON of `batch`, checked against their network."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError, quote_value
from mcpath.formats.fields.numbers import AMOUNT
from mcpath.formats.fields.records import FormattedCell
from mcpath.formats.fields.synonyms import DEMAND, ENDS
from mcpath.formats.fields.values import as_text
from mcpath.formats.fields.vocabulary import Vocabulary, is_typo_of, normalize_key
from mcpath.formats.files import FilePath, Source
from mcpath.formats.limits import collector_paused
from mcpath.formats.path_notation import PathReader, Walk
from mcpath.formats.routes.saved_json import check_schema, is_json, json_routes
from mcpath.formats.tables.table import Table, read_table
from mcpath.model.errors import Fault, InputError, Note, Place, join_faults
from mcpath.model.network import Network

_MOST_BYTES = 2_000_000_000  # batch JSON takes a kilobyte or two for each route
_ROLES = ("working", "backup")
_REQUEST = ("protect", "disjoint", "minimize", "weight")
_NO_PATH = frozenset(("", "-", "\u2013", "\u2014", "none", "n/a", "na", "null", "unprotected"))


def _path_columns(strong: str, weak: str) -> str:
    names = [word + tail for word in f"{strong} {weak}".split() for tail in ("path", "route")]
    return f"{' '.join(names)} {strong} | {weak}"


_ROUTE = Vocabulary(
    "route",
    {
        "id": DEMAND.names["id"] + " routeid",
        "working": _path_columns("working primary", "main active work") + " path route",
        "backup": _path_columns("backup secondary", "protection protect standby spare"),
        "bandwidth": DEMAND.names["bandwidth"],
        **ENDS,
    },
    DEMAND.quantities,
    required=("working",),
)


@dataclass(slots=True)
class Connection:
    """One route in service. Its paths are link ids from `source` on; with faults it has none."""

    id: str
    source: str = ""
    target: str = ""
    bandwidth: float | None = None
    paths: list[list[str]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    line: int | None = None

    @property
    def reason(self) -> str:
        """Every fault, after the place that they have in common."""
        return join_faults(self.faults, self.faults[0].place)


@dataclass(frozen=True, slots=True)
class Inventory:
    """The connections in input order, and each set of options that some were made with."""

    connections: list[Connection]
    made_with: list[Mapping[str, Any]]
    notes: list[Note]


def read_routes(network: Network, file: FilePath) -> Inventory:
    """The routes in a file, or on standard input for "-".

    A fault of the whole file is an InputError; one of a route stays with that route.
    """
    source, reader = Source(file, most_bytes=_MOST_BYTES), _Reader(network)
    with collector_paused():
        if is_json(source):
            place, connections = source.place(), list(json_routes(source, reader.from_fields))
        else:
            table = _table(source)
            rows = (entry for entry in table if not _is_footer(entry, source))
            place, connections = table.place, list(map(reader.from_row, rows))
    if not connections:
        raise source.error("the file holds no routes")
    return Inventory(list(_named(connections, place)), reader.made_with, source.notes)


def take_routes(network: Network, routes: Iterable[Mapping[str, Any]]) -> Inventory:
    """The same for routes given as the fields of their JSON."""
    reader, connections = _Reader(network), []
    for fields in routes:
        check_schema(fields, Place())
        connections.append(reader.from_fields(fields))
    return Inventory(list(_named(connections, Place())), reader.made_with, [])


def _table(source: Source) -> Table:
    table = read_table(source, _ROUTE, "routes")
    table.check_header()
    for name, loss in (("backup", "every route is read as unprotected"), ("bandwidth", "")):
        slips = [key for key in table.layout.others if is_typo_of(normalize_key(key), name)]
        if name not in table.layout.keys and (slips or loss):
            fix = f"is {slips[0]!r} a typo for it?" if slips else loss
            source.warn(f"{source.name} has no column {name!r}; {fix}")
    return table


def _is_footer(entry: Entry, source: Source) -> bool:
    """Whether a row is a sum or a rule below the routes, rather than a route without paths."""
    if entry.record.fault or any(_cell(entry, name) for name in (*_ROLES, *ENDS)):
        return False
    if is_footer := normalize_key(entry.text("id")) in ("", "total", "totals", "grandtotal", "sum"):
        source.note(f"{entry.record.place} has no route and is ignored")
    return is_footer


def _cell(entry: Entry, name: str) -> str:
    """Quicker than `Entry.text`, whose tidying is done anyway where a name is looked up."""
    value = entry.raw(name) or ""
    return (value.name if isinstance(value, FormattedCell) else str(value)).strip()


def _named(connections: list[Connection], file: Place) -> Iterator[Connection]:
    """Give each an id, refuse a repeated one, and say where each fault is."""
    first: dict[str, Connection] = {}
    for number, each in enumerate(connections, 1):
        each.id = each.id or str(number)
        if (other := first.setdefault(each.id, each)) is not each:
            where = f" on line {other.line}" if other.line else ""
            each.faults.append(
                Fault(f"another route{where} has this id", "give each route its own id")
            )
        if each.faults:
            place = Place(file.file, each.line, f"route {quote_value(each.id)}")
            each.paths, each.faults = [], [replace(fault, place=place) for fault in each.faults]
        yield each


class _Reader:
    def __init__(self, network: Network) -> None:
        self._paths = PathReader(network)
        self.made_with: list[Mapping[str, Any]] = []

    def from_row(self, entry: Entry) -> Connection:
        cells, stated = entry.record.fields, entry.number("bandwidth")
        connection = Connection(entry.text("id"), _cell(entry, "source"), _cell(entry, "target"))
        connection.line = entry.record.place.line
        connection.faults += entry.log.faults
        connection.bandwidth = None if connection.faults else 1 if stated is None else stated
        if "working_links" in cells:  # the CSV of `batch` or `route`
            self._mind_request(connection, cells)
        if not entry.record.fault:
            finders = {
                role: partial(self._read, _cell(entry, role), cells.get(f"{role}_links"))
                for role in _ROLES
            }
            self._lay(connection, finders)
        return connection

    def from_fields(self, fields: Mapping[str, Any]) -> Connection:
        connection = Connection("")
        for name, convert in _FIELDS.items():
            try:
                setattr(connection, name, convert(fields.get(name)))
            except BadValueError as bad:
                connection.faults.append(Fault(f"{name} is {quote_value(fields[name])}", bad.fix))
        self._mind_request(connection, fields)
        paths = fields.get("paths", [fields.get(role) for role in _ROLES])
        if not isinstance(paths, list | tuple) or len(paths) > len(_ROLES):
            connection.faults.append(Fault("'paths' must be a list of at most two paths"))
            return connection
        if paths and isinstance(paths[0], Mapping) and paths[0].get("role") == "backup":
            paths = paths[::-1]
        finders = {role: partial(self._find, x) for role, x in zip(_ROLES, paths, strict=False)}
        self._lay(connection, finders)
        return connection

    def _mind_request(self, connection: Connection, fields: Mapping[str, Any]) -> None:
        if fields.get("status") == "invalid" or fields.get("verdict") == "invalid":
            connection.faults.append(Fault(f"it was saved as invalid ({fields.get('reason')})"))
            return
        made_with = {name: fields[name] for name in _REQUEST if fields.get(name)}
        if isinstance(fields.get("options"), Mapping):
            made_with["options"] = fields["options"]
        if made_with not in self.made_with[-100:]:
            self.made_with.append(made_with)

    def _read(self, text: str, links: str | None = None) -> Walk | None:
        if text.strip().casefold() in _NO_PATH:
            return None
        return self._paths.read(text, links)

    def _find(self, path: Any) -> Walk | None:
        """A path given as text, as a list of nodes, or with its `nodes` and `links`."""
        if path is None or isinstance(path, str):
            return self._read(path or "")
        parts = path if isinstance(path, Mapping) else {"nodes": path}
        nodes, links = _names(parts.get("nodes")), _names(parts.get("links", []))
        if links and len(links) != len(nodes) - 1:
            raise InputError(Fault("it does not list one link for each hop"))
        return self._paths.through(nodes, links or [None] * len(nodes))

    def _lay(
        self, connection: Connection, finders: Mapping[str, Callable[[], Walk | None]]
    ) -> None:
        """Find a connection's paths, and turn each to start at its source."""
        walks: list[Walk] = []
        for role, find in finders.items():
            try:
                walks += filter(None, [find()])
            except InputError as error:
                connection.faults += (replace(x, cause=f"{role}: {x.cause}") for x in error.faults)
            except BadValueError as bad:
                connection.faults.append(Fault(f"{role}: the names cannot be read", bad.fix))
        # An inventory may name its ends in words of its own, and then the paths alone tell.
        stated = [self._paths.node_id(x) for x in (connection.source, connection.target) if x]
        ends = [end for end in stated if end]
        if len(ends) < 2:
            ends = [walks[0].source, walks[0].target] if walks else ["", ""]
        connection.source, connection.target = ends
        for walk in walks:
            if {walk.source, walk.target} == set(ends):
                connection.paths.append(walk.links[:: 1 if walk.source == ends[0] else -1])
            else:
                joined = f"{walk.source!r} and {walk.target!r}"
                cause = f"a path joins {joined}, not {ends[0]!r} and {ends[1]!r}"
                connection.faults.append(Fault(cause, "give each path from end to end"))


def _names(value: Any) -> list[str]:
    if not isinstance(value, list | tuple):
        raise BadValueError("", "give 'nodes' and 'links' as lists")
    return list(value if set(map(type, value)) == {str} else map(as_text, value))


_FIELDS: dict[str, Callable[[Any], Any]] = {
    "id": as_text,
    "source": as_text,
    "target": as_text,
    "bandwidth": lambda value: 1 if value is None else AMOUNT.read(value),
}

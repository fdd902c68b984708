"""Routes in service, from a table or from the JSON of `batch`, checked against their network."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError, quote_value
from mcpath.formats.fields.numbers import AMOUNT
from mcpath.formats.fields.values import as_attribute, as_text
from mcpath.formats.files import FilePath, Source
from mcpath.formats.limits import garbage_collection_paused
from mcpath.formats.path_notation import PathReader, Walk, is_no_path
from mcpath.formats.routes.output_columns import carried_over_columns
from mcpath.formats.routes.route_table import ROLES, cell_text, is_footer, read_route_table
from mcpath.formats.routes.saved_json import check_schema, is_json, json_routes
from mcpath.formats.tables.table import Table
from mcpath.model.errors import Fault, InputError, Note, Place, join_faults
from mcpath.model.network import Network

_MAX_BYTES = 2_000_000_000  # batch JSON takes a kilobyte or two for each route
# The options that a saved route has as fields of its own. The others are under "options".
TOP_LEVEL_OPTIONS = ("protect", "disjoint", "minimize", "weight")


@dataclass(slots=True)
class Connection:
    """One route in service.

    Each path is a list of link ids that starts at `source`. A connection with faults has no paths.
    If the input gives it no id, `id` is its number and `has_id` is false. `attributes` holds the
    columns that mcpath does not use.
    """

    id: str
    source: str = ""
    target: str = ""
    bandwidth: float | None = None
    paths: list[list[str]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    line: int | None = None
    has_id: bool = True
    attributes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def reason(self) -> str:
        """All the faults as one message that starts with their place."""
        return join_faults(self.faults, self.faults[0].place)


@dataclass(frozen=True, slots=True)
class Inventory:
    """Routes in service, as read from a file or from a caller's objects.

    Attributes:
        connections: The connections, in input order.
        saved_options: The sets of options that they were saved with.
        notes: The assumptions that were made in reading them.
        attribute_columns: The columns that are carried over, in order, also those that are empty.
    """

    connections: list[Connection]
    saved_options: list[Mapping[str, Any]]
    notes: list[Note]
    attribute_columns: list[str] = field(default_factory=list)

    @property
    def has_ids(self) -> bool:
        """Whether the input gives every connection an id."""
        return all(connection.has_id for connection in self.connections)


def read_routes(
    network: Network, file: FilePath, columns: ColumnChoices | None = None
) -> Inventory:
    """The routes in a file, or on standard input if `file` is "-".

    A fault in the file as a whole raises InputError. A fault in one route is stored in that route.
    """
    source = Source(file, max_bytes=_MAX_BYTES, columns=columns)
    reader = _ConnectionReader(network)
    with garbage_collection_paused():
        if is_json(source):
            place, connections = source.place(), list(json_routes(source, reader.from_mapping))
            carried_over = _attribute_names(connections)
        else:
            table = read_route_table(source)
            carried_over = carried_over_columns(table.unused_columns, table.columns)
            place, connections = table.place, list(_table_rows(table, carried_over, reader))
    if not connections:
        raise source.error("the file holds no routes")
    return Inventory(
        _with_ids(connections, place), reader.saved_options, source.notes, carried_over
    )


def routes_from_mappings(network: Network, routes: Iterable[Mapping[str, Any]]) -> Inventory:
    """Like `read_routes`, for routes that are given as mappings of their JSON fields."""
    reader, connections = _ConnectionReader(network), []
    for fields in routes:
        check_schema(fields, Place())
        connections.append(reader.from_mapping(fields))
    attributes = _attribute_names(connections)
    return Inventory(_with_ids(connections, Place()), reader.saved_options, [], attributes)


def _table_rows(
    table: Table, carried_over: list[str], reader: "_ConnectionReader"
) -> Iterator[Connection]:
    for entry in table:
        if not is_footer(entry, table.source):
            connection = reader.from_row(entry)
            if carried_over:
                cells = table.unused_cells(entry.record)
                connection.attributes = {
                    name: cells[name] for name in carried_over if name in cells
                }
            yield connection


def _attribute_names(connections: list[Connection]) -> list[str]:
    return list(dict.fromkeys(name for row in connections for name in row.attributes))


def _with_ids(connections: list[Connection], file: Place) -> list[Connection]:
    """Give each connection an id, report repeated ids, and add the place to each fault."""
    by_id: dict[str, Connection] = {}
    for number, connection in enumerate(connections, 1):
        if not connection.id:
            connection.id, connection.has_id = str(number), False
        if (first := by_id.setdefault(connection.id, connection)) is not connection:
            where = f" on line {first.line}" if first.line else ""
            cause = f"another route{where} has this id"
            connection.faults.append(Fault(cause, "give each route its own id"))
        if connection.faults:
            place = Place(file.file, connection.line, f"route {quote_value(connection.id)}")
            connection.faults = [replace(fault, place=place) for fault in connection.faults]
            connection.paths = []
    return connections


class _ConnectionReader:
    """Turns table rows and JSON objects into connections, and collects their saved options."""

    def __init__(self, network: Network) -> None:
        self._path_reader = PathReader(network)
        self.saved_options: list[Mapping[str, Any]] = []

    def from_row(self, entry: Entry) -> Connection:
        cells, bandwidth = entry.record.fields, entry.number("bandwidth")
        connection = Connection(
            entry.text("id"), cell_text(entry, "source"), cell_text(entry, "target")
        )
        connection.line = entry.record.place.line
        connection.faults += entry.log.faults
        if not connection.faults:
            connection.bandwidth = 1 if bandwidth is None else bandwidth
        if "working_links" in cells:  # the CSV of `batch` or `route`
            self._read_status_and_options(connection, cells)
        if not entry.record.fault:
            read = partial(self._path_from_text, connection)
            finders = {
                role: partial(read, cell_text(entry, role), cells.get(f"{role}_links"))
                for role in ROLES
            }
            self._set_paths(connection, finders)
        return connection

    def from_mapping(self, fields: Mapping[str, Any]) -> Connection:
        connection = Connection("")
        for name, convert in _FIELD_CONVERTERS.items():
            try:
                setattr(connection, name, convert(fields.get(name)))
            except BadValueError as error:
                connection.faults.append(Fault(f"{name} is {quote_value(fields[name])}", error.fix))
        self._read_status_and_options(connection, fields)
        paths = fields.get("paths", [fields.get(role) for role in ROLES])
        if not isinstance(paths, list | tuple) or len(paths) > len(ROLES):
            connection.faults.append(Fault("'paths' must be a list of at most two paths"))
            return connection
        if paths and isinstance(paths[0], Mapping) and paths[0].get("role") == "backup":
            paths = paths[::-1]
        by_role = zip(ROLES, paths, strict=False)
        finders = {role: partial(self._path_from_json, connection, path) for role, path in by_role}
        self._set_paths(connection, finders)
        return connection

    def _read_status_and_options(self, connection: Connection, fields: Mapping[str, Any]) -> None:
        if fields.get("status") == "invalid" or fields.get("verdict") == "invalid":
            connection.faults.append(Fault(f"it was saved as invalid ({fields.get('reason')})"))
            return
        saved = {name: fields[name] for name in TOP_LEVEL_OPTIONS if fields.get(name)}
        if isinstance(fields.get("options"), Mapping):
            saved["options"] = fields["options"]
        if saved not in self.saved_options[-100:]:  # a longer search would be quadratic
            self.saved_options.append(saved)

    def _stated_ends(self, connection: Connection) -> tuple[str, str] | None:
        """The ids of the source and the target. Their columns may hold names that are not nodes."""
        source = self._path_reader.node_id(connection.source)
        target = self._path_reader.node_id(connection.target)
        return (source, target) if source and target else None

    def _path_from_text(
        self, connection: Connection, text: str, links: str | None = None
    ) -> Walk | None:
        if is_no_path(text):
            return None
        ends = self._stated_ends(connection)
        try:
            return self._path_reader.read(text, links, ends=ends)
        except InputError:
            names = connection.source, connection.target
            if ends is None and all(names) and self._path_reader.needs_ends(text):
                self._path_reader.check_nodes(names)  # a wrong end is the real cause
            raise

    def _path_from_json(self, connection: Connection, path: Any) -> Walk | None:
        """A path given as text, as a list of nodes, or with its `nodes` and `links`."""
        if path is None or isinstance(path, str):
            return self._path_from_text(connection, path or "")
        parts = path if isinstance(path, Mapping) else {"nodes": path}
        nodes, links = _name_list(parts.get("nodes")), _name_list(parts.get("links", []))
        if links and len(links) != len(nodes) - 1:
            raise InputError(Fault("it does not list one link for each hop"))
        return self._path_reader.from_names(nodes, links or [None] * len(nodes))

    def _set_paths(
        self, connection: Connection, finders: Mapping[str, Callable[[], Walk | None]]
    ) -> None:
        """Find a connection's paths in the network, and make each start at its source."""
        paths: list[Walk] = []
        for role, find in finders.items():
            try:
                if path := find():
                    paths.append(path)
            except InputError as error:
                for fault in error.faults:
                    connection.faults.append(replace(fault, cause=f"{role}: {fault.cause}"))
            except BadValueError as error:
                connection.faults.append(Fault(f"{role}: the names cannot be read", error.fix))
        ends = self._stated_ends(connection)
        if ends is None:
            ends = (paths[0].source, paths[0].target) if paths else ("", "")
        connection.source, connection.target = ends
        for path in paths:
            if {path.source, path.target} == set(ends):
                step = 1 if path.source == ends[0] else -1
                connection.paths.append(path.links[::step])
            else:
                joined = f"{path.source!r} and {path.target!r}"
                cause = f"a path joins {joined}, not {ends[0]!r} and {ends[1]!r}"
                connection.faults.append(Fault(cause, "give each path from end to end"))


def _name_list(value: Any) -> list[str]:
    if not isinstance(value, list | tuple):
        raise BadValueError("", "give 'nodes' and 'links' as lists")
    is_all_text = set(map(type, value)) == {str}
    return list(value if is_all_text else map(as_text, value))


def _attributes(value: Any) -> dict[str, Any]:
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise BadValueError("", "give a mapping from each column to its value")
    return {str(name): as_attribute(item) for name, item in value.items()}


_FIELD_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "id": as_text,
    "source": as_text,
    "target": as_text,
    "bandwidth": lambda value: 1 if value is None else AMOUNT.read(value),
    "attributes": _attributes,
}

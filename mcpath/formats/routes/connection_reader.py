"""Turning one table row or JSON object into a connection, with its paths found in the network."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count, takewhile
from typing import Any

from mcpath.formats.builder.demands import group_name
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError, quote_value
from mcpath.formats.fields.numbers import AMOUNT
from mcpath.formats.fields.values import as_attribute, as_text
from mcpath.formats.path_notation.reader import PathReader, is_no_path
from mcpath.formats.path_notation.walks import Walk
from mcpath.formats.routes.connection import Connection, Ends
from mcpath.formats.routes.route_table import BACKUP_ENDS, PATH_FIELDS, cell_text
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.request import Leg

# The options that a saved route has as fields of its own. The others are under "options".
TOP_LEVEL_OPTIONS = ("protect", "disjoint", "minimize", "weight")

_EXISTING = "existing path"


class ConnectionReader:
    """Reads connections, and collects the options that they were saved with.

    `backup_ends` names the source and the target of each backup that states none. Either may be "".
    """

    def __init__(self, network: Network, backup_ends: Ends = ("", "")) -> None:
        self._path_reader = PathReader(network)
        self._default_backup_ends = backup_ends
        self.saved_options: list[Mapping[str, Any]] = []

    def from_row(self, entry: Entry, *, is_saved: bool) -> Connection:
        """Read a row. `is_saved` says whether mcpath wrote the table."""
        cells, bandwidth = entry.record.fields, entry.number("bandwidth")
        connection = Connection(
            entry.text("id"), cell_text(entry, "source"), cell_text(entry, "target")
        )
        connection.line = entry.record.place.line
        connection.diverse_group = group_name(entry.text("diverse_group"))
        connection.faults += entry.log.faults
        if not connection.faults:
            connection.bandwidth = 1 if bandwidth is None else bandwidth
        if is_saved:
            self._read_status_and_options(connection, cells)
            self._set_existing(connection, _existing_cells(cells))
        if not entry.record.fault:
            paths = {
                name: (cell_text(entry, name), cells.get(f"{name}_links"))
                for name in filter(entry.key, PATH_FIELDS)
            }
            self._set_paths(connection, paths, [cell_text(entry, end) for end in BACKUP_ENDS])
        return connection

    def from_mapping(self, fields: Mapping[str, Any]) -> Connection:
        """Read a route that is given by its JSON fields."""
        options = fields.get("options")
        values = {**options, **fields} if isinstance(options, Mapping) else fields
        connection = Connection("")
        read: dict[str, Any] = {}
        for name, convert in _FIELD_CONVERTERS.items():
            try:
                read[name] = convert(values.get(name))
            except BadValueError as error:
                connection.faults.append(Fault(f"{name} is {quote_value(values[name])}", error.fix))
        backup_ends = [read.pop(end, "") for end in BACKUP_ENDS]
        for name, value in read.items():
            setattr(connection, name, value)
        self._read_status_and_options(connection, fields)
        paths = fields["paths"] if "paths" in fields else list(map(fields.get, PATH_FIELDS))
        existing = fields.get("existing_paths", [])
        if not isinstance(paths, list | tuple) or len(paths) > len(PATH_FIELDS):
            cause = f"'paths' must be a list of at most {len(PATH_FIELDS)} paths"
            connection.faults.append(Fault(cause))
        elif not isinstance(existing, list | tuple):
            connection.faults.append(Fault("'existing_paths' must be a list of paths"))
        else:
            by_field = zip(PATH_FIELDS, sorted(paths, key=_is_marked_backup), strict=False)
            given = {name: (path, None) for name, path in by_field if path is not None}
            self._set_paths(connection, given, backup_ends)
            self._set_existing(connection, existing)
        return connection

    def _read_status_and_options(self, connection: Connection, fields: Mapping[str, Any]) -> None:
        if "invalid" in map(fields.get, ("status", "verdict", "Verdict")):
            reason = fields.get("reason") or fields.get("Explanation")
            connection.faults.append(Fault(f"it was saved as invalid ({reason})"))
            return
        saved = {name: fields[name] for name in TOP_LEVEL_OPTIONS if fields.get(name)}
        if isinstance(fields.get("options"), Mapping):
            saved["options"] = fields["options"]
        if saved not in self.saved_options[-100:]:  # a longer search would be quadratic
            self.saved_options.append(saved)

    def _set_paths(
        self,
        connection: Connection,
        paths: Mapping[str, tuple[Any, str | None]],
        backup_names: Sequence[str],
    ) -> None:
        """Find the paths and check their ends. Each comes with its list of links, if it has one."""
        names = connection.source, connection.target
        stated = self._node_ids(names)  # these columns may also hold names that are not nodes
        other_ends = self._backup_nodes(connection, backup_names)
        ends, walks = stated, dict[str, Walk]()
        for name, (path, links) in paths.items():
            if name != "working" and any(other_ends):
                known_ends = _with_defaults(other_ends, ends or ("", ""))
            else:
                known_ends = stated or names
            if walk := self._find(connection, name, path, links, known_ends):
                walks[name] = walk
                ends = ends or (walk.source, walk.target)
        connection.source, connection.target = ends = ends or ("", "")
        backup_ends = _with_defaults(other_ends, ends)
        if all(backup_ends) and set(backup_ends) != set(ends):
            connection.backup_ends = backup_ends
            if backup_ends[0] == backup_ends[1]:
                cause = f"{backup_ends[0]!r} is both the source and the target of the backup"
                connection.faults.append(Fault(cause, "give two different nodes"))
                return
        for name, walk in walks.items():
            # A second or later backup may join either pair of ends.
            allowed = {"working": [ends], "backup": [backup_ends]}.get(name, [backup_ends, ends])
            _add_leg(connection, walk, allowed if connection.backup_ends else [ends])

    def _set_existing(self, connection: Connection, paths: Sequence[Any]) -> None:
        walks = (self._find(connection, _EXISTING, path, None, ("", "")) for path in paths)
        connection.existing = tuple(
            Leg(walk.source, walk.target, links=tuple(walk.links)) for walk in walks if walk
        )

    def _node_ids(self, names: Ends) -> Ends | None:
        source, target = map(self._path_reader.node_id, names)
        return (source, target) if source and target else None

    def _backup_nodes(self, connection: Connection, names: Sequence[str]) -> Ends:
        """The ids of the backup's own source and target, with "" for one that it does not have."""
        nodes = []
        given = _with_defaults(names, self._default_backup_ends)
        for field, name in zip(BACKUP_ENDS, given, strict=True):
            nodes.append((self._path_reader.node_id(name) or "") if name else "")
            if name and not nodes[-1]:
                try:
                    self._path_reader.check_nodes([name])
                except InputError as error:
                    _add_faults(connection, field, error)
        return nodes[0], nodes[1]

    def _find(
        self, connection: Connection, field: str, path: Any, links: str | None, ends: Ends
    ) -> Walk | None:
        """One path. If it cannot be read, its faults are added to the connection."""
        try:
            if isinstance(path, str):
                return self._path_from_text(path, links, ends)
            return self._path_from_json(path)
        except InputError as error:
            _add_faults(connection, field.replace("_", " "), error)
        except BadValueError as error:
            cause = f"{field.replace('_', ' ')}: the names cannot be read"
            connection.faults.append(Fault(cause, error.fix))
        return None

    def _path_from_text(self, text: str, links: str | None, end_names: Ends) -> Walk | None:
        if is_no_path(text):
            return None
        ends = self._node_ids(end_names)
        try:
            return self._path_reader.read(text, links, ends=ends)
        except InputError:
            if ends is None and all(end_names) and self._path_reader.needs_ends(text):
                self._path_reader.check_nodes(end_names)  # a wrong end is the real cause
            raise

    def _path_from_json(self, path: Any) -> Walk:
        """A path given as a list of nodes, or with its `nodes` and `links`."""
        parts = path if isinstance(path, Mapping) else {"nodes": path}
        nodes, links = _name_list(parts.get("nodes")), _name_list(parts.get("links", []))
        if links and len(links) != len(nodes) - 1:
            raise InputError(Fault("it does not list one link for each hop"))
        return self._path_reader.from_names(nodes, links or [None] * len(nodes))


def _add_leg(connection: Connection, walk: Walk, allowed: Sequence[Ends]) -> None:
    """Add the path so that it starts at its source, or a fault if it has other ends."""
    for source, target in allowed:
        if {walk.source, walk.target} == {source, target}:
            step = 1 if walk.source == source else -1
            connection.legs.append(Leg(source, target, links=tuple(walk.links[::step])))
            return
    source, target = allowed[0]
    cause = f"a path joins {walk.source!r} and {walk.target!r}, not {source!r} and {target!r}"
    fix = "give each path from end to end"
    if connection.legs and not connection.backup_ends:
        fix += ", or name the backup's own ends under backup_source and backup_target"
    connection.faults.append(Fault(cause, fix))


def _add_faults(connection: Connection, label: str, error: InputError) -> None:
    connection.faults += (replace(fault, cause=f"{label}: {fault.cause}") for fault in error.faults)


def _with_defaults(ends: Sequence[str], defaults: Ends) -> Ends:
    return ends[0] or defaults[0], ends[1] or defaults[1]


def _existing_cells(cells: Mapping[str, Any]) -> list[str]:
    """The paths of `diverse_from`, in a CSV table or a workbook that mcpath wrote."""
    for first, separator in (("existing_path", "_"), ("Existing path", " ")):
        if first in cells:
            later = takewhile(cells.__contains__, (f"{first}{separator}{n}" for n in count(2)))
            return [as_text(cells[header]).strip() for header in (first, *later)]
    return []


def _is_marked_backup(path: Any) -> bool:
    return isinstance(path, Mapping) and path.get("role") == "backup"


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
    **dict.fromkeys(("id", "source", "target", *BACKUP_ENDS), as_text),
    "bandwidth": lambda value: 1 if value is None else AMOUNT.read(value),
    "diverse_group": lambda value: group_name(as_text(value)),
    "attributes": _attributes,
}

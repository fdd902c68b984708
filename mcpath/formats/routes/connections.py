"""Routes in service, from a table or from the JSON of `batch`, checked against their network."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.files import FilePath, Source
from mcpath.formats.limits import garbage_collection_paused
from mcpath.formats.routes.connection import Connection, Ends
from mcpath.formats.routes.connection_reader import ConnectionReader
from mcpath.formats.routes.output_columns import carried_over_columns, is_written_by_mcpath
from mcpath.formats.routes.route_table import is_footer, read_route_table
from mcpath.formats.routes.saved_json import MAX_RESULT_BYTES, check_schema, is_json, json_routes
from mcpath.formats.tables.table import Table
from mcpath.model.errors import Fault, Note, Place
from mcpath.model.network import Network


@dataclass(frozen=True, slots=True)
class Inventory:
    """Routes in service, as read from a file or from a caller's objects.

    Attributes:
        connections: The connections, in input order.
        saved_options: The sets of options that they were saved with.
        notes: The assumptions that were made in reading them.
        attribute_columns: The columns that are carried over, in order, also those that are empty.
        has_bandwidth: False for a table without a column of bandwidths.
    """

    connections: list[Connection]
    saved_options: list[Mapping[str, Any]]
    notes: list[Note]
    attribute_columns: list[str] = field(default_factory=list)
    has_bandwidth: bool = True


def read_routes(
    network: Network,
    file: FilePath,
    columns: ColumnChoices | None = None,
    backup_ends: Ends = ("", ""),
) -> Inventory:
    """The routes in a file, or on standard input if `file` is "-".

    A fault in the file as a whole raises InputError. A fault in one route is stored in that route.
    `backup_ends` are the ends of the backups that state none.
    """
    source = Source(file, max_bytes=MAX_RESULT_BYTES, columns=columns)
    reader = ConnectionReader(network, backup_ends)
    has_bandwidth = True
    with garbage_collection_paused():
        if is_json(source):
            place, connections = source.place(), list(json_routes(source, reader.from_mapping))
            carried_over = _attribute_names(connections)
        else:
            table = read_route_table(source)
            has_bandwidth = "bandwidth" in table.layout.keys
            carried_over = carried_over_columns(table.unused_columns, table.columns)
            place, connections = table.place, list(_table_rows(table, carried_over, reader))
    if not connections:
        raise source.error("the file holds no routes")
    return Inventory(
        _with_ids(connections, place),
        reader.saved_options,
        source.notes,
        carried_over,
        has_bandwidth,
    )


def routes_from_mappings(
    network: Network, routes: Iterable[Mapping[str, Any]], backup_ends: Ends = ("", "")
) -> Inventory:
    """Like `read_routes`, for routes that are given as mappings of their JSON fields."""
    reader, connections = ConnectionReader(network, backup_ends), []
    for fields in routes:
        check_schema(fields, Place())
        connections.append(reader.from_mapping(fields))
    attributes = _attribute_names(connections)
    return Inventory(_with_ids(connections, Place()), reader.saved_options, [], attributes)


def _table_rows(
    table: Table, carried_over: list[str], reader: ConnectionReader
) -> Iterator[Connection]:
    is_saved = is_written_by_mcpath(table.columns)
    for entry in table:
        if not is_footer(entry, table.source):
            connection = reader.from_row(entry, is_saved=is_saved)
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
        connection.file = file.file
        if connection.faults:
            place = connection.place
            connection.faults = [replace(fault, place=place) for fault in connection.faults]
            connection.legs = []
    return connections

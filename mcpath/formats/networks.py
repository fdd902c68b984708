"""Loading and saving a network."""

import os
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from mcpath.formats import limits
from mcpath.formats.builder.build import build
from mcpath.formats.detection import FORMATS, detect_format, format_of
from mcpath.formats.fields.records import Record
from mcpath.formats.files import FilePath, Source, as_source, check_output, write_atomically
from mcpath.model.errors import InputError
from mcpath.model.network import Network, check_network

INPUT_FORMATS = tuple(FORMATS)

_WRITERS = {
    ".yaml": "native_yaml",
    ".yml": "native_yaml",
    ".json": "native_json",
    ".graphml": "graphml",
}


def load(
    path: FilePath | Source,
    *,
    input_format: str | None = None,
    directed: bool | None = None,
    color_by: str | None = None,
    srlgs: FilePath | None = None,
) -> Network:
    """Read a network file in any known format, or standard input for "-".

    `directed` says whether links are listed once per direction, `color_by` takes the colors from
    a link attribute, and `srlgs` is a table of more groups. What was assumed is in `network.notes`.
    Raises InputError with every fault found.
    """
    source = as_source(path)
    with limits.collector_paused():
        topology = format_of(source, input_format).read(source)
        for records in (topology.links, topology.nodes, topology.groups, topology.demands):
            limits.check_items(len(records or ()), source.name)
        topology.notes += source.notes
        memberships: list[Record] = []
        if srlgs is not None:
            from mcpath.formats.readers.link_table import read_memberships

            side_table = Source(srlgs)
            memberships = read_memberships(side_table)
            topology.notes += side_table.notes
        network = build(topology, directed=directed, color_by=color_by, memberships=memberships)
    options = {"directed": directed, "color_by": color_by, "srlgs": srlgs and os.fspath(srlgs)}
    return replace(network, read_options={k: v for k, v in options.items() if v is not None})


def is_network(path: FilePath | Source) -> bool:
    """Whether a file looks like a network, rather than like demands, routes or anything else.

    A table does if it has a column that only links have: SRLGs, a cost or a length.
    """
    from mcpath.formats.readers.link_table import holds_links

    try:
        source = as_source(path)
        name = "csv" if source.suffix in FORMATS["csv"].suffixes else detect_format(source)
        return holds_links(source) if name in ("csv", "xlsx") else name is not None
    except InputError:
        return False


def save(network: Network, path: FilePath) -> None:
    """Write all that a network holds to a .yaml, .json or .graphml file, whole or not at all."""
    from mcpath.formats.writers.document import to_document

    check_network(network)
    check_target(path)
    writer = import_module(f"mcpath.formats.writers.{_WRITERS[Path(path).suffix.lower()]}")
    with limits.collector_paused():
        document = to_document(network)
        data = writer.write(document).encode()
    limits.check_readable(document, len(data), os.fspath(path))
    with write_atomically(path) as file:
        file.write(data)


def check_target(path: FilePath) -> None:
    """Raise an InputError if `save` could not write there, before any long work is done."""
    check_output(path, _WRITERS)

"""Loading and saving a network."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from mcpath.formats import limits
from mcpath.formats.builder.cut_rate import CutRate
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.detection import FORMATS, choose_format, detect_format
from mcpath.formats.fields.column_choices import ColumnArgument, ColumnChoices
from mcpath.formats.fields.numbers import Quantity
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import FilePath, Source, as_source
from mcpath.formats.output_files import check_output, write_atomically
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import as_name_tuple
from mcpath.model.network import Network, check_network
from mcpath.model.validation import invalid_option, raise_faults

INPUT_FORMATS = tuple(FORMATS)

_SNAP = Quantity("a distance in metres, from 0 to 100,000", lambda metres: 0 <= metres <= 100_000)
_WRITERS = {
    ".yaml": "native_yaml",
    ".yml": "native_yaml",
    ".json": "native_json",
    ".graphml": "graphml",
    ".geojson": "geojson",
}


def load(
    path: FilePath | Source,
    *,
    input_format: str | None = None,
    directed: bool | None = None,
    color_by: str | None = None,
    srlgs: FilePath | None = None,
    underlay: FilePath | None = None,
    also_color_by: str | Sequence[str] = (),
    require_srlgs: bool = False,
    column: ColumnArgument = None,
    cut_rate: float | None = None,
    mttr: float | None = None,
    snap: float | None = None,
    nodes: FilePath | None = None,
) -> Network:
    """Read a network from a file in any supported format.

    Args:
        path: The file to read, or `"-"` for standard input.
        input_format: The format of the file: `"yaml"`, `"json"`, `"csv"`, `"xlsx"`, `"graphml"`,
            `"gml"`, `"node-link"`, `"lgf"`, `"sndlib"`, `"sndlib-xml"`, `"net2plan"`, `"gnpy"`,
            `"ietf"`, `"ofds"`, `"kml"` (also for KMZ), `"geojson"` or `"shapefile"`. By default it
            is detected from the file.
        directed: True if the file lists each link once per direction, so that opposite arcs
            are merged into one link. False if every entry is a separate link. By default the
            file decides. If it does not say, arcs are merged only if every link has a reverse.
        color_by: A link attribute, such as `"carrier"`. Its values are used as the risks
            instead of the file's SRLGs, which become the `ignored_colors` of links and nodes.
        srlgs: A CSV or XLSX table with more SRLGs and their members.
        underlay: A network file, in any format, with the layer below. Each link then takes on
            the risks of the path that its `underlay` field names in that network.
        also_color_by: Link attributes whose values are risks in addition to the SRLGs. The
            risks are named `<attribute>:<value>`.
        require_srlgs: Treat each link that has no SRLG as unverified.
        column: Which header holds a field, for tables whose headers are not recognized: texts
            such as `"source=Von"`, or a mapping from field to header.
        cut_rate: The cuts a year for each 1,000 km. Each link that states no probability gets
            one from its length. With layers, only the lowest links do. It needs `mttr`.
        mttr: The hours that it takes to repair a cut, for `cut_rate`.
        snap: For KML, GeoJSON and shapefiles: how close, in metres, the end of a line or a point
            must be to another line to meet it. The default is 50.
        nodes: A map file with points, or a CSV or XLSX table, that has the network's sites.

    Returns:
        The network. Its `notes` list the assumptions that were made while reading it.

    Raises:
        InputError: A file cannot be read or is not valid. The error lists the faults that were
            found, each with its place.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> len(network.nodes), len(network.links)
        (12, 19)
    """
    raise_faults(
        _check_texts(input_format=input_format, color_by=color_by or None),
        _check_booleans(directed=directed, require_srlgs=require_srlgs),
        _check_snap(snap),
    )
    columns = ColumnChoices.parse(column)
    options = BuildOptions(
        directed,
        color_by,
        _attribute_names(also_color_by),
        bool(require_srlgs),
        CutRate.from_keywords(cut_rate, mttr),
    )
    source = as_source(path)
    source.snap = snap
    source.sites = None if nodes is None else Source(nodes, columns=columns)
    source.has_underlay = underlay is not None
    if column is not None:
        source.columns = columns
    # A caller who gives a `ColumnChoices` may have more tables to read, and checks it later.
    checks_columns = columns is not column
    with limits.garbage_collection_paused():
        network = _read_network(
            source, input_format, options, srlgs, underlay, columns, checks_columns
        )
    read_options = {
        "directed": directed,
        "color_by": color_by,
        "srlgs": None if srlgs is None else os.fspath(srlgs),
        "underlay": None if underlay is None else os.fspath(underlay),
        "also_color_by": list(options.also_color_by) or None,
        "require_srlgs": options.require_srlgs or None,
        "cut_rate": cut_rate,
        "mttr": mttr,
        "snap": snap,
        "nodes": None if nodes is None else os.fspath(nodes),
    }
    given = {name: value for name, value in read_options.items() if value is not None}
    return replace(network, read_options=given)


def _read_network(
    source: Source,
    input_format: str | None,
    options: BuildOptions,
    srlgs: FilePath | None,
    underlay: FilePath | None,
    columns: ColumnChoices,
    checks_columns: bool,
) -> Network:
    """Read all the files. Their records are freed on return, before garbage is next collected."""
    from mcpath.formats.builder.build import build

    topology = read_topology(source, input_format)
    lower = None
    if underlay is not None:
        lower_source = Source(underlay, columns=columns)
        lower_source.snap, lower_source.sites = source.snap, source.sites
        lower = read_topology(lower_source)
    _use_map_options(source, topology, lower)
    memberships: list[Record] = []
    if srlgs is not None:
        from mcpath.formats.readers.link_table import read_memberships

        srlg_table = Source(srlgs, columns=columns)
        memberships = read_memberships(srlg_table)
        topology.notes += srlg_table.notes
    if checks_columns:
        columns.check_all_found()
    return build(topology, options, memberships=memberships, underlay=lower)


def _attribute_names(also_color_by: str | Sequence[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.strip() for name in as_name_tuple(also_color_by)))
    if "" in names:
        raise InputError(Fault("`also_color_by` cannot be empty", "name an attribute of the links"))
    return names


def _check_texts(**values: object) -> Iterator[Fault]:
    for name, value in values.items():
        if value is not None and not isinstance(value, str):
            yield invalid_option(name, value, "give one name, as text")


def _check_booleans(**values: object) -> Iterator[Fault]:
    for name, value in values.items():
        if value not in (None, True, False):
            yield invalid_option(name, value, "give True or False")


def _check_snap(snap: float | None) -> Iterator[Fault]:
    if snap is not None and (isinstance(snap, str) or not _SNAP.can_read(snap)):
        yield invalid_option("snap", snap, f"give {_SNAP.expected}")


def _use_map_options(source: Source, topology: Topology, lower: Topology | None) -> None:
    """Handle `snap` and `nodes` if no file is a map. The reader of a map uses them itself."""
    if topology.is_drawn or (lower and lower.is_drawn):
        return
    if source.snap is not None:
        topology.notes.append(Note("--snap is not used, because there are no lines to join"))
    if source.sites:
        from mcpath.formats.readers.maps.sites import read_node_records

        topology.added_nodes = read_node_records(source)
        topology.notes += source.sites.notes


def read_topology(source: Source, input_format: str | None = None) -> Topology:
    """Read the records of a file, and check the size of each of its layers."""
    topology = choose_format(source, input_format).read(source)
    topology.notes += source.notes
    if source.columns:
        from mcpath.formats.builder.sections import member_keys

        topology.chosen_attributes = source.columns.chosen_attributes(member_keys(topology))
    layer: Topology | None = topology
    while layer:
        for records in (layer.links, layer.nodes, layer.srlgs, layer.demands):
            limits.check_items(len(records or ()), source.name)
        layer = layer.lower
    return topology


def is_network(path: FilePath | Source) -> bool:
    """Whether a file looks like a network, and not like demands, routes or anything else.

    A table is a network if it has a column that only links have: SRLGs, a cost or a length.
    """
    from mcpath.formats.readers.link_table import is_link_table

    try:
        source = as_source(path)
        name = "csv" if source.suffix in FORMATS["csv"].suffixes else detect_format(source)
        return is_link_table(source) if name in ("csv", "xlsx") else name is not None
    except InputError:
        return False


def save(network: Network, path: FilePath) -> None:
    """Write a network to a file that `load` can read back without loss.

    An existing file is replaced only after the new one is complete.

    Args:
        network: The network to write.
        path: The file to write. Its extension chooses the format: `.yaml`, `.yml`, `.json`,
            `.graphml` or `.geojson`.

    Raises:
        InputError: The extension is not supported, the file cannot be written, or the result
            would be too large for `load` to read.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> mcpath.save(network, "net.graphml")
        >>> mcpath.load("net.graphml").links == network.links
        True
    """
    from mcpath.formats.writers.document import to_document

    check_network(network)
    check_target(path)
    writer = import_module(f"mcpath.formats.writers.{_WRITERS[Path(path).suffix.lower()]}")
    with limits.garbage_collection_paused():
        document = to_document(network)
        data = writer.write(document).encode()
    limits.check_readable(document, len(data), os.fspath(path))
    with write_atomically(path) as file:
        file.write(data)


def check_target(path: FilePath) -> None:
    """Raise an InputError if `save` cannot write to this path. Call it before long work."""
    check_output(path, _WRITERS)

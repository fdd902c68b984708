"""Reading a file of candidate links in the same way as the network that they would join."""

from dataclasses import replace

from mcpath.formats.builder.build import build_new_links, with_place
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.header_words import HeaderPattern, split_words
from mcpath.formats.fields.records import Topology
from mcpath.formats.fields.values import as_text
from mcpath.formats.files import Source
from mcpath.formats.networks import read_topology
from mcpath.model.network import Network

_SCHEME = HeaderPattern("scheme project option candidate proposal", optional="build name id ref")


def read_candidate_file(network: Network, source: Source, columns: ColumnChoices) -> Network:
    """The candidates as a network of their own, with all the risks that they take from below.

    A candidate's underlay is a path in the network's underlay file, or else in the network itself.
    """
    given = network.read_options
    options = BuildOptions(
        color_by=given.get("color_by"),
        also_color_by=tuple(given.get("also_color_by", ())),
        require_srlgs=bool(given.get("require_srlgs")),
    )
    source.snap = given.get("snap")
    underlay_file = given.get("underlay")
    source.has_underlay = underlay_file is not None
    if not columns:
        # The headers of the network's own table keep the meaning that they had there.
        known = ((field, header) for header, field in network.columns.items() if field)
        source.columns = ColumnChoices(known)
    topology = read_topology(source)
    _name_by_scheme(topology)
    if topology.directed is None:
        topology.directed = False  # A-B and B-A are two offers, unless the file says otherwise
    underlay = None
    if underlay_file is not None:
        # The spans must be cut and named exactly as they were for the network.
        lower = Source(underlay_file, columns=columns)
        lower.snap = given.get("snap")
        lower.sites = Source(given["nodes"], columns=columns) if "nodes" in given else None
        underlay = read_topology(lower)
    candidates = build_new_links(topology, options, network, underlay)
    notes = (
        with_place(note, source.name) for note in candidates.notes if note not in network.notes
    )
    return replace(candidates, notes=tuple(notes), read_options=given)


def _name_by_scheme(topology: Topology) -> None:
    """In a table without ids, use a column such as `Scheme`, if its values all differ."""
    if "id" in topology.columns.values():
        return
    rows = topology.links or []
    for key, field in topology.columns.items():
        if field is None and _SCHEME.matches(split_words(key)):
            names = [as_text(row.fields.get(key, "")).strip() for row in rows]
            if len({name.casefold() for name in names if name}) == len(rows):
                for row, name in zip(rows, names, strict=True):
                    row.fields = {**row.fields, "id": name}
                return

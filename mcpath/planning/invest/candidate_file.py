"""Reading a file of candidate links in the same way as the network that they would join."""

from dataclasses import replace

from mcpath.formats.builder.build import build_new_links
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.files import Source
from mcpath.formats.networks import read_topology
from mcpath.model.network import Network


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
    notes = [
        replace(note, text=f"in {source.name}, {note.text}")
        if source.name not in note.text
        else note
        for note in candidates.notes
        if note not in network.notes
    ]
    return replace(candidates, notes=tuple(notes), read_options=given)

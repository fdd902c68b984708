"""Reading a file of candidate links in the same way as the network that they would join."""

from dataclasses import replace

from mcpath.formats.builder.build import build
from mcpath.formats.builder.layer_builder import LayerBuilder
from mcpath.formats.builder.layers.layer import Layer
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.detection import choose_format
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Topology
from mcpath.formats.files import Source
from mcpath.model.network import SPAN_COLOR_PREFIX, Link, Network

_THE_NETWORK = "the network"
_NO_UNDERLAY = "it has no underlay"
# These notes are about a whole network, and are not true of a list of new links.
_NOTES_TO_DROP = (f"no path in {_THE_NETWORK} ", "the network has no ", "the values of ")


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
    topology = _read_topology(source)
    if topology.directed is None:
        topology.directed = False  # A-B and B-A are two offers, unless the file says otherwise
    if underlay_file is not None:
        # The spans must be cut and named exactly as they were for the network.
        lower = Source(underlay_file, columns=columns)
        lower.snap = given.get("snap")
        lower.sites = Source(given["nodes"], columns=columns) if "nodes" in given else None
        candidates = build(topology, options, underlay=_read_topology(lower))
        if any(link.inactive for link in candidates.links.values()):
            candidates = _with_status_of_spans(candidates, build(_read_topology(lower)))
    elif topology.lower is not None:
        candidates = build(topology, options)
    else:
        candidates = _with_status_of_spans(_build_on(network, topology, options), network)
    notes = [
        replace(note, text=f"in {source.name}, {note.text}")
        if source.name not in note.text
        else note
        for note in candidates.notes
        if note not in network.notes and not note.text.startswith(_NOTES_TO_DROP)
    ]
    return replace(candidates, notes=tuple(notes), read_options=given)


def _read_topology(source: Source) -> Topology:
    topology = choose_format(source, None).read(source)
    topology.notes += source.notes
    return topology


def _build_on(network: Network, topology: Topology, options: BuildOptions) -> Network:
    """Build links that may ride the links of the network, but do not have to."""
    log = FaultLog()
    layer = LayerBuilder(topology, options, [Layer(network, file=_THE_NETWORK)], log).build()
    log.check()
    links = {
        link.id: replace(link, unverified=link.unverified.replace(_NO_UNDERLAY, "").strip("; "))
        for link in layer.network.links.values()
    }
    return replace(layer.network, links=links, notes=tuple(log.notes))


def _with_status_of_spans(candidates: Network, lower: Network) -> Network:
    """Show each span that is not in service, which a candidate's own "planned" would hide."""

    def with_status(link: Link) -> Link:
        for color in link.colors:
            span = lower.links.get(color.removeprefix(SPAN_COLOR_PREFIX))
            if color.startswith(SPAN_COLOR_PREFIX) and span and span.inactive:
                return replace(link, inactive=f"{span.inactive} in span {span.id}")
        return link

    links = {link.id: with_status(link) for link in candidates.links.values()}
    return replace(candidates, links=links)

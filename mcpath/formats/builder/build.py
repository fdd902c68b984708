"""The steps from the records of a file to a Network."""

from collections.abc import Iterable, Sequence

from mcpath.formats.builder.color_by import ColorReader
from mcpath.formats.builder.demands import read_network_demands
from mcpath.formats.builder.links import read_links
from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.builder.opposite_arcs import find_arcs, pair_arcs, pair_demands
from mcpath.formats.builder.sections import expand_sections
from mcpath.formats.builder.srlg_members import MemberFinder
from mcpath.formats.builder.srlgs import Srlgs
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.synonyms import DOCUMENT, GRAPH, LINK
from mcpath.model.network import Link, Network
from mcpath.model.text import count_and_names, join_names

# These attributes are different on every link, so they are useless for `color_by`.
_NAMING_KEYS = ("name", "key", "description")


def build(
    topology: Topology,
    *,
    directed: bool | None = None,
    color_by: str | None = None,
    memberships: Iterable[Record] = (),
) -> Network:
    """Build the network that `topology` describes, or raise an InputError with all its faults.

    `directed` overrides the file, `color_by` names a link attribute that replaces the file's
    SRLGs, and `memberships` are the rows of a separate table that adds more SRLGs.
    """
    log = FaultLog()
    log.add_notes(topology.notes)
    document = Entry(topology.document, DOCUMENT if topology.links is None else GRAPH, log)
    topology = expand_sections(topology, document)

    srlgs = Srlgs(topology.srlgs, log)
    if _comes_before(topology.srlgs, topology.links or ()):
        srlgs.prefer_declared_spellings()
    color_reader = ColorReader(srlgs, color_by)
    entries = [Entry(record, LINK, log, color_reader.key) for record in topology.links or ()]
    color_reader.check(entries, document)
    nodes = Nodes(topology.nodes, color_reader.node_colors, log)
    links, link_records = read_links(entries, nodes, color_reader.link_colors)
    if loops := [link for link in links if link.source == link.target]:
        log.note(f"dropped {count_and_names([loop.id for loop in loops], 'self-loop', most=3)}")
    links = [link for link in links if link.source != link.target]
    arc_ids, directed = find_arcs(links, link_records, topology.directed, directed, log)

    # SRLG members are read before arcs are paired, because they show which arcs belong together.
    # Self-loops are included, because it is not an error for an SRLG to list one.
    finder = MemberFinder([*links, *loops], arc_ids, nodes)
    srlgs.read_declared(None if color_by else finder)
    srlgs.read_rows(topology.memberships, None if color_by else finder, separate_file=False)
    srlgs.read_rows(memberships, finder, separate_file=True)
    arcs = [link for link in links if link.id in arc_ids]
    paired = pair_arcs(arcs, link_records, srlgs.add_to, log)
    links = [link for link in links if link.id in paired or link.id not in arc_ids]
    links = [paired.get(link.id) or srlgs.add_to(link) for link in links]
    sites = [srlgs.add_to(node) for node in nodes.by_name.values()]
    colors = srlgs.used_by([*sites, *links], warn_if_unused=not color_by)
    demands = read_network_demands(topology.demands, nodes, log)
    name, attributes = document.text("name"), document.attributes()
    if not (sites or log.faults):
        document.fault("the file has no links", "list at least one")
    log.check()

    nodes.warn_about_names(log)
    srlgs.spellings.warn_about_merged(log)
    if not links:
        log.warn("the network has no links")
    elif not colors:
        log.note(_no_srlgs_note(links))
    return Network(
        {node.id: node for node in sites},
        {link.id: link for link in links},
        colors,
        name,
        tuple(pair_demands(demands, log) if directed else demands),
        attributes,
        tuple(log.notes),
    )


def _comes_before(first: Sequence[Record], second: Sequence[Record]) -> bool:
    """Whether the first list starts on an earlier line of the file than the second."""
    return bool(first and second) and (first[0].place.line or 0) < (second[0].place.line or 0)


def _no_srlgs_note(links: Sequence[Link]) -> str:
    usable = dict.fromkeys(
        repr(key)
        for link in links
        for key, value in link.attributes.items()
        if not isinstance(value, dict | float) and key.casefold() not in _NAMING_KEYS
    )
    hint = f"; --color-by could use {join_names(list(usable), 'or', most=8)}" if usable else ""
    return f"the network has no SRLGs, so no risk shared between links is known{hint}"

"""The steps from what a file states to a Network."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from mcpath.formats.builder.bandwidth_warnings import demand_notes
from mcpath.formats.builder.color_by import Coloring
from mcpath.formats.builder.demands import DemandIds, read_demand
from mcpath.formats.builder.links import Stated, stated_links
from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.builder.opposite_arcs import listed_both_ways, paired_demands, paired_links
from mcpath.formats.builder.sections import group_sections, section
from mcpath.formats.builder.srlgs import Groups, Members
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import FORMAT_VERSION, Record, Topology
from mcpath.formats.fields.synonyms import DEMAND, DOCUMENT, GRAPH, LINK, NODE
from mcpath.formats.fields.values import as_boolean
from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.network import Demand, Link, Network
from mcpath.model.text import count_and_names, join_names

_NAMING_KEYS = ("name", "key", "description")  # they tell links apart, and group none


def build(
    topology: Topology,
    *,
    directed: bool | None = None,
    color_by: str | None = None,
    memberships: Iterable[Record] = (),
) -> Network:
    """The network that `topology` states; InputError with all its faults if it has any.

    `directed` overrules the file, `color_by` names the link attribute that replaces its SRLGs,
    and `memberships` are the rows of a table that adds more.
    """
    log = FaultLog()
    log.tell(topology.notes)
    about = Entry(topology.about, DOCUMENT if topology.links is None else GRAPH, log)
    topology = _with_sections(topology, about)

    groups = Groups(topology.groups, log)
    if _comes_first(topology.groups, topology.links or ()):
        groups.spell_declared()
    coloring = Coloring(groups, color_by)
    entries = [Entry(record, LINK, log, coloring.key) for record in topology.links or ()]
    coloring.check(entries, about)
    nodes = Nodes(topology.nodes, coloring.of_node, log)
    stated = list(stated_links(entries, nodes, coloring.of_link))
    loops = [one.link for one in stated if one.link.source == one.link.target]
    if loops:
        log.note(f"dropped {count_and_names([loop.id for loop in loops], 'self-loop', most=3)}")
    stated = [one for one in stated if one.link.source != one.link.target]
    arcs, directed = _arcs(stated, topology.directed, directed, log)

    # Groups name their members before arcs pair up, since they show which belong together.
    members = Members([one.link for one in stated], loops, arcs, nodes)
    groups.read_declared(None if color_by else members)
    groups.read_rows(topology.memberships, None if color_by else members, beside=False)
    groups.read_rows(memberships, members, beside=True)
    links = _two_way(stated, arcs, groups, log)
    sites = [groups.added_to(node) for node in nodes.by_name.values()]
    colors = groups.colors([*sites, *links], mind_unused=not color_by)
    demands = _demands(topology.demands, nodes, log)
    name, attributes = about.text("name"), about.attributes()
    if not (sites or log.faults):
        about.fault("the file has no links", "list at least one")
    log.check()

    nodes.report(log)
    groups.spellings.report(log)
    if not links:
        log.warn("the network has no links")
    elif not colors:
        log.note(_without_srlgs(links))
    return Network(
        {node.id: node for node in sites},
        {link.id: link for link in links},
        colors,
        name,
        tuple(paired_demands(demands, log) if directed else demands),
        attributes,
        tuple(log.notes),
    )


def _with_sections(topology: Topology, about: Entry) -> Topology:
    """The topology with all that the network's own record holds."""
    _check_version(about)
    if topology.links is None:
        if about.key("links") is None:
            close = did_you_mean("links", about.record.fields).removeprefix("did you mean ")
            fix = (
                f"did you mean 'links' for {close}" if close else "add one, such as links: [[A, B]]"
            )
            about.fault("there is no list of links", fix)
        links, nodes = section(about, "links", LINK), section(about, "nodes", NODE)
        topology = replace(topology, links=links, nodes=nodes)
    directed = about.read("directed", as_boolean)
    return replace(
        topology,
        groups=[*topology.groups, *group_sections(about)],
        demands=[*topology.demands, *section(about, "demands", DEMAND)],
        directed=topology.directed if directed is None else directed,
    )


def _check_version(about: Entry) -> None:
    """Refuse another version at once, since whatever else seems wrong in it may not be."""
    version = about.text("mcpath_format")
    if version and version != str(FORMAT_VERSION):
        cause = f"the file has format version {version}, but this mcpath reads {FORMAT_VERSION}"
        is_newer = version.isdigit() and version != "0"
        fix = "upgrade to a newer mcpath" if is_newer else f"give {FORMAT_VERSION}"
        raise InputError(Fault(cause, fix, about.record.place_of(about.key("mcpath_format"))))


def _comes_first(these: Sequence[Record], those: Sequence[Record]) -> bool:
    return bool(these and those) and (these[0].place.line or 0) < (those[0].place.line or 0)


def _arcs(
    stated: Sequence[Stated], by_file: bool | None, by_user: bool | None, log: FaultLog
) -> tuple[set[str], bool]:
    """The ids of the links that run one way, and whether the file is read as directed."""
    directed = by_file if by_user is None else by_user
    if directed is None:
        directed = listed_both_ways([x.link for x in stated if x.record.directed is None], log)

    def is_arc(record: Record) -> bool:
        return directed if by_user is not None or record.directed is None else record.directed

    return {one.link.id for one in stated if is_arc(one.record)}, directed


def _two_way(
    stated: Sequence[Stated], arcs: Container[str], groups: Groups, log: FaultLog
) -> list[Link]:
    """The links with all their SRLGs, once opposite arcs are paired."""
    joined = paired_links([one for one in stated if one.link.id in arcs], groups.added_to, log)
    links = (
        joined.get(x.link.id) if x.link.id in arcs else groups.added_to(x.link) for x in stated
    )
    return [link for link in links if link]


def _demands(records: Sequence[Record], nodes: Nodes, log: FaultLog) -> list[Demand]:
    demands, ids = [], DemandIds()
    for number, record in enumerate(records, 1):
        entry = Entry(record, DEMAND, log)
        log.tell(demand_notes(tuple(record.fields)))
        demand = read_demand(entry, number, ids)
        source, target = (nodes.find(end, entry) or end for end in (demand.source, demand.target))
        demands.append(replace(demand, source=source, target=target))
    return demands


def _without_srlgs(links: Sequence[Link]) -> str:
    usable = dict.fromkeys(
        repr(key)
        for link in links
        for key, value in link.attributes.items()
        if not isinstance(value, dict | float) and key.casefold() not in _NAMING_KEYS
    )
    hint = f"; --color-by could use {join_names([*usable], 'or', most=8)}" if usable else ""
    return f"the network has no SRLGs, so no risk shared between links is known{hint}"

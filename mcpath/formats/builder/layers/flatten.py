"""The steps that turn a layer and the layers below it into one set of links and nodes."""

from collections.abc import Callable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from mcpath.formats.builder.layers.inheritance import Inheritance, links_with_gaps
from mcpath.formats.builder.layers.layer import Layer, Underlay
from mcpath.formats.builder.layers.sites import Sites
from mcpath.formats.builder.layers.underlays import UnderlayReader
from mcpath.formats.builder.srlgs import Srlgs
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.values import MAX_DEPTH
from mcpath.model.network import Link, Network, Node
from mcpath.model.text import count_and_names, join_names


def flatten(
    network: Network,
    lower: Sequence[Layer],
    link_entries: Mapping[str, Sequence[Entry]],
    supporting_nodes: Mapping[str, Sequence[str]],
    srlgs: Srlgs,
    check_link: Callable[[Link], Link],
    log: FaultLog,
) -> tuple[list[Node], list[Link]]:
    """The nodes and links of a network, with all that they take on from what they ride.

    Args:
        network: The nodes and links as the file gives them.
        lower: The flattened layers below, the nearest first.
        link_entries: By link id, its entry, or the entries of its two arcs.
        supporting_nodes: By node id, the names of the lower nodes that support it.
        srlgs: The network's SRLGs. It receives the details of the new risks.
        check_link: Applied to each link once it has all its risks, before other links ride it.
        log: Receives the faults and the notes.
    """
    own = Layer(network)
    sites = Sites(own, lower, supporting_nodes)
    reader = UnderlayReader(own, lower, sites, log)
    underlays = {
        link.id: reader.read(link, link_entries[link.id]) for link in network.links.values()
    }
    reader.warn()
    order = _lowest_first(own, underlays, link_entries, log)
    sites.infer(underlays, log)
    if gaps := links_with_gaps(network.links, underlays, sites):
        for link_id in gaps:
            underlays[link_id].reasons.append("its underlay does not join its two ends")
        log.warn(
            f"the underlay of {count_and_names(gaps, 'link', most=3)} does not lead from one end "
            "of the link to the other, so the risks of the remaining part are not known"
        )

    inheritance = Inheritance(own, lower, sites, srlgs)
    ridden = {ride.layer for underlay in underlays.values() for ride in underlay.rides}
    # A site in the same network passes on what it has taken from below, so it comes second.
    for layers in ([layer for layer in lower if layer.file or layer in ridden], [own]):
        for node_id in network.nodes:
            inheritance.add_sites(node_id, layers)
    for link_id in order:
        inheritance.add_underlay(link_id, underlays[link_id])
        inheritance.links[link_id] = check_link(inheritance.links[link_id])
    inheritance.mark_ridden_links()
    inheritance.mark_passed_nodes()
    return list(inheritance.nodes.values()), list(inheritance.links.values())


def _lowest_first(
    own: Layer,
    underlays: Mapping[str, Underlay],
    entries: Mapping[str, Sequence[Entry]],
    log: FaultLog,
) -> list[str]:
    """The link ids, each after those of its own layer that it rides. A loop is an error."""
    rides = {
        link_id: [name for ride in underlay.rides if ride.layer is own for name in ride.links]
        for link_id, underlay in underlays.items()
    }
    order: list[str] = []
    try:
        order = list(TopologicalSorter(rides).static_order())
    except CycleError as error:
        first, *others = reversed(error.args[1])
        through = join_names([repr(name) for name in others if name != first], most=5)
        cause = f"the underlays form a loop: {first!r} rides itself"
        if through:
            cause += f" through {through}"
        fix = "correct the underlay, or give the file of the lower layer with `underlay`"
        entries[first][0].fault(cause, fix, "underlay")
        log.check()
    depths: dict[str, int] = {}
    for link_id in order:
        depths[link_id] = 1 + max((depths[name] for name in rides[link_id]), default=0)
        # Each layer repeats the risks of all those below it, so the size would grow too fast.
        if depths[link_id] > MAX_DEPTH:
            cause = f"the link has more than {MAX_DEPTH} layers below it"
            entries[link_id][0].fault(cause, "name the lowest links directly", "underlay")
            log.check()
    return order

"""The risks that follow from groups of nodes and from ports, in GraphML and GML."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.readers.added_risks import add_risks, copy_risks
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX


class PortUse(NamedTuple):
    """The end of an edge on a port. `end` is "source" or "target"."""

    link: Record
    end: str
    node: str
    port: str


def apply_group(group: Record, members: Sequence[Record], is_linked: bool) -> None:
    """Give the risks of a group to the nodes in it.

    A group that is itself the end of a link is a site, so its nodes also fail with it.
    """
    for member in members:
        copy_risks(group, member)
    if is_linked and members:
        name = group.label or as_text(group.fields.get("id"))
        for node in (group, *members):
            add_risks(node, {"srlgs": [NODE_COLOR_PREFIX + name.strip()]})


def share_ports(uses: Iterable[PortUse], is_directed: bool) -> None:
    """Give a common risk to the links that end on one port. The two directions are one link."""
    uses_by_port: dict[tuple[str, str], list[PortUse]] = defaultdict(list)
    for use in uses:
        if not is_blank(use.port):
            uses_by_port[use.node, use.port].append(use)
    for (node, port), port_uses in uses_by_port.items():
        if _count_links(port_uses, is_directed) > 1:
            for use in port_uses:
                add_risks(use.link, {"srlgs": [f"{SPAN_COLOR_PREFIX}{node}/{port}"]})


def _count_links(uses: Sequence[PortUse], is_directed: bool) -> int:
    edges = 0
    arcs: dict[str, Counter[str]] = defaultdict(Counter)  # by the node at the other end
    for use in uses:
        if is_directed if use.link.directed is None else use.link.directed:
            other_end = "target" if use.end == "source" else "source"
            arcs[str(use.link.fields.get(other_end))][use.end] += 1
        else:
            edges += 1
    return edges + sum(max(counts.values()) for counts in arcs.values())

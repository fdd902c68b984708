"""Adding the candidate links to the network, with the network's own names for nodes and risks."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count

from mcpath.formats.builder.layers.inheritance import has_inherited_status
from mcpath.formats.builder.unread_risks import mark_new_links
from mcpath.formats.builder.unverified import with_reasons
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.files import FilePath, Source
from mcpath.model.elements import has_generated_id
from mcpath.model.errors import Fault, InputError, Note, Place, keyword
from mcpath.model.geography import great_circle_km
from mcpath.model.names import Names
from mcpath.model.network import SPAN_COLOR_PREFIX, Color, Link, Network, Node
from mcpath.model.text import count_and_names
from mcpath.planning.invest.candidate_file import read_candidate_file
from mcpath.planning.invest.drawn_candidates import mark_side_by_side
from mcpath.planning.invest.prices import read_prices
from mcpath.planning.invest.risk_names import RiskNames

_DEFAULT_SNAP_METRES = 50


@dataclass(frozen=True, slots=True)
class Candidates:
    """The network with all the candidates in it, and their prices by link id, in file order."""

    network: Network
    prices: Mapping[str, float]
    notes: tuple[Note, ...]


def add_candidates(
    network: Network,
    candidates: FilePath | Network,
    columns: ColumnChoices,
    price_header: str | None,
) -> Candidates:
    """Read the candidates and add them to the network. Raises InputError with all their faults."""
    log, file = FaultLog(), ""
    if isinstance(candidates, str | os.PathLike):
        source = Source(candidates, columns=columns)
        source.price_header = price_header
        candidates, file = read_candidate_file(network, source, columns), source.name
        log.add_notes(candidates.notes)
    elif not isinstance(candidates, Network):
        cause = f"`candidates` cannot be a {type(candidates).__name__}"
        raise InputError(Fault(cause, "give the path of a file of links, or a Network"))
    if not candidates.links:
        raise InputError(Fault("there are no candidate links", "list at least one", Place(file)))
    _check_read_alike(network, candidates)
    prices = read_prices(candidates, price_header, file, log)
    merger = _Merger(network, candidates, file, log)
    prices = {merger.add(link): prices[link.id] for link in candidates.links.values()}
    log.check()
    return Candidates(merger.finish(columns), prices, tuple(log.notes))


def _check_read_alike(network: Network, candidates: Network) -> None:
    """Risks of another kind would never match those of the network, and so would look diverse."""
    for option in ("color_by", "also_color_by", "underlay"):
        ours, theirs = network.read_options.get(option), candidates.read_options.get(option)
        if ours and (not theirs or (option != "underlay" and ours != theirs)):
            cause = f"only the network was read with {keyword(option, ours)}"
            raise InputError(
                Fault(cause, "load the candidates in the same way, or give their file")
            )


class _Merger:
    """Adds candidates one by one. Nothing that it changes affects a route without candidates."""

    def __init__(self, network: Network, candidates: Network, file: str, log: FaultLog) -> None:
        self._network, self._candidates, self._file, self._log = network, candidates, file, log
        self._links, self._colors = dict(network.links), dict(network.colors)
        self._risk_names = RiskNames(network)
        self._node_names = Names("node", {node.id: node.aliases for node in network.nodes.values()})
        self._new_ids: list[str] = []
        self._snap = network.read_options.get("snap", _DEFAULT_SNAP_METRES)

    def add(self, link: Link) -> str:
        """Add one candidate, and return its id in the network."""
        try:
            merged = self._merged(link)
        except InputError as error:
            for fault in error.faults:
                self._log.add(replace(fault, place=Place(self._file, element=f"link {link.id!r}")))
            return link.id
        self._links[merged.id] = merged
        if merged.id != link.id:
            self._new_ids.append(merged.id)
        return merged.id

    def finish(self, columns: ColumnChoices) -> Network:
        """The network with the candidates."""
        if self._new_ids:
            renamed = count_and_names(self._new_ids, "candidate", most=3)
            self._log.note(f"{renamed} got a number, because a link already joins the same nodes")
        self._log.add_notes(self._risk_names.notes())
        # The reader saw only the candidates, so it could not compare them with the network.
        new = [link for link in self._links.values() if link.id not in self._network.links]
        new = mark_new_links(new, list(self._network.links.values()), columns)
        new = mark_side_by_side(new, self._network, self._snap)
        self._links.update((link.id, link) for link in new)
        return replace(self._network, links=self._links, colors=self._colors)

    def _merged(self, link: Link) -> Link:
        own_ends = [self._candidates.nodes[name] for name in (link.source, link.target)]
        source, target = map(self._network_node, own_ends)
        if source is target:
            raise InputError(Fault(f"both ends are the node {source.id!r}", "give two nodes"))
        # What only the candidates' file says about a node is kept as a risk of the new link.
        at_ends = {*source.colors, *target.colors, source.own_color, target.own_color}
        end_colors = self._color_ids(name for node in own_ends for name in node.colors)
        colors = [*self._color_ids(link.colors), *(c for c in end_colors if c not in at_ends)]
        merged = replace(
            link,
            id=self._free_id(link),
            source=source.id,
            target=target.id,
            colors=tuple(dict.fromkeys(colors)),
            aliases=(),
            ignored_colors=tuple(map(self._risk_names.resolve, link.ignored_colors)),
            # A candidate is not built yet, so only the status of what it rides is a doubt.
            inactive=link.inactive if has_inherited_status(link) else "",
        )
        reasons = [f"node {node.id}: {node.unverified}" for node in own_ends if node.unverified]
        has_srlg = any(self._colors[name].is_srlg for name in colors)
        if self._network.read_options.get("require_srlgs") and not (has_srlg or link.unverified):
            reasons.append("it has no SRLG on record")
        for attribute in self._network.read_options.get("also_color_by", ()):
            if all(self._colors[name].attribute != attribute for name in colors):
                reasons.append(f"its {attribute} is not given")
        return with_reasons(merged, reasons)

    def _network_node(self, node: Node) -> Node:
        """The node of the network that has one of this node's names, or else stands where it is."""
        for name in (node.id, *node.aliases):
            # An alias that is a number is only the position of the node in its own file.
            if name in self._node_names and (name == node.id or not name.isdecimal()):
                return self._network.node(name)
        nearest = min(self._network.nodes.values(), key=lambda other: _metres_apart(node, other))
        if _metres_apart(node, nearest) <= self._snap:
            return nearest
        return self._network.node(node.id)  # raises the usual error, with a suggestion

    def _free_id(self, link: Link) -> str:
        if not has_generated_id(link):
            if link.id in self._network.links:
                cause = f"the network already has a link with the id {link.id!r}"
                raise InputError(Fault(cause, "give the candidate another id"))
            return link.id
        if link.id not in self._links:
            return link.id
        stem = f"{link.source}-{link.target}"
        taken = self._links.keys() | self._candidates.links.keys()
        return next(name for number in count(2) if (name := f"{stem}#{number}") not in taken)

    def _color_ids(self, names: Iterable[str]) -> list[str]:
        """The network's spellings of these risks. Those that are new are added to it."""
        ids = []
        for name in names:
            color_id = self._risk_names.resolve(name)
            if color_id not in self._colors:
                details = self._candidates.colors.get(name, Color(name))
                self._colors[color_id] = replace(details, id=color_id)
            if color_id.startswith(SPAN_COLOR_PREFIX):
                self._mark_ridden(color_id)
            ids.append(color_id)
        return ids

    def _mark_ridden(self, span: str) -> None:
        """Give a link of the network the `span:` risk of a candidate that rides it."""
        if "underlay" in self._network.read_options or span in self._network.colors:
            return
        link = self._network.links.get(span.removeprefix(SPAN_COLOR_PREFIX))
        if link:
            self._links[link.id] = replace(link, colors=(*link.colors, span))
            self._colors[span] = replace(self._colors[span], probability=link.probability)


def _metres_apart(first: Node, second: Node) -> float:
    if first.lon is None or first.lat is None or second.lon is None or second.lat is None:
        return math.inf
    return 1000 * great_circle_km((first.lon, first.lat), (second.lon, second.lat))

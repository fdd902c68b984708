"""Building one layer of a file. Most files have only one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mcpath.formats.builder import unread_risks
from mcpath.formats.builder.added_nodes import with_added_nodes
from mcpath.formats.builder.color_by import ColorReader
from mcpath.formats.builder.demands import read_network_demands
from mcpath.formats.builder.drawing_colors import bare_drawing_keys
from mcpath.formats.builder.ignored_srlgs import IgnoredSrlgs
from mcpath.formats.builder.layers.layer import Layer
from mcpath.formats.builder.layers.listed_members import add_listed_srlgs
from mcpath.formats.builder.layers.stated_underlay import has_underlay, underlay_key
from mcpath.formats.builder.links import read_links
from mcpath.formats.builder.names import without_shared_aliases
from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.builder.opposite_arcs import find_arcs, pair_arcs, pair_demands
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.builder.remarks import mark_remarks
from mcpath.formats.builder.sections import expand_sections
from mcpath.formats.builder.srlg_members import MemberFinder
from mcpath.formats.builder.srlgs import Srlgs
from mcpath.formats.builder.status import (
    warn_about_inactive_nodes,
    warn_about_unknown_statuses,
    with_status,
    with_status_columns,
)
from mcpath.formats.builder.unverified import with_attributes_of, with_reasons, without_attributes
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.saved_fields import SAVED_LINK
from mcpath.formats.fields.synonyms import DOCUMENT, GRAPH
from mcpath.model.network import Link, Network, Node
from mcpath.model.text import count_and_names


class LayerBuilder:
    """Builds a topology on top of the `lower` layers, the nearest first. Faults go to `log`."""

    def __init__(
        self, topology: Topology, options: BuildOptions, lower: Sequence[Layer], log: FaultLog
    ) -> None:
        self._options, self._lower, self._log = options, lower, log
        log.add_notes(topology.notes)
        self._document = Entry(
            topology.document, DOCUMENT if topology.links is None else GRAPH, log
        )
        self._topology = with_added_nodes(expand_sections(topology, self._document), log)
        lower_colors = [color for layer in lower for color in layer.network.colors.values()]
        self._srlgs = Srlgs(
            self._topology.srlgs, log, lower_colors, bool(topology.columns), options.color_by
        )
        if _comes_before(self._topology.srlgs, self._topology.links or ()):
            self._srlgs.prefer_declared_spellings()
        self._color_reader = ColorReader(self._srlgs, options)
        self._nodes = Nodes(self._topology.nodes, self._color_reader.node_colors, log)
        self._entries: dict[str, list[Entry]] = {}  # by link id; two for a pair of opposite arcs

    def build(self, memberships: Iterable[Record] = ()) -> Layer:
        """The flattened layer. `memberships` are the rows of a separate table of SRLGs."""
        topology, log, srlgs = self._topology, self._log, self._srlgs
        records = topology.links or ()
        color_keys, drawing_keys = self._color_reader.keys, bare_drawing_keys(records)
        entries = [Entry(record, SAVED_LINK, log, color_keys, drawing_keys) for record in records]
        link_keys = self._color_reader.check_links(entries, log)
        nodes, links, is_directed = self._read_members(entries, memberships)
        attributes = self._document.attributes()
        reasons = [*topology.document.unverified_reasons, *unread_risks.network_reasons(attributes)]
        if chosen := topology.chosen_attributes:
            checked_nodes, checked_links = self._verify(
                without_attributes(nodes, chosen), without_attributes(links, chosen), reasons
            )
            nodes = with_attributes_of(checked_nodes, nodes)
            links = with_attributes_of(checked_links, links)
        else:
            nodes, links = self._verify(nodes, links, reasons)
        links = self._with_cut_rate(nodes, links)
        nodes, links = self._flatten(nodes, links)
        colors = srlgs.used_by([*nodes, *links], warn_if_unused=not self._options.color_by)
        demands = read_network_demands(topology.demands, self._nodes, log)
        self._nodes.warn_about_names(log)
        network = Network(
            {node.id: node for node in nodes},
            {link.id: link for link in links},
            colors,
            self._document.text("name"),
            tuple(pair_demands(demands, log) if is_directed else demands),
            attributes,
            columns=with_status_columns(topology.columns, links, chosen),
        )
        return Layer(network, link_keys=link_keys)

    def check_top_layer(self, layer: Layer) -> None:
        """Log the faults that apply only to the layer that the user routes in."""
        network = layer.network
        keys = list(dict.fromkeys(key for part in (layer, *self._lower) for key in part.link_keys))
        members: list[Node | Link] = [*network.nodes.values(), *network.links.values()]
        has_ignored = any(
            color not in member.colors for member in members for color in member.ignored_colors
        )
        self._color_reader.check_attributes(keys, self._document, has_ignored)
        if not (network.nodes or self._log.faults):
            self._document.fault("the file has no links", "list at least one")

    def _read_members(
        self, entries: Sequence[Entry], memberships: Iterable[Record]
    ) -> tuple[list[Node], list[Link], bool]:
        """The nodes and the two-way links with their SRLGs, and whether the file is directed."""
        topology, log, srlgs = self._topology, self._log, self._srlgs
        links, entry_of = read_links(entries, self._nodes, self._color_reader.link_colors)
        if loops := [link for link in links if link.source == link.target]:
            log.note(f"dropped {count_and_names([loop.id for loop in loops], 'self-loop', most=3)}")
        links = [link for link in links if link.source != link.target]
        records = {link_id: entry.record for link_id, entry in entry_of.items()}
        directed = self._options.directed
        arc_ids, is_directed = find_arcs(links, records, topology.directed, directed, log)

        # SRLG members are read before arcs are paired, because they show which arcs belong
        # together. Self-loops are included, because it is not an error for an SRLG to list one.
        lower_file = next((layer for layer in self._lower if layer.file), None)
        lower_network = lower_file.network if lower_file else None
        finder = MemberFinder([*links, *loops], arc_ids, self._nodes, lower_network)
        own_finder = None if self._options.color_by else finder
        srlgs.read_declared(own_finder)
        srlgs.read_rows(topology.memberships, own_finder, separate_file=False)
        srlgs.read_rows(memberships, finder, separate_file=True)
        if lower_file:
            add_listed_srlgs(lower_file, srlgs)
        nodes = [srlgs.add_to(node) for node in self._nodes.by_name.values()]
        if self._options.color_by:
            ignored = IgnoredSrlgs(topology, finder, self._ignored_in_lower_layers())
            nodes = [ignored.add_to(node, self._nodes.entries.get(node.id)) for node in nodes]
            links = [ignored.add_to(link, entry_of[link.id]) for link in links]

        arcs = [link for link in links if link.id in arc_ids]
        underlays = {arc.id: underlay_key(entry_of[arc.id], self._lower) for arc in arcs}
        paired, reverse_of = pair_arcs(arcs, records, underlays, srlgs.add_to, log)
        links = [link for link in links if link.id in paired or link.id not in arc_ids]
        links = [paired.get(link.id) or srlgs.add_to(link) for link in links]
        self._entries = {link.id: [entry_of[link.id]] for link in links}
        for link_id, reverse_id in reverse_of.items():
            self._entries[link_id].append(entry_of[reverse_id])
        offered = {alias.strip() for record in records.values() for alias in record.aliases}
        return nodes, without_shared_aliases(links, offered), is_directed

    def _ignored_in_lower_layers(self) -> list[str]:
        networks = [layer.network for layer in self._lower]
        members: list[Node | Link] = [node for net in networks for node in net.nodes.values()]
        members += [link for network in networks for link in network.links.values()]
        return list(dict.fromkeys(color for member in members for color in member.ignored_colors))

    def _verify(
        self, nodes: list[Node], links: list[Link], network_reasons: Sequence[str]
    ) -> tuple[list[Node], list[Link]]:
        """Mark the nodes and links that are unverified or inactive, and remove placeholders."""
        srlgs = self._srlgs
        srlgs.find_unclear_names([*nodes, *links], self._topology.joined_names)
        nodes = unread_risks.mark_unread_risks([srlgs.verify(node) for node in nodes], self._log)
        links = unread_risks.mark_unread_risks([srlgs.verify(link) for link in links], self._log)
        links = unread_risks.mark_unread_sheets(links, self._topology.unread_sheets)
        links = mark_remarks(links, log=self._log)
        links = unread_risks.set_aside_shared_cables(links, self._log)
        if not self._options.color_by:
            links = unread_risks.mark_unread_members(links, srlgs.described())
        if network_reasons:
            links = [with_reasons(link, network_reasons) for link in links]
        links = [with_status(link) for link in links]
        srlgs.warn_about_placeholders()
        if self._options.ignore_status:
            links = [replace(link, inactive="") for link in links]
        else:
            warn_about_unknown_statuses(links, self._log)
        warn_about_inactive_nodes(nodes, self._log)
        return nodes, links

    def _with_cut_rate(self, nodes: list[Node], links: list[Link]) -> list[Link]:
        """Apply the user's rate of cuts. A link that rides others takes its failures from them."""
        cut_rate = self._options.cut_rate
        if cut_rate is None:
            return links
        has_underlay_file = any(layer.file for layer in self._lower)
        lowest = {
            link_id
            for link_id, entries in self._entries.items()
            if not (has_underlay_file or any(map(has_underlay, entries)))
        }
        return cut_rate.apply(nodes, links, lowest, self._log)

    def _flatten(self, nodes: list[Node], links: list[Link]) -> tuple[list[Node], list[Link]]:
        supporting = {
            name: entry.record.lower_nodes
            for name, entry in self._nodes.entries.items()
            if entry.record.lower_nodes
        }
        entries = (entry for entries in self._entries.values() for entry in entries)
        if not (self._lower or supporting or any(map(has_underlay, entries))):
            return nodes, [self._require_srlgs(link) for link in links]
        from mcpath.formats.builder.layers.flatten import flatten

        network = Network({node.id: node for node in nodes}, {link.id: link for link in links}, {})
        return flatten(
            network,
            self._lower,
            self._entries,
            supporting,
            self._srlgs,
            self._require_srlgs,
            self._log,
        )

    def _require_srlgs(self, link: Link) -> Link:
        if not self._options.require_srlgs or link.unverified:
            return link
        has_srlg = any(map(self._srlgs.is_srlg, link.colors))
        return link if has_srlg else with_reasons(link, ["it has no SRLG on record"])


def _comes_before(first: Sequence[Record], second: Sequence[Record]) -> bool:
    """Whether the first list starts on an earlier line of the file than the second."""
    return bool(first and second) and (first[0].place.line or 0) < (second[0].place.line or 0)

"""Finding the links and nodes that an SRLG lists as its members."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from mcpath.formats.builder.nodes import Nodes
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.values import is_blank
from mcpath.model.names import normalize_name
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Link, Network, Node


class MemberFinder:
    """Looks up members by name or by ends. `arc_ids` are the links that are not paired yet.

    A link or node that only the layer `lower` has is returned as its `span:` or `node:` risk.
    """

    def __init__(
        self, links: Sequence[Link], arc_ids: Container[str], nodes: Nodes, lower: Network | None
    ) -> None:
        self._links, self._arc_ids, self._nodes = links, arc_ids, nodes
        self._lower_links = lower.links if lower else {}
        self._lower_nodes = lower.nodes if lower else {}
        self._ids = {link.id for link in links}

    def links(self, entry: Entry) -> list[str]:
        """The ids of the links that an SRLG lists, or that join its `source` and `target`."""
        listed = []
        for name in entry.listed_names("links", self._ids):
            matches = [name] if name in self._ids else self._ids_by_alias.get(normalize_name(name))
            if matches:
                listed += matches
            elif spans := self._lower_link_ids.get(normalize_name(name)):
                listed += [SPAN_COLOR_PREFIX + span for span in spans]
            else:
                entry.fault(f"there is no link {name!r}", self._suggest_link(name, entry), "links")
        if is_blank(entry.raw("source")) and is_blank(entry.raw("target")):
            return listed
        between = self._links_between_ends(entry, warn_if_parallel=not listed)
        if between and not set(listed) <= set(between):
            entry.fault("the link does not join this source and target", "fix the link or its ends")
        return listed or between

    def nodes(self, entry: Entry) -> list[str]:
        """The names of the nodes that an SRLG lists."""
        names = entry.listed_names("nodes", self._nodes.by_name)
        return [node for name in names for node in self._nodes_in_any_layer(name, entry)]

    def _nodes_in_any_layer(self, name: str, entry: Entry) -> list[str]:
        sites = self._lower_node_ids.get(normalize_name(name))
        if sites and not self._nodes.find(name, entry):
            return [NODE_COLOR_PREFIX + site for site in sites]
        node = self._find_node(name, entry)
        return [node] if node else []

    def _suggest_link(self, name: str, entry: Entry) -> str:
        for link in self._links:
            if name in link.names_by_ends:
                return f"did you mean {link.id!r}, which joins those nodes?"
        ids = [*self._ids, *self._lower_links] if self._lower_links else self._ids
        return entry.log.suggest(name, ids) or "name a link by its id"

    def _links_between_ends(self, entry: Entry, warn_if_parallel: bool) -> list[str]:
        source, target = (self._find_node(entry.name(end), entry) for end in ("source", "target"))
        if not (source and target):
            return []
        links = self._links_by_ends.get(frozenset((source, target)), [])
        # Two opposite arcs will become one link, so only the direction with more arcs is counted.
        arcs_from = Counter(link.source for link in links if link.id in self._arc_ids)
        count = len(links) - arcs_from.total() + max(arcs_from.values(), default=0)
        if not links:
            entry.fault(f"no link joins {source!r} and {target!r}", "fix or remove this row")
        elif warn_if_parallel and count > 1:
            entry.log.warn(
                f"an SRLG given by the ends {source!r} and {target!r} is put on all "
                f"{count} links between them; to choose one link, give its id"
            )
        return [link.id for link in links]

    def _find_node(self, typed: str, entry: Entry) -> str | None:
        name = self._nodes.find(typed, entry, prefer_name=entry.record.header is not None)
        if typed and name is None:
            fix = entry.log.suggest(typed, self._nodes.by_name)
            entry.fault(f"there is no node {typed.strip()!r}", fix)
        return name

    @cached_property
    def _ids_by_alias(self) -> dict[str, list[str]]:
        return _ids_by_name(self._links)

    @cached_property
    def _lower_link_ids(self) -> dict[str, list[str]]:
        return _ids_by_name(self._lower_links.values())

    @cached_property
    def _lower_node_ids(self) -> dict[str, list[str]]:
        return _ids_by_name(self._lower_nodes.values())

    @cached_property
    def _links_by_ends(self) -> dict[frozenset[str], list[Link]]:
        index: dict[frozenset[str], list[Link]] = {}
        for link in self._links:
            index.setdefault(frozenset((link.source, link.target)), []).append(link)
        return index


def _ids_by_name(members: Iterable[Link | Node]) -> dict[str, list[str]]:
    """The ids of the links or nodes that have each normalized id or alias."""
    index: dict[str, list[str]] = {}
    for member in members:
        for name in (member.id, *member.aliases):
            index.setdefault(normalize_name(name), []).append(member.id)
    return index

"""A network that links can ride, and the part of it that one link rides."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from mcpath.model.names import Names
from mcpath.model.network import Network

if TYPE_CHECKING:
    from mcpath.formats.path_notation.reader import PathReader


@dataclass(eq=False)
class Layer:
    """A network that is already flattened, or the one that is being flattened now."""

    network: Network
    file: str = ""  # set if this is the network of the `underlay` option
    link_keys: Sequence[str] = ()  # the keys that its links have in the file, for `color_by`
    is_optional: bool = False  # with `file`: a link that does not ride it is a new cable

    @cached_property
    def paths(self) -> "PathReader":
        """The reader for paths in this layer."""
        from mcpath.formats.path_notation.reader import PathReader

        return PathReader(self.network)

    def link_id(self, name: str) -> str | None:
        """The link with exactly this id or alias. The id of an opposite arc is an alias."""
        return name if name in self.network.links else self._link_by_alias.get(name)

    def node_id(self, name: str) -> str | None:
        """The node with this id or alias, in any letter case, if there is exactly one."""
        if name in self.network.nodes:
            return name
        return self.paths.node_id(name) if name in self._node_names else None

    @cached_property
    def _link_by_alias(self) -> dict[str, str]:
        return {alias: link.id for link in self.network.links.values() for alias in link.aliases}

    @cached_property
    def _node_names(self) -> Names:
        return Names("node", {node.id: node.aliases for node in self.network.nodes.values()})


class Ride:
    """The links of one layer that a link rides: a path, the members of a bundle, or a mixture."""

    def __init__(self, layer: Layer, links: Sequence[str], start: str | None = None) -> None:
        self.layer, self.links = layer, list(dict.fromkeys(links))
        # The nodes that the links touch, each with its neighbors. A known start comes first.
        self.neighbors: dict[str, set[str]] = {start: set()} if start else {}
        for link in map(layer.network.links.__getitem__, self.links):
            self.neighbors.setdefault(link.source, set()).add(link.target)
            self.neighbors.setdefault(link.target, set()).add(link.source)

    @cached_property
    def ends(self) -> tuple[str, str] | None:
        """The two ends, if the links form one path. Parallel links count as one hop."""
        ends = [node for node, neighbors in self.neighbors.items() if len(neighbors) == 1]
        if len(ends) != 2 or any(len(neighbors) > 2 for neighbors in self.neighbors.values()):
            return None
        is_connected = len(self._reachable_from(ends[:1])) == len(self.neighbors)
        return (ends[0], ends[1]) if is_connected else None

    def joins(self, sources: Collection[str], targets: Collection[str]) -> bool:
        """Whether the links lead from one of the sources to one of the targets."""
        return not self._reachable_from(sources).isdisjoint(targets)

    def _reachable_from(self, nodes: Collection[str]) -> set[str]:
        stack = [node for node in nodes if node in self.neighbors]
        reached = set(stack)
        while stack:
            new = self.neighbors[stack.pop()] - reached
            reached |= new
            stack += new
        return reached


@dataclass(slots=True)
class Underlay:
    """All that a link rides."""

    rides: list[Ride] = field(default_factory=list)  # at most one for each layer
    nodes: list[str] = field(default_factory=list)  # more lower nodes that it passes through
    missing_links: list[str] = field(default_factory=list)  # named, but not in any layer
    reasons: list[str] = field(default_factory=list)  # why a part of the underlay is not known

"""A network: its nodes, its two-way links, and the colors (risks) that make them fail."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar, cast

# Stored pickles look for the element classes in this module, so it must keep exporting them.
from mcpath.model.elements import LINK_COLOR_PREFIX as LINK_COLOR_PREFIX
from mcpath.model.elements import NODE_COLOR_PREFIX as NODE_COLOR_PREFIX
from mcpath.model.elements import SPAN_COLOR_PREFIX as SPAN_COLOR_PREFIX
from mcpath.model.elements import Color as Color
from mcpath.model.elements import Demand as Demand
from mcpath.model.elements import Link as Link
from mcpath.model.elements import Node as Node
from mcpath.model.elements import Point as Point
from mcpath.model.errors import Fault, InputError, Note, did_you_mean
from mcpath.model.names import Names
from mcpath.model.read_only import EMPTY, ReadOnlyDict, read_only

if TYPE_CHECKING:
    import networkx as nx

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_MAX_CACHE_ENTRIES = 64
# Loaded by name, like the readers, because `formats` depends on the model and not the reverse.
_NETWORKX_MODULE = "mcpath.formats.networkx_graphs"
_set_field = object.__setattr__  # the only way to set a field of a frozen dataclass


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes, links and SRLGs. Make one with `load`, `generate` or `Network.from_networkx`.

    A network is read-only, so mcpath indexes it once and uses the index for every query. To change
    one, edit the graph from `to_networkx` and read it back, or use `dataclasses.replace`.

    Attributes:
        nodes: The nodes by id, in file order.
        links: The links by id, in file order.
        colors: The risks that the links and nodes list, by id: SRLGs, and the `span:` and `node:`
            risks of lower layers. The `link:` risks are not included.
        name: The name of the network.
        demands: The demands that the file lists.
        attributes: Everything else that the file says about the network.
        notes: The assumptions that were made when it was read.
        read_options: The options that it was read with. Every answer repeats them.
        columns: For a table of links, each header and the field that it was read as, or None.
    """

    nodes: Mapping[str, Node]
    links: Mapping[str, Link]
    colors: Mapping[str, Color]
    name: str = ""
    demands: tuple[Demand, ...] = ()
    attributes: Mapping[str, Any] = EMPTY
    notes: tuple[Note, ...] = ()
    read_options: Mapping[str, Any] = EMPTY
    columns: Mapping[str, str | None] = EMPTY

    def __post_init__(self) -> None:
        for name in ("nodes", "links", "colors"):  # their values are already read-only
            _set_field(self, name, ReadOnlyDict(getattr(self, name)))
        for name in ("attributes", "read_options", "columns"):
            _set_field(self, name, read_only(getattr(self, name)))
        for name in ("demands", "notes"):
            _set_field(self, name, tuple(getattr(self, name)))

    @classmethod
    def from_networkx(cls, graph: "nx.Graph[Any]") -> "Network":
        """Read a networkx graph.

        Args:
            graph: A graph of any networkx class, with attributes named as in a network file.

        Returns:
            A network that does not depend on the graph. Node keys become text.

        Raises:
            InputError: The graph is not a valid network.

        Examples:
            >>> import networkx as nx
            >>> graph = nx.Graph([("A", "B", {"srlgs": ["duct"]})])
            >>> mcpath.Network.from_networkx(graph).links["A-B"].colors
            ('duct',)
        """
        return cast(Network, import_module(_NETWORKX_MODULE).from_networkx(graph))

    def to_networkx(self) -> "nx.MultiGraph[str]":
        """Copy the network into a networkx graph, which you may change.

        Returns:
            A multigraph whose edge keys are link ids, with attributes named as in a network file.

        Examples:
            >>> mcpath.load("net.yaml").to_networkx().number_of_nodes()
            12
        """
        return cast("nx.MultiGraph[str]", import_module(_NETWORKX_MODULE).to_networkx(self))

    def node(self, name: str) -> Node:
        """Find a node by its id or an alias. Raises InputError, with a suggestion, if unknown."""
        return self.nodes.get(name) or self.nodes[self._node_names.resolve(str(name))]

    def link(self, name: str) -> Link:
        """Find a link by its id, an alias or its ends (`A-B`). Raises InputError if unknown."""
        return self.links.get(name) or self.links[self._link_names.resolve(str(name))]

    def color_id(self, name: str) -> str:
        """Find the id of a risk.

        Args:
            name: The name of an SRLG, or `link:`, `span:` or `node:` and a name. If no risk has
                that name, it may also be the name of a link, or of a span in the layer below.

        Returns:
            The id of the risk, as routes list it.

        Raises:
            InputError: The name is unknown, or it fits more than one risk.
        """
        if name in self.colors:
            return name
        if name.startswith(LINK_COLOR_PREFIX):
            return link_color(self, self.link(name.removeprefix(LINK_COLOR_PREFIX)).id)
        if name in self._color_names:
            return self._color_names.resolve(name)
        if name.startswith(NODE_COLOR_PREFIX):
            return self.node(name.removeprefix(NODE_COLOR_PREFIX)).own_color
        span_name = name.removeprefix(SPAN_COLOR_PREFIX)
        # A span comes before a link of the same name, because its failure takes down more.
        if span_name in self._span_names:
            return self._span_names.resolve(span_name)
        if name in self._link_names:
            return link_color(self, self.link(name).id)
        if name in self._node_names:
            fix = "that is a node, so use `avoid_node` or `fail_node`"
            raise InputError(Fault(f"there is no SRLG {name!r}", fix))
        spans = [color.removeprefix(SPAN_COLOR_PREFIX) for color in self._span_ids]
        if not did_you_mean(name, self.colors) and (
            fix := did_you_mean(name, [*self.links, *spans])
        ):
            raise InputError(Fault(f"there is no SRLG or link {name!r}", fix))
        return self._color_names.resolve(name)

    def unverified_reason(self, link_id: str) -> str:
        """Say why the risks of a link or of one of its end nodes are not known, or return ""."""
        link = self.links[link_id]
        if link.unverified:
            return link.unverified
        for node in (self.nodes[link.source], self.nodes[link.target]):
            if node.unverified:
                return f"node {node.id}: {node.unverified}"
        return "no coordinates" if link.unplaced else ""

    @cached_property
    def _node_names(self) -> Names:
        return Names("node", {node.id: node.aliases for node in self.nodes.values()})

    @cached_property
    def _link_names(self) -> Names:
        links = self.links.values()
        by_ends = {link.id: link.names_by_ends for link in links}
        return Names("link", {link.id: link.aliases for link in links}, by_ends)

    @cached_property
    def _color_names(self) -> Names:
        return Names("SRLG", {color.id: color.aliases for color in self.colors.values()})

    @cached_property
    def _span_ids(self) -> list[str]:
        return [color for color in self.colors if color.startswith(SPAN_COLOR_PREFIX)]

    @cached_property
    def _span_names(self) -> Names:
        names = {
            color: (color.removeprefix(SPAN_COLOR_PREFIX), *self.colors[color].aliases)
            for color in self._span_ids
        }
        return Names("span", names)

    @cached_property
    def _cache(self) -> dict[Any, Any]:
        """The results of the `cache_per_network` functions."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        # Caches are left out when a network is copied or sent to another process.
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} nodes, {len(self.links)} links, {len(self.colors)} colors"
        return f"<Network {self.name!r}: {sizes}>"


def link_color(network: Network, link_id: str) -> str:
    """Return the risk that stands for the failure of a link.

    This is `link:<id>`, or `span:<id>` if other links of this network ride on the link.
    """
    link = network.links[link_id]
    span = SPAN_COLOR_PREFIX + link_id
    # A span of another file, or with another probability, only happens to have the same id.
    if span not in link.colors or "underlay" in network.read_options:
        return link.own_color
    if link.probability in (None, network.colors[span].probability):
        return span
    return link.own_color


def check_network(network: object) -> None:
    """Raise InputError if a caller passed something else as the network, such as a file name."""
    if not isinstance(network, Network):
        fix = "make one with mcpath.load or mcpath.Network.from_networkx"
        raise InputError(Fault(f"a {type(network).__name__} is not a Network", fix))


def cache_per_network(
    function: Callable[Concatenate[Network, Arguments], Result],
) -> Callable[Concatenate[Network, Arguments], Result]:
    """Cache a function of a network and other hashable arguments.

    The cache is stored in the network, so unlike `functools.cache` it keeps no network in memory.
    Never give a user a cached result that can be changed.
    """

    @wraps(function)
    def cached(network: Network, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        cache, key = network._cache, (function, args, *kwargs.items())
        result: Result | None = cache.get(key)
        if result is None:
            if len(cache) >= _MAX_CACHE_ENTRIES:
                cache.clear()
            result = cache[key] = function(network, *args, **kwargs)
        return result

    return cached

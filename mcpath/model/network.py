"""A network: its nodes, its two-way links, and the colors (risks) that make them fail."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar, cast

from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import Names, as_name_tuple
from mcpath.model.read_only import EMPTY, ReadOnlyDict, read_only

if TYPE_CHECKING:
    import networkx as nx

LINK_COLOR_PREFIX = "link:"

Point = tuple[float, float]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_MAX_CACHE_ENTRIES = 64
# Loaded by name, like the readers, because `formats` depends on the model and not the reverse.
_NETWORKX_MODULE = "mcpath.formats.networkx_graphs"
_set_field = object.__setattr__  # the only way to set a field of a frozen dataclass


@dataclass(frozen=True, slots=True)
class Node:
    """A site. It is read-only.

    Attributes:
        id: The name of the node, unique in its network.
        colors: The SRLGs that take the whole site down.
        lat: The latitude in degrees.
        lon: The longitude in degrees.
        x: The first coordinate in km, in a network without latitudes.
        y: The second coordinate in km.
        drawing: A point in a diagram, with y downwards. It says nothing about distances.
        aliases: Other names that the node can be found by.
        attributes: Everything else that the file says about the node.
    """

    id: str
    colors: tuple[str, ...] = ()
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    drawing: Point | None = None
    aliases: tuple[str, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=lambda: EMPTY)

    def __post_init__(self) -> None:
        _make_read_only(self)
        if self.drawing is not None:
            _set_field(self, "drawing", tuple(self.drawing))


@dataclass(frozen=True, slots=True)
class Link:
    """A two-way link. It is read-only.

    Attributes:
        id: The name of the link, unique in its network.
        source: The id of the node at one end.
        target: The id of the node at the other end.
        colors: The SRLGs that the link belongs to.
        cost: The cost of using the link.
        length: The length in km, if the file states it.
        capacity: The bandwidth that the link can carry.
        probability: The share of time that the link is down because of a failure of its own.
            It is computed from `mtbf` and `mttr` if they are given.
        mtbf: The mean time between failures, in hours.
        mttr: The mean time to repair, in hours.
        geometry: The points that the link runs through, as (lon, lat), or (x, y) in km.
        unplaced: True if SRLGs were derived from geography and this link had no coordinates.
            Its risks are then unknown.
        aliases: Other names that the link can be found by.
        attributes: Everything else that the file says about the link.
    """

    id: str
    source: str
    target: str
    colors: tuple[str, ...] = ()
    cost: float | None = None
    length: float | None = None
    capacity: float | None = None
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    geometry: tuple[Point, ...] = ()
    unplaced: bool = False
    aliases: tuple[str, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=lambda: EMPTY)

    def __post_init__(self) -> None:
        _make_read_only(self)
        if type(self.geometry) is not tuple or self.geometry:
            _set_field(self, "geometry", tuple(map(tuple, self.geometry or ())))

    @property
    def own_color(self) -> str:
        """The risk that only this link fails: `link:` and its id."""
        return LINK_COLOR_PREFIX + self.id

    @property
    def names_by_ends(self) -> tuple[str, str]:
        """The names made from the link's end nodes, such as `A-B` and `B-A`."""
        return f"{self.source}-{self.target}", f"{self.target}-{self.source}"


def _make_read_only(item: Node | Link) -> None:
    """Replace the fields that nodes and links share with copies that no caller can change."""
    if type(item.colors) is not tuple or type(item.aliases) is not tuple:
        _set_field(item, "colors", as_name_tuple(item.colors))
        _set_field(item, "aliases", as_name_tuple(item.aliases))
    if type(item.attributes) is not ReadOnlyDict:
        _set_field(item, "attributes", read_only(item.attributes))


@dataclass(frozen=True, slots=True)
class Color:
    """A shared risk link group (SRLG): one event that takes all its members down. It is read-only.

    Attributes:
        id: The name of the SRLG, unique in its network.
        probability: The share of time that it is down. It is computed from `mtbf` and `mttr` if
            they are given.
        mtbf: The mean time between failures, in hours.
        mttr: The mean time to repair, in hours.
        description: What the risk is, in words.
        attributes: Everything else that the file says about the SRLG.
    """

    id: str
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    description: str = ""
    attributes: Mapping[str, Any] = field(default_factory=lambda: EMPTY)

    def __post_init__(self) -> None:
        if type(self.attributes) is not ReadOnlyDict:
            _set_field(self, "attributes", read_only(self.attributes))


@dataclass(frozen=True, slots=True)
class Demand:
    """A connection to route.

    Attributes:
        source: The name of the node where it starts.
        target: The name of the node where it ends.
        bandwidth: The capacity that each of its paths uses on a link.
        id: Its name. By default, a batch gives it its number.
        protect: Replaces the `protect` option of the batch for this demand.
        disjoint: Replaces the `disjoint` option of the batch for this demand.
    """

    source: str
    target: str
    bandwidth: float = 1
    _: KW_ONLY
    id: str = ""
    protect: str | None = None
    disjoint: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes, links and SRLGs. Make one with `load`, `generate` or `Network.from_networkx`.

    A network is read-only, so mcpath indexes it once and uses the index for every query. To change
    one, edit the graph from `to_networkx` and read it back, or use `dataclasses.replace`.

    Attributes:
        nodes: The nodes by id, in file order.
        links: The links by id, in file order.
        colors: The SRLGs of all links and nodes by id. The `link:` risks are not included.
        name: The name of the network.
        demands: The demands that the file lists.
        attributes: Everything else that the file says about the network.
        notes: The assumptions that were made when it was read.
        read_options: The options that it was read with. Every answer repeats them.
    """

    nodes: Mapping[str, Node]
    links: Mapping[str, Link]
    colors: Mapping[str, Color]
    name: str = ""
    demands: tuple[Demand, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=lambda: EMPTY)
    notes: tuple[Note, ...] = ()
    read_options: Mapping[str, Any] = field(default_factory=lambda: EMPTY)

    def __post_init__(self) -> None:
        for name in ("nodes", "links", "colors"):  # their values are already read-only
            _set_field(self, name, ReadOnlyDict(getattr(self, name)))
        for name in ("attributes", "read_options"):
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
        """Find the id of an SRLG, or of a `link:<id>` risk. Raises InputError if unknown."""
        if name.startswith(LINK_COLOR_PREFIX):
            return self.link(name.removeprefix(LINK_COLOR_PREFIX)).own_color
        if name not in self._color_names and name in self._node_names:
            fix = "that is a node, so use `avoid_node` or `fail_node`"
            raise InputError(Fault(f"there is no SRLG {name!r}", fix))
        if name not in self._color_names and name in self._link_names:
            fix = f"that is a link, so write {LINK_COLOR_PREFIX + name!r}"
            raise InputError(Fault(f"there is no SRLG {name!r}", fix))
        return self._color_names.resolve(name)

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
        return Names("SRLG", dict.fromkeys(self.colors, ()))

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

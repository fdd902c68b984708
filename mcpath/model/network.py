"""A network: nodes, two-way links, and the colors that they fail with."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import Names

if TYPE_CHECKING:
    import networkx as nx

LINK_COLOR_PREFIX = "link:"

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Node:
    """A site. Its position is `lat` and `lon` in degrees, or `x` and `y` in km."""

    id: str
    colors: tuple[str, ...] = ()
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    drawing: Point | None = None  # a place in a diagram, y downwards; says nothing of distance
    aliases: tuple[str, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Link:
    """A two-way link. `probability` is that of failing alone, from `mtbf` and `mttr` if given."""

    id: str
    source: str
    target: str
    colors: tuple[str, ...] = ()
    cost: float | None = None
    length: float | None = None  # km
    capacity: float | None = None
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    geometry: tuple[Point, ...] = ()  # (lon, lat), or (x, y) in a planar network
    unplaced: bool = False  # risks were derived from geography, and this link had none
    aliases: tuple[str, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def own_color(self) -> str:
        """The color that stands for this link failing alone."""
        return LINK_COLOR_PREFIX + self.id

    @property
    def names_by_ends(self) -> tuple[str, str]:
        return f"{self.source}-{self.target}", f"{self.target}-{self.source}"


@dataclass(frozen=True, slots=True)
class Color:
    """One failure event. `probability` is its share of time down, from `mtbf` and `mttr` if any."""

    id: str
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    description: str = ""
    attributes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Demand:
    """A connection to route. `protect` and `disjoint` override the options of its batch."""

    source: str
    target: str
    bandwidth: float = 1
    _: KW_ONLY
    id: str = ""  # in a batch, by default its number
    protect: str | None = None
    disjoint: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes, links and colors by id, in file order. Made by `load` or `from_networkx`.

    A network never changes, which lets solvers index it once and reuse that for every query.
    """

    nodes: Mapping[str, Node]
    links: Mapping[str, Link]
    colors: Mapping[str, Color]  # every color of a link or node, but not the `link:` ones
    name: str = ""
    demands: tuple[Demand, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()  # the assumptions made in reading it
    read_options: Mapping[str, Any] = field(default_factory=dict)  # echoed in every answer

    @classmethod
    def from_networkx(cls, graph: "nx.Graph[Any]") -> "Network":
        """Read any networkx graph, with its attributes named as in a network file."""
        from mcpath.formats.networkx_graphs import from_networkx

        return from_networkx(graph)

    def to_networkx(self) -> "nx.MultiGraph[str]":
        """A multigraph keyed by link id, with its attributes named as in a network file."""
        from mcpath.formats.networkx_graphs import to_networkx

        return to_networkx(self)

    def node(self, name: str) -> Node:
        """The node that answers to `name`; InputError with a suggestion if none does."""
        return self.nodes.get(name) or self.nodes[self._node_names.resolve(str(name))]

    def link(self, name: str) -> Link:
        """The link that answers to `name`; InputError with a suggestion if none does."""
        return self.links.get(name) or self.links[self._link_names.resolve(str(name))]

    def color_id(self, name: str) -> str:
        """The id of the color that answers to `name`, which may be any link's `link:<id>`."""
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
        by_ends = {x.id: x.names_by_ends for x in links}
        return Names("link", {link.id: link.aliases for link in links}, spare=by_ends)

    @cached_property
    def _color_names(self) -> Names:
        return Names("SRLG", dict.fromkeys(self.colors, ()))

    @cached_property
    def _derived(self) -> dict[Any, Any]:
        """What other modules have worked out from this network; it lives as long as the network."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        # Caches stay behind when a network is sent to another process.
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} nodes, {len(self.links)} links, {len(self.colors)} colors"
        return f"<Network {self.name!r}: {sizes}>"


def check_network(network: object) -> None:
    """InputError if a caller passed something else for a network, such as its file's name."""
    if not isinstance(network, Network):
        fix = "make one with mcpath.load or mcpath.Network.from_networkx"
        raise InputError(Fault(f"a {type(network).__name__} is not a Network", fix))


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_MOST_ENTRIES = 64


def per_network(
    function: Callable[Concatenate[Network, Arguments], Result],
) -> Callable[Concatenate[Network, Arguments], Result]:
    """Cache a function of a network and hashable arguments.

    Unlike `functools.cache`, this keeps no network alive.
    """

    @wraps(function)
    def cached(network: Network, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        entries, key = network._derived, (function, args, *kwargs.items())
        result: Result | None = entries.get(key)
        if result is None:
            if len(entries) >= _MOST_ENTRIES:
                entries.clear()
            result = entries[key] = function(network, *args, **kwargs)
        return result

    return cached

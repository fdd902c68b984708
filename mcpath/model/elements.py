"""The parts of a network: nodes, two-way links, colors (risks) and demands.

New fields go last and have a default, so that older calls and older pickles keep working.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from mcpath.model.names import as_name_tuple
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.read_only import EMPTY, ReadOnlyDict, read_only

LINK_COLOR_PREFIX = "link:"  # the failure of one link
SPAN_COLOR_PREFIX = "span:"  # the failure of a link that other links ride on
NODE_COLOR_PREFIX = "node:"  # the failure of one node
SIDE_BY_SIDE_PREFIX = "side-by-side:"  # lines of a map that run close together
SAME_LINE_PREFIX = "same-line:"  # lines of a map that are drawn on top of each other
_NOT_SRLG_PREFIXES = (SPAN_COLOR_PREFIX, NODE_COLOR_PREFIX, SIDE_BY_SIDE_PREFIX, SAME_LINE_PREFIX)

Point = tuple[float, float]

_set_field = object.__setattr__  # the only way to set a field of a frozen dataclass


@loads_older_pickles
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
        probability: The share of time that the node is down. It is computed from `mtbf` and
            `mttr` if they are given, and is the probability of the risk `node:<id>`.
        mtbf: The mean time between failures, in hours.
        mttr: The mean time to repair, in hours.
        unverified: Why the node's risks are not known, or "" if they are.
        ignored_colors: The SRLGs that `color_by` set aside.
    """

    id: str
    colors: tuple[str, ...] = ()
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    drawing: Point | None = None
    aliases: tuple[str, ...] = ()
    attributes: Mapping[str, Any] = EMPTY
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    unverified: str = ""
    ignored_colors: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _make_read_only(self)
        if self.drawing is not None:
            _set_field(self, "drawing", tuple(self.drawing))

    @property
    def own_color(self) -> str:
        """The risk that this node fails: `node:` and its id."""
        return NODE_COLOR_PREFIX + self.id


@loads_older_pickles
@dataclass(frozen=True, slots=True)
class Link:
    """A two-way link. It is read-only.

    Attributes:
        id: The name of the link, unique in its network.
        source: The id of the node at one end.
        target: The id of the node at the other end.
        colors: The SRLGs that the link belongs to, and the risks that it takes from lower layers.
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
        unverified: Why the link's risks are not known, or "" if they are. See also
            `Network.unverified_reason`, which covers its end nodes and `unplaced` too.
        inactive: The link's status if it is not in service, such as "planned". Otherwise "".
        ignored_colors: The SRLGs that `color_by` set aside, and cables that other links name too.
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
    attributes: Mapping[str, Any] = EMPTY
    unverified: str = ""
    inactive: str = ""
    ignored_colors: tuple[str, ...] = ()
    _has_generated_id: bool = field(default=False, compare=False, repr=False)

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


def has_generated_id(link: Link) -> bool:
    """Whether the file gave the link no id, so that it is named after its ends."""
    return link._has_generated_id


def _make_read_only(item: Node | Link) -> None:
    """Replace the fields that nodes and links share with copies that no caller can change."""
    if type(item.colors) is not tuple or type(item.aliases) is not tuple:
        _set_field(item, "colors", as_name_tuple(item.colors))
        _set_field(item, "aliases", as_name_tuple(item.aliases))
    if type(item.ignored_colors) is not tuple:
        _set_field(item, "ignored_colors", as_name_tuple(item.ignored_colors))
    if type(item.attributes) is not ReadOnlyDict:
        _set_field(item, "attributes", read_only(item.attributes))


@loads_older_pickles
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
        aliases: Other names that the risk can be found by, such as a lower span's circuit id.
        attribute: The link attribute that `also_color_by` made this risk from, or "".
        geometry: For a derived SRLG, the lines where it lies, as (longitude, latitude) points.
        length: For a derived corridor, its length in km.
    """

    id: str
    probability: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    description: str = ""
    attributes: Mapping[str, Any] = EMPTY
    aliases: tuple[str, ...] = ()
    attribute: str = ""
    geometry: tuple[tuple[Point, ...], ...] = ()
    length: float | None = None

    def __post_init__(self) -> None:
        if self.geometry != ():
            _set_field(self, "geometry", tuple(tuple(map(tuple, line)) for line in self.geometry))
        if type(self.aliases) is not tuple:
            _set_field(self, "aliases", as_name_tuple(self.aliases))
        if type(self.attributes) is not ReadOnlyDict:
            _set_field(self, "attributes", read_only(self.attributes))

    @property
    def is_srlg(self) -> bool:
        """False for the risks that mcpath adds: of spans, nodes, drawn lines and attributes."""
        return not self.attribute and not self.id.startswith(_NOT_SRLG_PREFIXES)


@loads_older_pickles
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
        attributes: Everything else that the table says about the demand, such as the customer.
        diverse_group: Demands with the same value are routed together, to share the least.
        backup_source: The name of the node where its backup starts, if that is not `source`.
        backup_target: The name of the node where its backup ends, if that is not `target`.
    """

    source: str
    target: str
    bandwidth: float = 1
    _: KW_ONLY
    id: str = ""
    protect: str | None = None
    disjoint: str | None = None
    attributes: Mapping[str, Any] = EMPTY
    diverse_group: str = ""
    backup_source: str = ""
    backup_target: str = ""

    def __post_init__(self) -> None:
        if type(self.attributes) is not ReadOnlyDict:
            _set_field(self, "attributes", read_only(self.attributes))

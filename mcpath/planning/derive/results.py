"""The results of `derive`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from mcpath.model.errors import Note
from mcpath.model.network import Network, Point
from mcpath.model.pickling import loads_older_pickles
from mcpath.model.route import JSON_SCHEMA
from mcpath.planning.derive.rules import Kind


@loads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class DerivedGroup:
    """One modelled SRLG.

    Attributes:
        color: The name of the SRLG, such as "disk-10km-1".
        kind: The rule that found it: "disk" or "corridor".
        links: The ids of its links, sorted.
        point: The center of a disk that touches all the links, or a point in the corridor. It is
            (lon, lat), or (x, y) if the network has planar coordinates.
        near: The node nearest to that point, or None if no node has coordinates.
        length: The length of the corridor in km, or None for a disk.
        description: The description that the SRLG has in the network.
        geometry: The lines where it lies: the stretches of a corridor, or the outline of a disk.
    """

    color: str
    kind: Kind
    links: list[str]
    point: Point
    near: str | None
    length: float | None
    description: str
    geometry: tuple[tuple[Point, ...], ...] = field(default=(), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The group as it appears in `mcpath derive --json`."""
        return {item.name: getattr(self, item.name) for item in fields(self)} | {
            "links": list(self.links),
            "point": list(self.point),
            "geometry": [list(map(list, line)) for line in self.geometry],
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class Derivation:
    """The result of `derive`.

    Attributes:
        network: A copy of the network with the derived SRLGs added.
        options: The options that were used, including those for reading the network.
        results: The derived SRLGs: disks and then corridors, each with the largest first.
        unplaced_links: The ids of links whose risks are unknown, because they had no coordinates
            in this run or in an earlier one that this run did not repeat.
        dropped_colors: The names of the SRLGs that `replace` removed.
        notes: Notes and warnings about the result.
    """

    network: Network
    options: Mapping[str, Any]
    results: list[DerivedGroup]
    unplaced_links: list[str]
    dropped_colors: list[str]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """The derivation as `mcpath derive --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "options": dict(self.options),
            "results": [group.to_dict() for group in self.results],
            "unplaced_links": list(self.unplaced_links),
            "dropped_colors": list(self.dropped_colors),
        }

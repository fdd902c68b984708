"""What `derive` gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from mcpath.model.errors import Note
from mcpath.model.network import Network, Point
from mcpath.model.route import JSON_SCHEMA
from mcpath.planning.derive.rules import Kind


@dataclass(frozen=True, slots=True, kw_only=True)
class DerivedGroup:
    """One modelled SRLG."""

    color: str
    kind: Kind
    links: list[str]
    point: Point  # the center of a disk that touches them all, or a place in the corridor
    near: str | None  # the node nearest to that point
    length: float | None  # of a corridor, in km
    description: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "color": self.color,
            "kind": self.kind,
            "links": list(self.links),
            "point": list(self.point),
            "near": self.near,
            "length": self.length,
            "description": self.description,
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class Derivation:
    """A network with its derived SRLGs, those groups, and what could not be known."""

    network: Network
    options: Mapping[str, Any]
    results: list[DerivedGroup]
    unplaced_links: list[str]
    dropped_colors: list[str]  # by `replace`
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

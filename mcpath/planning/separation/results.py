"""The results of `separation`. All points are (longitude, latitude) in degrees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from mcpath.model.errors import Note
from mcpath.model.network import Point
from mcpath.model.route import JSON_SCHEMA

Lines = Sequence[Sequence[Point]]


@dataclass(frozen=True, slots=True, kw_only=True)
class DrawnRoute:
    """A route as its file draws it.

    Attributes:
        name: The stem of its file, or the name of its feature.
        length: Its length in km. A part that is drawn twice counts once.
        start: The point that distances along it are measured from.
        parts: How many parts it has that are not connected, once its pieces are joined.
        complete: False if some of its lines could not be read. The notes say why.
        lines: Its lines, as they are in the file.
    """

    name: str
    length: float
    start: Point
    parts: int
    complete: bool
    lines: Lines = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The route as it appears in `mcpath separation --json`, which is without its lines."""
        return {
            "name": self.name,
            "length": self.length,
            "start": list(self.start),
            "parts": self.parts,
            "complete": self.complete,
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class Stretch:
    """A longest run of one route that is close to another route.

    Attributes:
        kind: "end" if it is short and holds an end of both routes, or else "shared".
        length: Its length in km. If it has branches, all of them count.
        start: Its end that is nearest to the start of the route.
        end: Its end that is farthest along the route.
        min_distance: The least distance to the other route, in metres.
        crosses: Whether the routes cross or touch at a point that is not an end of either.
        point: Its middle.
        start_km: The distance along the route to `start`.
        end_km: The distance along the route to `end`.
        lines: The lines that it consists of.
    """

    kind: Literal["shared", "end"]
    length: float
    start: Point
    end: Point
    min_distance: float
    crosses: bool
    point: Point
    start_km: float
    end_km: float
    lines: Lines = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The stretch as it appears in `mcpath separation --json`, which is without its lines."""
        return {
            "kind": self.kind,
            "length": self.length,
            "start": list(self.start),
            "end": list(self.end),
            "min_distance": self.min_distance,
            "crosses": self.crosses,
            "point": list(self.point),
            "start_km": self.start_km,
            "end_km": self.end_km,
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class ClosestApproach:
    """Where two routes come closest, outside their end zones.

    Attributes:
        distance: The distance between them there, in metres.
        point: The place, on one of the two routes.
    """

    distance: float
    point: Point

    def to_dict(self) -> dict[str, Any]:
        """The closest approach as it appears in `mcpath separation --json`."""
        return {"distance": self.distance, "point": list(self.point)}


@dataclass(frozen=True, slots=True, kw_only=True)
class RoutePair:
    """The comparison of two routes.

    Attributes:
        routes: The names of the two routes.
        stretches: Where the first is close to the second, in order along the first.
        reverse_stretches: The shared stretches along the second route, if the first has none.
            They exist if, for example, the second route comes back to an end of the first.
        closest_approach: Where the routes come closest outside the end zones. It is None if they
            share a stretch, or if both lie wholly in the end zones.
        reason: Why routes that share no stretch may still not be apart, or None.
    """

    routes: tuple[str, str]
    stretches: Sequence[Stretch] = ()
    reverse_stretches: Sequence[Stretch] = ()
    closest_approach: ClosestApproach | None = None
    reason: str | None = None

    @property
    def shared_length(self) -> float:
        """The total length in km of those `stretches` whose kind is "shared"."""
        lengths = (stretch.length for stretch in self.stretches if stretch.kind == "shared")
        return round(sum(lengths), 4)

    @property
    def verdict(self) -> Literal["shared", "unproven", "apart"]:
        """Whether the routes share a stretch. If it is "unproven", `reason` says why."""
        if self.reverse_stretches or any(stretch.kind == "shared" for stretch in self.stretches):
            return "shared"
        return "unproven" if self.reason else "apart"

    def to_dict(self) -> dict[str, Any]:
        """The pair as it appears in `mcpath separation --json`."""
        closest = self.closest_approach
        return {
            "routes": list(self.routes),
            "verdict": self.verdict,
            "reason": self.reason,
            "shared_length": self.shared_length,
            "stretches": [stretch.to_dict() for stretch in self.stretches],
            "reverse_stretches": [stretch.to_dict() for stretch in self.reverse_stretches],
            "closest_approach": None if closest is None else closest.to_dict(),
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class Separation:
    """The result of `separation`.

    Attributes:
        routes: The routes, in the order in which they were given.
        options: The values of `within`, `end_zone` and `snap` that were used.
        results: The comparison of every two routes.
        notes: Notes and warnings about the input.
    """

    routes: list[DrawnRoute]
    options: Mapping[str, float]
    results: list[RoutePair]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """The result as `mcpath separation --json` prints it."""
        return {
            "schema": JSON_SCHEMA,
            "options": dict(self.options),
            "routes": [route.to_dict() for route in self.routes],
            "results": [pair.to_dict() for pair in self.results],
        }

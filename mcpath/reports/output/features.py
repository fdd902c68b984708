"""The lines and points of a result, for GeoJSON, KML and the map page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from mcpath.model.network import Point

FeatureKind = Literal["working", "backup", "existing", "route", "shared", "end", "new", "failed"]


@dataclass(frozen=True, slots=True)
class MapFeature:
    """Something with a name and a place. Points are (longitude, latitude) in degrees.

    Attributes:
        name: What it is called in a list of features.
        kind: What it is, which decides its style. "route" is a route that has no role, such as a
            carrier's. "end" is an end site, or a stretch where routes meet at their ends.
        lines: The lines that it consists of.
        point: Where it is. For a feature with lines, this is where its marker goes.
        properties: Facts about it, by name. The values are text, numbers, or lists of names.
        group: The connection that it belongs to, if a result has several. In KML, this is a folder.
    """

    name: str
    kind: FeatureKind
    lines: Sequence[Sequence[Point]] = ()
    point: Point | None = None
    properties: Mapping[str, Any] = field(default_factory=dict)
    group: str = ""

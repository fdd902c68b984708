"""Coordinates in formats that use `x` and `y` for both degrees and pixels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mcpath.formats.fields.records import Record
from mcpath.formats.files import Source
from mcpath.model.costs import as_float


def none_if_zero(text: str | None) -> str | None:
    """Read a value from a format in which 0 means "not given"."""
    return None if as_float(text) == 0 else text


def with_positions(
    nodes: Sequence[Record],
    points: Sequence[tuple[Any, Any]],
    source: Source,
    degrees: bool | None = None,
) -> list[Record]:
    """Add a point to each node, as longitude and latitude or as a position in a drawing.

    If `degrees` is None, the points are read as degrees when all of them are in range.
    """
    given = [(as_float(x), as_float(y)) for x, y in points if x is not None]
    if not any(x or y for x, y in given):
        return list(nodes)
    if degrees is None:
        degrees = not any(abs(x) > 180 or abs(y) > 90 for x, y in given)
        meaning = "longitude and latitude" if degrees else "positions in a drawing, not distances"
        source.note(f"the nodes' coordinates are read as {meaning}")

    def position(x: Any, y: Any) -> dict[str, Any]:
        return {"lon": x, "lat": y} if degrees else {"drawing": [x, y]}

    return [
        node if x is None else replace(node, fields={**node.fields, **position(x, y)})
        for node, (x, y) in zip(nodes, points, strict=True)
    ]

"""Make the coastlines and borders of the map page from the npm package world-atlas.

That package holds Natural Earth's public-domain countries as TopoJSON. To make the asset again:

    npm pack world-atlas@2.0.2
    python scripts/make_world_asset.py world-atlas-2.0.2.tgz
"""

import json
import lzma
import sys
import tarfile
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

ASSETS = Path(__file__).parent.parent / "mcpath" / "reports" / "map" / "assets"
UNITS_PER_DEGREE = 200  # about 550 m, which is finer than the data
FULL_TURN = 360 * UNITS_PER_DEGREE
CREDIT = """\
world.json.xz is made from Natural Earth's 1:50m countries, which are in the public domain, as
published in the package world-atlas under this licence:

"""

Line = list[tuple[int, int]]


def main(archive_name: str) -> None:
    """Write the asset and its licence."""
    with tarfile.open(archive_name) as archive:
        topology = json.loads(read_member(archive, "package/countries-50m.json"))
        licence = read_member(archive, "package/LICENSE")
    arcs = [decode_arc(arc, topology["transform"]) for arc in topology["arcs"]]
    land = [close_ring(join_arcs(ring, arcs)) for ring in rings_of(topology["objects"]["land"])]
    uses = Counter(
        max(index, ~index) for ring in rings_of(topology["objects"]["countries"]) for index in ring
    )
    borders = [without_jumps(arcs[index]) for index, count in sorted(uses.items()) if count > 1]
    world = {
        "unitsPerDegree": UNITS_PER_DEGREE,
        "land": [as_steps(ring) for ring in land if len(set(ring)) > 2],
        "borders": [as_steps(line) for line in borders],
    }
    text = json.dumps(world, separators=(",", ":"))
    (ASSETS / "world.json.xz").write_bytes(lzma.compress(text.encode()))
    (ASSETS / "world-licence.txt").write_text(CREDIT + licence, "utf-8")


def read_member(archive: tarfile.TarFile, name: str) -> str:
    """The text of one file in the archive."""
    member = archive.extractfile(name)
    if member is None:
        sys.exit(f"{name} is not a file")
    return member.read().decode()


def decode_arc(steps: list[list[int]], transform: dict[str, list[float]]) -> Line:
    """A TopoJSON arc as longitudes and latitudes in whole units."""
    axes = [
        [round((value * scale + shift) * UNITS_PER_DEGREE) for value in accumulate(axis)]
        for axis, scale, shift in zip(
            zip(*steps, strict=True), transform["scale"], transform["translate"], strict=True
        )
    ]
    return list(zip(axes[0], axes[1], strict=True))


def rings_of(collection: dict[str, Any]) -> Iterator[list[int]]:
    """Every ring of every polygon, as the numbers of its arcs."""
    for geometry in collection["geometries"]:
        is_single = geometry["type"] == "Polygon"
        for polygon in [geometry["arcs"]] if is_single else geometry["arcs"]:
            yield from polygon


def join_arcs(ring: list[int], arcs: list[Line]) -> Line:
    """The points of a ring. A negative number stands for an arc in reverse."""
    parts = (arcs[index] if index >= 0 else arcs[~index][::-1] for index in ring)
    return without_jumps([point for part in parts for point in part])


def without_jumps(line: Line) -> Line:
    """The line with no repeated points, and with longitudes that continue past 180 degrees."""
    result = [line[0]]
    for longitude, latitude in line[1:]:
        turns = round((result[-1][0] - longitude) / FULL_TURN)
        point = longitude + turns * FULL_TURN, latitude
        if point != result[-1]:
            result.append(point)
    return result


def close_ring(ring: Line) -> Line:
    """Antarctica's coast goes once around the globe, so its ring is closed along the pole."""
    if ring[0] == ring[-1]:
        return ring
    pole = -90 * UNITS_PER_DEGREE
    return [*ring, (ring[-1][0], pole), (ring[0][0], pole), ring[0]]


def as_steps(line: Line) -> list[int]:
    """The first point and then each step from the last point, which compresses well."""
    steps = ((x - last_x, y - last_y) for (last_x, last_y), (x, y) in pairwise([(0, 0), *line]))
    return [value for step in steps for value in step]


if __name__ == "__main__":
    main(sys.argv[1])

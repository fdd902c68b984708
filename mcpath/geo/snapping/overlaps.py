"""Links that are drawn on top of each other for only a part of their length."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from mcpath.geo.snapping.duplicates import Section
from mcpath.geo.snapping.line_index import LineIndex, angle_of
from mcpath.geo.surfaces import GLOBE, Floats

_SAME_PLACE = angle_of(1)


def overlaps(
    index: LineIndex, sections: Sequence[Section], least: float, within: float = _SAME_PLACE
) -> dict[tuple[int, int], float]:
    """The length over which two sections are `within` an angle of each other, by their numbers.

    By default they must be drawn on top of each other. Lengths below `least` are left out.
    """
    if not sections:
        return {}
    arcs = index.arcs
    # A line that only crosses an arc can pass one of these two points, but not both.
    all_arcs = np.repeat(np.arange(len(arcs.line)), 2)
    along = np.tile([0.5, 1.5], len(arcs.line)) * arcs.half_length[all_arcs]
    hits = index.near(arcs.points(all_arcs, along), within)
    offsets = index.polylines.starts  # the sections are in the order of these positions
    starts = np.array([offsets[section.part.line] + section.part.start for section in sections])
    ends = starts + [section.part.length for section in sections]
    places = offsets[hits.line] + hits.position
    numbers = np.searchsorted(starts, places, side="right") - 1
    is_kept = (numbers >= 0) & (places <= ends[numbers])
    is_kept &= np.bincount(hits.point[is_kept], minlength=len(along))[hits.point] > 1
    at_sample: defaultdict[int, set[int]] = defaultdict(set)
    own_sections: dict[int, int] = {}
    columns = (column[is_kept].tolist() for column in (hits.point, hits.line, numbers))
    for sample, line, number in zip(*columns, strict=True):
        at_sample[sample].add(number)
        if line == arcs.line[sample // 2]:
            own_sections[sample] = number
    lengths: Counter[tuple[int, int]] = Counter()
    for sample, own in own_sections.items():
        for other in at_sample[sample] & at_sample.get(sample ^ 1, set()) - {own}:
            lengths[own, other] += arcs.half_length[sample // 2]
    return {
        (min(pair), max(pair)): max(length, lengths[pair[::-1]])
        for pair, length in lengths.items()
        if length > least
    }


def parting_points(
    index: LineIndex, sections: Sequence[Section], pairs: Iterable[tuple[int, int]]
) -> list[Floats]:
    """The points where overlapping sections part, for those that are already connected.

    With a node there, the overlap becomes one link. Lines that do not meet are left as they are.
    """
    points: list[Floats] = []
    for pair in pairs:
        first, second = (sections[number] for number in pair)
        if first.part.line != second.part.line and not (
            {first.source, first.target} & {second.source, second.target}
        ):
            continue
        for own, other in ((first, second), (second, first)):
            vectors = GLOBE.vectors(index.points_of(own.part))
            on_top = index.are_near(vectors, [other.part], _SAME_PLACE)
            # A segment can also part in the middle, but then the other section has a point there.
            is_last = on_top[1:-1] & ~(on_top[:-2] & on_top[2:])
            points += list(vectors[1:-1][is_last])
    return points

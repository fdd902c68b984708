"""The warnings about links that run together, but for less than the minimum length."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mcpath.geo.stretches import CloseStretches, Stretch, total_length
from mcpath.geo.surfaces import Globe, Surface
from mcpath.model.errors import Note
from mcpath.model.text import count_noun
from mcpath.planning.derive.maximal_sets import SetFamily
from mcpath.planning.derive.rules import CorridorRule

_MOST_NAMED = 3
_MEETING_KM = 0.5  # links that leave a site together for no longer than this merely meet there


class _Together(NamedTuple):
    """Where `link` runs beside `other`, meetings at a site aside."""

    length: float  # of the longest stretch
    link: int
    other: int
    middle: float  # of the longest stretch
    total: float  # of all stretches


def short_stretch_warnings(
    close: CloseStretches,
    corridors: Iterable[int],
    link_ids: Sequence[str],
    surface: Surface,
    rule: CorridorRule,
) -> Iterator[Note]:
    """Warnings that name the longest stretches that are shorter than the minimum length.

    Most are left out. Some are kept, because the links are also close where they meet at a site.
    """
    # In a wide corridor, even links that leave a site at 30 degrees are close for twice its width.
    meeting = surface.angle_at_least(max(_MEETING_KM, 2 * rule.reach_km))
    pairs = _pairs(close, meeting, surface.angle_at_least(rule.reach_km))
    grouped = SetFamily()
    for links in corridors:
        grouped.add(links)
    min_length = surface.angle_at_most(rule.min_length)
    left_out = [pair for links, pair in pairs.items() if not grouped.covers(links)]
    kept = [
        pair for links, pair in pairs.items() if pair.total < min_length and grouped.covers(links)
    ]

    def places(found: list[_Together]) -> str:
        named = sorted(found, key=lambda pair: -pair.length)[:_MOST_NAMED]
        which = ": " if len(found) == len(named) else ". The longest are "
        return which + "; ".join(_describe(pair, close, link_ids, surface) for pair in named)

    if left_out:
        enough = math.floor(surface.km(max(pair.length for pair in left_out)) * 100) / 100
        yield Note(
            f"--min-length {rule.min_length} left out {count_noun(len(left_out), 'pair')} of links "
            f"within {rule.metres} m of each other{places(left_out)}. With --min-length "
            f"{enough:g}, the longest becomes an SRLG",
            warning=True,
        )
    if kept:
        yield Note(
            f"{count_noun(len(kept), 'pair')} of links reached --min-length {rule.min_length} only "
            f"with the places where they meet at a site{places(kept)}. A lower --min-length keeps "
            "such an SRLG if the drawing changes a little",
            warning=True,
        )


def _pairs(close: CloseStretches, meeting: float, reach: float) -> dict[int, _Together]:
    """Each pair of links, as a mask, that runs together somewhere else than in a meeting."""
    lengths = [close.length(link) for link in range(len(close.along))]
    ends = np.array(
        [[close.point(link, 0), close.point(link, end)] for link, end in enumerate(lengths)]
    )

    def is_meeting(link: int, other: int, stretch: Stretch) -> bool:
        """Whether the stretch is short, and both links end in it."""
        length = total_length([stretch])
        is_at_end = [stretch[0] <= reach, stretch[1] >= lengths[link] - reach]
        between_ends = np.linalg.norm(ends[link, is_at_end, None] - ends[other], axis=2)
        return length <= meeting and bool((between_ends <= length + reach).any())

    pairs: dict[int, _Together] = {}
    for link, others in enumerate(close.along):
        for other, stretches in others.items():
            shared = [stretch for stretch in stretches if not is_meeting(link, other, stretch)]
            if not shared:
                continue
            start, end = max(shared, key=lambda stretch: stretch[1] - stretch[0])
            found = _Together(end - start, link, other, (start + end) / 2, total_length(shared))
            # Each pair is measured twice, along each of its links.
            links = 1 << link | 1 << other
            earlier = pairs.get(links, found)
            pairs[links] = max(earlier, found)._replace(total=max(earlier.total, found.total))
    return pairs


def _describe(
    stretch: _Together, close: CloseStretches, link_ids: Sequence[str], surface: Surface
) -> str:
    first, second = (link_ids[link] for link in sorted([stretch.link, stretch.other]))
    x, y = surface.point(close.point(stretch.link, stretch.middle))
    place = f"{y:.5f}, {x:.5f}" if isinstance(surface, Globe) else f"x {x:g}, y {y:g}"
    return f"{first} and {second}, for {1000 * surface.km(stretch.length):,.0f} m at {place}"

"""The warning about links that run together, but for less than the minimum length."""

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


class _LeftOut(NamedTuple):
    """The longest stretch of `link` beside `other`."""

    length: float
    link: int
    other: int
    middle: float


def short_stretch_warnings(
    close: CloseStretches,
    corridors: Iterable[int],
    link_ids: Sequence[str],
    surface: Surface,
    rule: CorridorRule,
) -> Iterator[Note]:
    """A warning that names the longest stretches of links that are in no corridor together."""
    # In a wide corridor, even links that leave a site at 30 degrees are close for twice its width.
    meeting = surface.angle_at_least(max(_MEETING_KM, 2 * rule.reach_km))
    left_out = _left_out(close, corridors, meeting, surface.angle_at_least(rule.reach_km))
    if not left_out:
        return
    named = left_out[:_MOST_NAMED]
    places = "; ".join(_describe(stretch, close, link_ids, surface) for stretch in named)
    which = ":" if len(left_out) == len(named) else ". The longest are"
    enough = math.floor(surface.km(named[0].length) * 100) / 100
    yield Note(
        f"--min-length {rule.min_length} left out {count_noun(len(left_out), 'pair')} of links "
        f"within {rule.metres} m of each other{which} {places}. With --min-length {enough:g}, "
        "the longest becomes an SRLG",
        warning=True,
    )


def _left_out(
    close: CloseStretches, corridors: Iterable[int], meeting: float, reach: float
) -> list[_LeftOut]:
    """The longest stretch of each pair of links that is in no corridor, the longest first."""
    grouped = SetFamily()
    for links in corridors:
        grouped.add(links)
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

    longest: dict[int, _LeftOut] = {}
    for link, others in enumerate(close.along):
        for other, stretches in others.items():
            pair = 1 << link | 1 << other
            if grouped.covers(pair):
                continue
            for start, end in stretches:
                is_longer = pair not in longest or end - start > longest[pair].length
                if is_longer and not is_meeting(link, other, (start, end)):
                    longest[pair] = _LeftOut(end - start, link, other, (start + end) / 2)
    return sorted(longest.values(), key=lambda stretch: -stretch.length)


def _describe(
    stretch: _LeftOut, close: CloseStretches, link_ids: Sequence[str], surface: Surface
) -> str:
    first, second = (link_ids[link] for link in sorted([stretch.link, stretch.other]))
    x, y = surface.point(close.point(stretch.link, stretch.middle))
    place = f"{y:.5f}, {x:.5f}" if isinstance(surface, Globe) else f"x {x:g}, y {y:g}"
    return f"{first} and {second}, for {1000 * surface.km(stretch.length):,.0f} m at {place}"

"""Making one two-way link, or one demand, of two opposite ones."""

import math
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mcpath.formats.builder.links import Stated
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.model.costs import as_float
from mcpath.model.network import Demand, Link, Point
from mcpath.model.text import count_and_names, count_noun

Arc = TypeVar("Arc", Link, Demand)

_SUSPECT_SHARE = 0.5
_SAME_POINT = 2e-5  # what rounding moves a point by: 2 m in degrees


def listed_both_ways(links: Sequence[Link], log: FaultLog) -> bool:
    """Whether a file that does not say so lists each link once per direction."""
    ways = Counter((link.source, link.target) for link in links)
    mirrored = sum(min(count, ways[target, source]) for (source, target), count in ways.items())
    if links and mirrored == len(links):
        log.warn(
            "every link is also listed in reverse, so each such pair is read as one link; "
            "use --undirected if they are separate links, or --directed to confirm"
        )
        return True
    if mirrored:
        (log.warn if mirrored > _SUSPECT_SHARE * len(links) else log.note)(
            f"{mirrored:,} of {len(links):,} links are also listed in reverse, and are read as "
            "separate links; use --directed if each pair is one fibre, or --undirected to confirm"
        )
    return False


def paired_links(
    arcs: Sequence[Stated], with_groups: Callable[[Link], Link], log: FaultLog
) -> dict[str, Link]:
    """The two-way links that these arcs make, each under the id of its first arc.

    `with_groups` adds to an arc the SRLGs that name it as their member.
    """
    own = [arc.link for arc in arcs]
    links = [*map(with_groups, own)]
    uses = Counter((link.source, link.target, color) for link in links for color in link.colors)

    def ties(arc: Link) -> frozenset[str]:
        """Its SRLGs that just one arc has in each direction."""
        a, b = arc.source, arc.target
        return frozenset(x for x in arc.colors if uses[a, b, x] == uses[b, a, x] == 1)

    # Among parallel arcs, those that the file ties together pair first, then the most alike.
    # A group may name one direction only, so the arcs' own SRLGs are compared as well.
    likenesses: list[Callable[[int], Hashable]] = [
        lambda i: arcs[i].record.twin,
        lambda i: None if links[i] is own[i] else _traits(links[i]),
        lambda i: ties(links[i]) or None,
        lambda i: (_traits(own[i]), _course(own[i])) if own[i].geometry else None,
        lambda i: _traits(own[i]),
        lambda i: frozenset(own[i].colors) or None,
        lambda i: _course(own[i]) or None,
        lambda i: (own[i].cost, own[i].length),
        lambda i: True,
    ]
    forked = []

    def join(first: Link, second: Link) -> Link:
        if _run_apart(first.geometry, second.geometry):
            forked.append(first.id)
        return _joined_link(first, second)

    joined = {link.id: link for link in _paired(links, likenesses, join)}
    if forked:
        log.warn(
            f"the two directions of {count_and_names(forked, 'link', most=3)} differ in geometry; "
            "only the first is kept, so derive will miss the risks along the other"
        )
    pairs = len(links) - len(joined)
    lone = len(joined) - pairs
    done = [f"{count_noun(pairs, 'pair')} of opposite arcs became one link each"] if pairs else []
    done += [f"{count_noun(lone, 'arc')} without a reverse became two-way"] if lone else []
    if done:
        log.note(f"the links are directed: {', and '.join(done)}")
    return joined


def paired_demands(demands: Sequence[Demand], log: FaultLog) -> list[Demand]:
    def joined(first: Demand, second: Demand) -> Demand:
        return replace(first, bandwidth=max(first.bandwidth, second.bandwidth))

    kept = list(_paired(demands, [lambda i: (demands[i].protect, demands[i].disjoint)], joined))
    if pairs := len(demands) - len(kept):
        count = count_noun(pairs, "pair")
        log.note(f"{count} of opposite demands became one demand each, with the larger bandwidth")
    return kept


def _paired(
    arcs: Sequence[Arc],
    likenesses: Sequence[Callable[[int], Hashable]],
    join: Callable[[Arc, Arc], Arc],
) -> Iterator[Arc]:
    """The arcs in their order, each joined with an opposite one that is like it, if there is one.

    A likeness takes the index of an arc, and gives None where it has nothing to say.
    """
    partner: dict[int, int] = {}
    for likeness in likenesses:
        waiting: dict[Hashable, deque[int]] = {}
        for index, arc in enumerate(arcs):
            if index in partner or (mark := likeness(index)) is None:
                continue
            if opposite := waiting.get((arc.target, arc.source, mark)):
                partner[index] = opposite.popleft()
                partner[partner[index]] = index
            else:
                waiting.setdefault((arc.source, arc.target, mark), deque()).append(index)
    for index, arc in enumerate(arcs):
        if index not in partner:
            yield arc
        elif index < partner[index]:
            yield join(arc, arcs[partner[index]])


def _traits(arc: Link) -> Hashable:
    return frozenset(arc.colors), arc.cost, arc.length


def _course(arc: Link) -> tuple[Point, ...]:
    return min(arc.geometry, arc.geometry[::-1])


def _run_apart(first: Sequence[Point], second: Sequence[Point]) -> bool:
    """Whether two lines differ by more than their direction and rounding."""
    if not (first and second):
        return False
    return len(first) != len(second) or all(
        max(map(math.dist, first, way)) > _SAME_POINT for way in (second, second[::-1])
    )


def _joined_link(first: Link, second: Link) -> Link:
    frailer = max(first, second, key=lambda arc: -1 if arc.probability is None else arc.probability)
    return replace(
        first,
        colors=tuple(dict.fromkeys(first.colors + second.colors)),
        cost=_either(max, first.cost, second.cost),
        length=_either(max, first.length, second.length),
        capacity=_either(min, first.capacity, second.capacity),
        probability=frailer.probability,
        mtbf=frailer.mtbf,
        mttr=frailer.mttr,
        geometry=first.geometry or second.geometry[::-1],
        unplaced=first.unplaced or second.unplaced,
        aliases=tuple(dict.fromkeys((*first.aliases, second.id, *second.aliases))),
        attributes=_joined_attributes(first.attributes, second.attributes),
    )


def _either(
    choose: Callable[[float, float], float], first: float | None, second: float | None
) -> float | None:
    return second if first is None else first if second is None else choose(first, second)


def _joined_attributes(first: Mapping[str, Any], second: Mapping[str, Any]) -> dict[str, Any]:
    """Those of both arcs. A value that gives way is kept as a repeated key, for `color_by`."""
    joined = {**first, **second}
    for key, ours in first.items():
        if ours == (theirs := joined[key]):
            joined[key] = ours
            continue
        joined[key], *rest = _joined_values(ours, theirs)
        for value in rest:
            spare = (f"{key} 00{number}" for number in range(2, len(joined) + 2))
            joined[next(name for name in spare if name not in joined)] = value
    return joined


def _joined_values(first: Any, second: Any) -> list[Any]:
    """Two values as one where they can be; of numbers, the greater first, as it may be a cost."""
    if not math.isnan(as_float(first) + as_float(second)):
        return sorted((first, second), key=float, reverse=True)
    if isinstance(first, dict) or isinstance(second, dict):
        return [first, second]
    if isinstance(first, str) and isinstance(second, str):
        return [f"{first}; {second}"]
    ours, theirs = (value if isinstance(value, list) else [value] for value in (first, second))
    return [ours + [item for item in theirs if item not in ours]]

"""Merging two opposite arcs into one two-way link, and two opposite demands into one demand."""

import math
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mcpath.formats.builder.unverified import join_reasons
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record
from mcpath.model.costs import as_float
from mcpath.model.network import Demand, Link, Point
from mcpath.model.text import count_and_names, count_noun

Arc = TypeVar("Arc", Link, Demand)
# Takes the index of an arc. Opposite arcs with equal keys can pair; a key of None never matches.
PairingKey = Callable[[int], Hashable]

_REVERSED_SHARE_FOR_WARNING = 0.5
_ROUNDING_DEGREES = 2e-5  # about 2 m


def find_arcs(
    links: Sequence[Link],
    records: Mapping[str, Record],
    file_directed: bool | None,
    user_directed: bool | None,
    log: FaultLog,
) -> tuple[set[str], bool]:
    """The ids of the one-way links, and whether the file as a whole is read as directed.

    The user's choice comes first, then a link's own record, then the file, and last a guess.
    """
    if user_directed is not None:
        return {link.id for link in links if user_directed}, user_directed
    unmarked = [link for link in links if records[link.id].directed is None]
    directed = _guess_directed(unmarked, log) if file_directed is None else file_directed
    arc_ids = {link.id for link in links if records[link.id].directed}
    if directed:
        arc_ids.update(link.id for link in unmarked)
    return arc_ids, directed


def _guess_directed(links: Sequence[Link], log: FaultLog) -> bool:
    """Whether every link is listed once in each direction."""
    counts = Counter((link.source, link.target) for link in links)
    mirrored = sum(min(count, counts[target, source]) for (source, target), count in counts.items())
    if links and mirrored == len(links):
        log.warn(
            "every link is also listed in reverse, so each such pair is read as one link; "
            "use --undirected if they are separate links, or --directed to confirm"
        )
        return True
    if mirrored:
        report = log.warn if mirrored > _REVERSED_SHARE_FOR_WARNING * len(links) else log.note
        report(
            f"{mirrored:,} of {len(links):,} links are also listed in reverse, and are read as "
            "separate links; use --directed if each pair is one fibre, or --undirected to confirm"
        )
    return False


def pair_arcs(
    arcs: Sequence[Link],
    records: Mapping[str, Record],
    underlays: Mapping[str, Hashable],
    add_srlgs: Callable[[Link], Link],
    log: FaultLog,
) -> tuple[dict[str, Link], dict[str, str]]:
    """The two-way links made from these arcs, and the id of the second arc of each pair.

    Both are keyed by the id of the first arc. `underlays` has equal values for arcs that ride the
    same links, and `add_srlgs` gives an arc the SRLGs that list it as a member.
    """
    full = [add_srlgs(arc) for arc in arcs]
    counts = Counter((arc.source, arc.target, color) for arc in full for color in arc.colors)

    def exclusive_srlgs(arc: Link) -> frozenset[str]:
        """The arc's SRLGs that exactly one arc has in each direction between its ends."""
        a, b = arc.source, arc.target
        return frozenset(c for c in arc.colors if counts[a, b, c] == counts[b, a, c] == 1)

    # Among parallel arcs, those that the file links together pair first, then the most similar.
    # An SRLG may list one direction only, so the arcs are also compared without the added SRLGs.
    keys: list[PairingKey] = [
        lambda i: records[arcs[i].id].pair_key,
        lambda i: underlays[arcs[i].id],
        lambda i: None if full[i] is arcs[i] else _properties(full[i]),
        lambda i: exclusive_srlgs(full[i]) or None,
        lambda i: (_properties(arcs[i]), _shape(arcs[i])) if arcs[i].geometry else None,
        lambda i: _properties(arcs[i]),
        lambda i: frozenset(arcs[i].colors) or None,
        lambda i: _shape(arcs[i]) or None,
        lambda i: (arcs[i].cost, arcs[i].length),
        lambda i: True,
    ]
    links, reverse_ids, diverging = {}, {}, []
    for arc, reverse in _pair(full, keys):
        links[arc.id] = _merge_arcs(arc, reverse) if reverse else arc
        if reverse:
            reverse_ids[arc.id] = reverse.id
        if reverse and _lines_differ(arc.geometry, reverse.geometry):
            diverging.append(arc.id)
    if diverging:
        log.warn(
            f"the two directions of {count_and_names(diverging, 'link', most=3)} differ in "
            "geometry; only the first is kept, so derive will miss the risks along the other"
        )
    changes = []
    if pairs := len(arcs) - len(links):
        changes.append(f"{count_noun(pairs, 'pair')} of opposite arcs became one link each")
    if unpaired := len(links) - pairs:
        changes.append(f"{count_noun(unpaired, 'arc')} without a reverse became two-way")
    if changes:
        log.note(f"the links are directed: {', and '.join(changes)}")
    return links, reverse_ids


def pair_demands(demands: Sequence[Demand], log: FaultLog) -> list[Demand]:
    """Merge opposite demands that ask for the same protection. The larger bandwidth is kept."""
    merged = [
        _merge_demands(demand, reverse) if reverse else demand
        for demand, reverse in _pair(demands, [lambda i: _protection(demands[i])])
    ]
    if pairs := len(demands) - len(merged):
        count = count_noun(pairs, "pair")
        log.note(f"{count} of opposite demands became one demand each, with the larger bandwidth")
    return merged


def _protection(demand: Demand) -> Hashable:
    """What a demand asks for, in a form that is equal for both directions."""
    ends = frozenset(((demand.source, demand.backup_source), (demand.target, demand.backup_target)))
    return demand.protect, demand.disjoint, demand.diverse_group, ends


def _merge_demands(first: Demand, second: Demand) -> Demand:
    bandwidth = max(first.bandwidth, second.bandwidth)
    return replace(first, bandwidth=bandwidth, attributes={**second.attributes, **first.attributes})


def _pair(arcs: Sequence[Arc], keys: Sequence[PairingKey]) -> Iterator[tuple[Arc, Arc | None]]:
    """Yield each pair once, in file order. An arc without a reverse is paired with None.

    The keys are tried in order, each on the arcs that are still unpaired.
    """
    partner: dict[int, int] = {}
    for key_of in keys:
        waiting: dict[Hashable, deque[int]] = {}
        for index, arc in enumerate(arcs):
            if index in partner or (key := key_of(index)) is None:
                continue
            if opposite := waiting.get((arc.target, arc.source, key)):
                partner[index] = opposite.popleft()
                partner[partner[index]] = index
            else:
                waiting.setdefault((arc.source, arc.target, key), deque()).append(index)
    for index, arc in enumerate(arcs):
        if index not in partner:
            yield arc, None
        elif index < partner[index]:
            yield arc, arcs[partner[index]]


def _properties(arc: Link) -> Hashable:
    return frozenset(arc.colors), frozenset(arc.ignored_colors), arc.cost, arc.length


def _shape(arc: Link) -> tuple[Point, ...]:
    """The geometry in a form that is equal for both directions."""
    return min(arc.geometry, arc.geometry[::-1])


def _lines_differ(first: Sequence[Point], second: Sequence[Point]) -> bool:
    """Whether two lines differ by more than their direction and rounding."""
    if not (first and second):
        return False
    return len(first) != len(second) or all(
        max(map(math.dist, first, line)) > _ROUNDING_DEGREES for line in (second, second[::-1])
    )


def _merge_arcs(first: Link, second: Link) -> Link:
    """One link with the risks of both arcs, and the worse value of each number."""
    weaker = max(first, second, key=lambda arc: -1 if arc.probability is None else arc.probability)
    return replace(
        first,
        colors=tuple(dict.fromkeys(first.colors + second.colors)),
        cost=max(_given(first.cost, second.cost), default=None),
        length=max(_given(first.length, second.length), default=None),
        capacity=min(_given(first.capacity, second.capacity), default=None),
        probability=weaker.probability,
        mtbf=weaker.mtbf,
        mttr=weaker.mttr,
        geometry=first.geometry or second.geometry[::-1],
        unplaced=first.unplaced or second.unplaced,
        aliases=tuple(dict.fromkeys((*first.aliases, second.id, *second.aliases))),
        attributes=_merge_attributes(first.attributes, second.attributes),
        unverified=join_reasons(first.unverified, second.unverified),
        inactive=first.inactive or second.inactive,
        ignored_colors=tuple(dict.fromkeys(first.ignored_colors + second.ignored_colors)),
    )


def _given(*numbers: float | None) -> list[float]:
    return [number for number in numbers if number is not None]


def _merge_attributes(first: Mapping[str, Any], second: Mapping[str, Any]) -> dict[str, Any]:
    """The attributes of both arcs.

    If two values cannot be combined, the second gets a numbered key such as `cable 002`,
    where `color_by` still finds it.
    """
    merged = {**first, **second}
    for key, value in first.items():
        if value == merged[key]:
            merged[key] = value  # 1 equals 1.0, and the first arc's form is kept
            continue
        merged[key], *extra_values = _merge_values(value, merged[key])
        for extra in extra_values:
            numbered = (f"{key} 00{number}" for number in range(2, len(merged) + 2))
            merged[next(name for name in numbered if name not in merged)] = extra
    return merged


def _merge_values(first: Any, second: Any) -> list[Any]:
    """One combined value if possible, or both. The larger number is first, as it may be a cost."""
    if not math.isnan(as_float(first) + as_float(second)):
        return sorted((first, second), key=float, reverse=True)
    if isinstance(first, dict) or isinstance(second, dict):
        return [first, second]
    if isinstance(first, str) and isinstance(second, str):
        return [f"{first}; {second}"]
    items, more = (value if isinstance(value, list) else [value] for value in (first, second))
    return [items + [item for item in more if item not in items]]

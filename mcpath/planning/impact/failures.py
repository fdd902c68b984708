"""Which connections are down, and which are degraded, in each failure."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import Any

from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network
from mcpath.model.risks import MINUTES_A_YEAR, Risks
from mcpath.model.text import clean_number
from mcpath.planning.impact.outage import Outage
from mcpath.planning.impact.results import Failure


@dataclass(slots=True)
class _Damage:
    """The connections that one failure affects. `down` includes `down_at_end`."""

    down: list[Connection] = field(default_factory=list)
    degraded: list[Connection] = field(default_factory=list)
    down_at_end: list[Connection] = field(default_factory=list)


def ranked_failures(network: Network, risks: Risks, connections: list[Connection]) -> list[Failure]:
    """The failure of each color, worst first, from a single pass over the paths."""
    damage: dict[str, _Damage] = defaultdict(_Damage)
    colors_of_link = risks.of_link.__getitem__
    for connection in connections:
        # A route does not count its own end nodes as risks, but it is down if one of them fails.
        of_paths = [set[str]().union(*map(colors_of_link, leg.links)) for leg in connection.legs]
        on_every_path = set.intersection(*of_paths)
        for color in on_every_path:
            damage[color].down.append(connection)
        for color in set.union(*of_paths) - on_every_path:
            damage[color].degraded.append(connection)
        at_ends = (risks.color_table.at_ends((leg.source, leg.target)) for leg in connection.legs)
        for color in reduce(and_, at_ends):
            damage[color].down_at_end.append(connection)
    colors = set(network.colors).union(*risks.of_link.values())
    failures = (_failure(risks, [color], [], damage[color]) for color in colors)
    return sorted(failures, key=_worst_first)


def named_failure(outage: Outage, risks: Risks, connections: list[Connection]) -> Failure:
    """The failure of everything in an outage at once."""
    damage = _Damage()
    for connection in connections:
        legs = connection.legs
        paths_up = sum(outage.cut_links.isdisjoint(leg.links) for leg in legs)
        if paths_up == 0:
            damage.down.append(connection)
            if not any(outage.failed_ends.isdisjoint((leg.source, leg.target)) for leg in legs):
                damage.down_at_end.append(connection)
        elif paths_up < len(legs):
            damage.degraded.append(connection)
    return _failure(risks, outage.colors, outage.nodes, damage)


def total_bandwidth(connections: Sequence[Connection]) -> float:
    """The sum of the connections' bandwidths."""
    try:
        return clean_number(math.fsum([connection.bandwidth or 0 for connection in connections]))
    except OverflowError:
        raise InputError(Fault("bandwidth is too large to add up", "use a larger unit")) from None


def _failure(risks: Risks, colors: list[str], nodes: list[str], damage: _Damage) -> Failure:
    known = [chance for chance in map(risks.probability, colors) if chance is not None]
    probability = minutes = None if nodes or len(known) < len(colors) else math.prod(known)
    if probability:
        minutes = clean_number(probability * MINUTES_A_YEAR) if damage.down else 0
    return Failure(
        failed=colors,
        failed_nodes=nodes,
        down=[connection.id for connection in damage.down],
        degraded=[connection.id for connection in damage.degraded],
        down_bandwidth=total_bandwidth(damage.down),
        degraded_bandwidth=total_bandwidth(damage.degraded),
        probability=probability,
        downtime_minutes=minutes,
        down_at_end=[connection.id for connection in damage.down_at_end],
    )


def _worst_first(failure: Failure) -> tuple[Any, ...]:
    down = -len(failure.down), -failure.down_bandwidth, -(failure.downtime_minutes or 0)
    return *down, -len(failure.degraded), -failure.degraded_bandwidth, failure.failed

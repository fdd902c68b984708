"""What each link costs, under a choice of `--weight`."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from mcpath.model.errors import Fault, InputError, Note, Place, did_you_mean
from mcpath.model.geography import length_km
from mcpath.model.names import normalize_name
from mcpath.model.network import Link, Network, per_network
from mcpath.model.text import clean_number, count_and_names, join_names

_LINK_FIELDS = ("cost", "length", "capacity")


@dataclass(frozen=True, slots=True)
class Costs:
    """The cost of every link by id, the attribute it came from, and what was assumed."""

    weight: str
    of_link: Mapping[str, float]
    notes: tuple[Note, ...] = ()

    def total(self, links: Iterable[str]) -> float:
        return clean_number(math.fsum(map(self.of_link.__getitem__, links)))


@per_network
def link_costs(network: Network, weight: str | None) -> Costs:
    """Costs from the attribute `weight`; by default from cost, else length, else hops."""
    if weight is None:
        return _default_costs(network)
    name = normalize_name(weight)
    if name == "hops":
        return Costs("hops", dict.fromkeys(network.links, 1))
    stated = {link.id: _stated(network, link, name) for link in network.links.values()}
    if all(value is None for value in stated.values()):
        raise InputError(_no_such_attribute(network, weight))
    return _filled(name if name in _LINK_FIELDS else weight, stated)


def _default_costs(network: Network) -> Costs:
    links = network.links.values()
    if any(link.cost is not None for link in links):
        return _filled("cost", {link.id: link.cost for link in links})
    lengths = {link.id: length_km(network, link) for link in links}
    missing = [name for name, length in lengths.items() if length is None]
    if not missing:
        return _filled("length", lengths)
    notes = []
    if len(missing) < len(lengths):
        gaps = count_and_names(missing, "link", most=3)
        why = f"there is no length for {gaps}; --weight length would count each as 1 km"
        notes.append(Note(f"cost is counted in hops, because {why}"))
    return Costs("hops", dict.fromkeys(lengths, 1), tuple(notes))


def _stated(network: Network, link: Link, name: str) -> Any:
    if name == "length":
        return length_km(network, link)
    if name in _LINK_FIELDS:
        return getattr(link, name)
    values = (value for key, value in link.attributes.items() if normalize_name(key) == name)
    return next((value for value in values if value != ""), None)


def _filled(weight: str, stated: Mapping[str, Any]) -> Costs:
    """Costs from the stated values, with 1 for a link that has none."""
    costs = {name: 1 if value is None else as_float(value) for name, value in stated.items()}
    fix = "a cost must be a finite number, 0 or more"
    if faults := [
        Fault(f"{weight} is {stated[name]!r}", fix, Place(element=f"link {name!r}"))
        for name, cost in costs.items()
        if not 0 <= cost < math.inf
    ]:
        raise InputError(*faults)
    if sum(costs.values()) > 1e300:
        raise InputError(Fault(f"{weight} is too large to add up", "use a larger unit"))
    missing = [name for name, value in stated.items() if value is None]
    if not missing:
        return Costs(weight, costs)
    gaps = count_and_names(missing, "link", most=3)
    return Costs(weight, costs, (Note(f"no {weight} for {gaps}; counted as 1", warning=True),))


def as_float(value: Any) -> float:
    """A value as a number, or NaN if it is none."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _no_such_attribute(network: Network, weight: str) -> Fault:
    links = network.links.values()
    usable = {name for name in _LINK_FIELDS for x in links if _stated(network, x, name) is not None}
    usable |= {key for x in links for key, value in x.attributes.items() if as_float(value) >= 0}
    known = [*sorted(usable), "hops"]
    fix = did_you_mean(weight, known) or f"`weight` can be {join_names(known, 'or')}"
    return Fault(f"no link has the attribute {weight!r}", fix)

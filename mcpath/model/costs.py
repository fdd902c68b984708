"""The cost of each link, for a given `weight` option."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mcpath.model.errors import Fault, InputError, Note, Place, did_you_mean
from mcpath.model.geography import length_km
from mcpath.model.names import normalize_name
from mcpath.model.network import Link, Network, cache_per_network
from mcpath.model.text import clean_number, count_and_names, join_names

_LINK_FIELDS = ("cost", "length", "capacity")


@dataclass(frozen=True, slots=True)
class Costs:
    """The attribute that the costs come from, the cost of each link by id, and the assumptions."""

    weight: str
    of_link: Mapping[str, float]
    notes: tuple[Note, ...] = ()

    def total(self, links: Iterable[str]) -> float:
        """Add up the costs of these links."""
        return clean_number(math.fsum(map(self.of_link.__getitem__, links)))


@cache_per_network
def link_costs(network: Network, weight: str | None) -> Costs:
    """Take the costs from the attribute `weight`. The default is cost, then length, then hops."""
    if weight is None:
        return _default_costs(network)
    name = normalize_name(weight)
    if name == "hops":
        return Costs("hops", dict.fromkeys(network.links, 1))
    stated = {link.id: _link_value(network, link, name) for link in network.links.values()}
    if all(value is None for value in stated.values()):
        raise InputError(_no_such_attribute(network, weight))
    return _checked_costs(name if name in _LINK_FIELDS else weight, stated)


def _default_costs(network: Network) -> Costs:
    links = network.links.values()
    if any(link.cost is not None for link in links):
        return _checked_costs("cost", {link.id: link.cost for link in links})
    lengths = {link.id: length_km(network, link) for link in links}
    missing = [name for name, length in lengths.items() if length is None]
    notes = _unused_metric_notes(links)
    if not missing:
        return replace(_checked_costs("length", lengths), notes=tuple(notes))
    if len(missing) < len(lengths):
        unmeasured = count_and_names(missing, "link", most=3)
        why = f"there is no length for {unmeasured}; --weight length would count each as 1 km"
        notes.append(Note(f"cost is counted in hops, because {why}", warning=True))
    return Costs("hops", dict.fromkeys(lengths, 1), tuple(notes))


def _unused_metric_notes(links: Iterable[Link]) -> list[Note]:
    """A note for each attribute such as `IGP metric`, which the user may expect to be the cost."""
    keys = sorted({key for link in links for key in link.attributes})
    return [
        Note(f"{key!r} is not used as the cost; to use it, give --weight {key!r}")
        for key in keys
        if key.casefold().endswith("metric")
    ]


def _link_value(network: Network, link: Link, name: str) -> Any:
    """Return the field or attribute of a link that has this normalized name, or None."""
    if name == "length":
        return length_km(network, link)
    if name in _LINK_FIELDS:
        return getattr(link, name)
    values = (value for key, value in link.attributes.items() if normalize_name(key) == name)
    return next((value for value in values if value != ""), None)


def _checked_costs(weight: str, stated: Mapping[str, Any]) -> Costs:
    """Check the stated costs, and use 1 for each link that has none."""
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
    text = f"no {weight} for {count_and_names(missing, 'link', most=3)}; counted as 1"
    return Costs(weight, costs, (Note(text, warning=True),))


def as_float(value: Any) -> float:
    """Convert a number or its text to a float. Anything else becomes NaN."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _no_such_attribute(network: Network, weight: str) -> Fault:
    usable = set[str]()
    for link in network.links.values():
        usable.update(name for name in _LINK_FIELDS if _link_value(network, link, name) is not None)
        usable.update(name for name, value in link.attributes.items() if as_float(value) >= 0)
    known = [*sorted(usable), "hops"]
    fix = did_you_mean(weight, known) or f"`weight` can be {join_names(known, 'or')}"
    return Fault(f"no link has the attribute {weight!r}", fix)

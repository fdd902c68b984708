"""Finding a field or attribute of the links by the name that a user typed."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.geography import length_km
from mcpath.model.names import normalize_name
from mcpath.model.network import Link, Network
from mcpath.model.text import join_names

_FIELDS: dict[str, Callable[[Network, Link], Any]] = {
    "id": lambda _, link: (link.id, *link.aliases),
    "source": lambda _, link: link.source,
    "target": lambda _, link: link.target,
    "srlgs": lambda _, link: link.colors + link.ignored_colors,
    "cost": lambda _, link: link.cost,
    "length": length_km,
    "capacity": lambda _, link: link.capacity,
    "probability": lambda _, link: link.probability,
    "mtbf": lambda _, link: link.mtbf,
    "mttr": lambda _, link: link.mttr,
}
# When opposite arcs are merged, a second value may get a key such as "cable 002".
_SECOND_VALUE = re.compile(r" 00\d+$")
_UNIT = re.compile(r"\s*[(\[][^()\[\]]*[)\]]\s*$")
# "Price", "Price (kEUR)" and "build_price", but not "Price per km".
_PRICE_KEY = re.compile(r"(?<![a-z])(prices?|capex)(?![a-z])(?!.*(/|(?<![a-z])per(?![a-z])))", re.I)


def link_values(network: Network, name: str, option: str) -> dict[str, list[Any]]:
    """Return, by link id, the values of a field or attribute. Links that have none are left out.

    Letter case, spaces, `_` and `-` in the name are ignored. A unit in brackets may be left out,
    and a field can also be named by the header of its column.

    Raises:
        InputError: No link has it. The message names the keyword `option`.
    """
    all_keys = list(
        dict.fromkeys(key for link in network.links.values() for key in link.attributes)
    )
    keys, read_field = matching_keys(name, all_keys), _FIELDS.get(_field_name(network, name))
    if keys and read_field is length_km and _simplified(name) != "length":
        read_field = None  # "Route miles" is in miles as an attribute, but in km as the length
    values_by_link = {}
    for link in network.links.values():
        values = [read_field(network, link)] if read_field else []
        values += [link.attributes.get(key) for key in keys]
        if stated := [value for value in values if value not in (None, "", (), [])]:
            values_by_link[link.id] = stated
    if not values_by_link:
        raise InputError(_no_such_attribute(network, name, option, all_keys))
    return values_by_link


def is_price_key(key: str) -> bool:
    """Whether the attribute with this key is the price of building the whole link."""
    return _PRICE_KEY.search(key) is not None


def _simplified(name: str) -> str:
    return re.sub(r"[ _-]", "", normalize_name(name))


def matching_keys(name: str, keys: list[str]) -> list[str]:
    """The attribute keys that a name stands for. One that is spelled exactly so comes first."""
    wanted = _simplified(name)
    plain = {key: _SECOND_VALUE.sub("", key) for key in keys}
    matching = [key for key in keys if wanted in (_simplified(key), _simplified(plain[key]))]
    if matching:
        return sorted(matching, key=lambda key: (key != name, key != plain[key]))
    with_unit = [key for key in keys if _simplified(_UNIT.sub("", plain[key])) == wanted]
    # Values in different units must not be mixed.
    return sorted(with_unit) if len({plain[key] for key in with_unit}) == 1 else []


def _field_name(network: Network, name: str) -> str:
    wanted = _simplified(name)
    for header, field in network.columns.items():
        if field in _FIELDS and _simplified(header) == wanted:
            return field
    return "srlgs" if wanted == "srlg" else wanted


def _no_such_attribute(network: Network, name: str, option: str, keys: Iterable[str]) -> Fault:
    links = network.links.values()
    known = [
        field
        for field, read in _FIELDS.items()
        if any(read(network, link) not in (None, ()) for link in links)
    ]
    known += [key for key in keys if _simplified(key) != _simplified(name)]
    fix = did_you_mean(name, known) or f"the links have {join_names(known, most=15)}"
    return Fault(f"{keyword(option)}: no link has the attribute {name!r}", fix)

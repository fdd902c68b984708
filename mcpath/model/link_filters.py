"""The `where` option: which links match a condition such as `carrier!=north,south`."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mcpath.model.costs import as_float
from mcpath.model.errors import InputError, Note, did_you_mean
from mcpath.model.link_attributes import link_values
from mcpath.model.names import normalize_name
from mcpath.model.network import Network, cache_per_network
from mcpath.model.text import clean_number
from mcpath.model.validation import invalid_option

_CONDITION = re.compile(r"(?P<attribute>[^=]*?)(?P<operator>!=|==?)(?P<values>.*)")
_LIST_SEPARATOR = re.compile(r"[;,|\n]")
_BOOLEAN_WORDS = {True: ("true", "yes"), False: ("false", "no")}


@dataclass(frozen=True, slots=True)
class LinkFilter:
    """The ids of the links that fail a condition, and warnings about values that match nothing."""

    rejected: frozenset[str]
    notes: tuple[Note, ...]


@cache_per_network
def link_filter(network: Network, condition: str) -> LinkFilter:
    """Apply a condition of the form `ATTRIBUTE=A,B` or `ATTRIBUTE!=A,B` to all links.

    A link with several values passes `=` if one of them is listed, and `!=` if none is.

    Raises:
        InputError: The condition has another form, or no link has the attribute.
    """
    attribute, is_negated, wanted_values = _parse(condition)
    values_by_link = link_values(network, attribute, "where")
    links_by_value: dict[str | float, set[str]] = {}
    for link, values in values_by_link.items():
        for value in _comparable(values):
            links_by_value.setdefault(value, set()).add(link)
    matching, notes = set[str](), []
    for wanted in wanted_values:
        forms = (normalize_name(wanted), as_float(wanted))
        links = {link for form in forms for link in links_by_value.get(form, ())}
        matching |= links
        if not links:
            text = f"--where {condition}: no link has the value {wanted!r}"
            known = (str(clean_number(v)) if isinstance(v, float) else v for v in links_by_value)
            suggestion = did_you_mean(wanted, known)
            notes.append(Note(f"{text}; {suggestion}" if suggestion else text, warning=True))
    rejected = matching if is_negated else network.links.keys() - matching
    return LinkFilter(frozenset(rejected), tuple(notes))


def _parse(condition: str) -> tuple[str, bool, list[str]]:
    """The attribute, whether the operator is `!=`, and the values, which may be quoted."""
    fix = "write ATTRIBUTE=VALUE or ATTRIBUTE!=VALUE, with commas between several values"
    if match := _CONDITION.fullmatch(" ".join(condition.split())):
        attribute = match["attribute"].strip()
        cells = next(csv.reader([match["values"]], skipinitialspace=True), [])
        values = [cell.strip() for cell in cells if cell.strip()]
        if attribute and values and not attribute.endswith(("<", ">", "!")):
            return attribute, match["operator"] == "!=", values
    raise InputError(invalid_option("where", condition, fix))


def _comparable(value: Any) -> Iterator[str | float]:
    """Each number and each normalized text in a value, which may be a list or a list in text."""
    if isinstance(value, list | tuple | frozenset):
        for item in value:
            yield from _comparable(item)
    elif isinstance(value, bool):
        yield from _BOOLEAN_WORDS[value]
    elif isinstance(value, float):
        yield value
    elif isinstance(value, int):
        yield str(value)
        if abs(value) < 2**53:  # larger numbers, such as long ids, are not exact as floats
            yield float(value)
    elif value is not None:
        yield normalize_name(str(value))
        yield from map(normalize_name, _LIST_SEPARATOR.split(str(value)))

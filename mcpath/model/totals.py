"""The `show` option: the sum of a link attribute, such as latency, along a path."""

import math
from collections.abc import Iterable, Mapping, Sequence

from mcpath.model.costs import as_float
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.link_attributes import link_values
from mcpath.model.network import Network, cache_per_network
from mcpath.model.text import clean_number, count_and_names

_MAX_TOTAL = 1e300


class Totals:
    """Adds up the attributes in `show`. Raises InputError if one is a number on no link."""

    def __init__(self, network: Network, attributes: Iterable[str]) -> None:
        self._numbers = {name: _link_numbers(network, name) for name in attributes}

    def along(self, links: Sequence[str]) -> dict[str, float | None]:
        """Return the sum of each attribute over these links, or None where a link lacks it."""
        totals: dict[str, float | None] = {}
        for name, numbers in self._numbers.items():
            totals[name] = None
            if links and all(link in numbers for link in links):
                totals[name] = clean_number(math.fsum(numbers[link] for link in links))
        return totals

    def notes(self, links: Sequence[str]) -> list[Note]:
        """Say which of these links keep a total from being known."""
        notes = []
        for name, numbers in self._numbers.items():
            if missing := sorted(set(links) - numbers.keys()):
                lacking = count_and_names(missing, "link", most=3)
                notes.append(Note(f"the total of {name} is unknown: no number for {lacking}"))
        return notes


@cache_per_network
def _link_numbers(network: Network, attribute: str) -> Mapping[str, float]:
    """By link id, the value of an attribute, for the links where it is a finite number."""
    values = {link: stated[0] for link, stated in link_values(network, attribute, "show").items()}
    numbers = {link: as_float(value) for link, value in values.items()}
    numbers = {link: number for link, number in numbers.items() if math.isfinite(number)}
    if not numbers:
        link, value = next(iter(values.items()))
        cause = f"`show`: {attribute!r} is not a number on any link (link {link!r} has {value!r})"
        raise InputError(Fault(cause, "only plain numbers can be added up"))
    if sum(map(abs, numbers.values())) > _MAX_TOTAL:
        raise InputError(
            Fault(f"`show`: {attribute!r} is too large to add up", "use a larger unit")
        )
    return numbers

"""Dividing the price of a line among the links that it is split into."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise

from mcpath.formats.fields.fault_log import BadValueError
from mcpath.formats.fields.numbers import AMOUNT, split_currency
from mcpath.formats.files import Source
from mcpath.formats.gis.features import Feature, Line
from mcpath.model.geography import line_km
from mcpath.model.link_attributes import is_price_key, matching_keys

_DIGITS = 6  # of the whole price


def prices_of_parts(
    feature: Feature, parts: Sequence[Line], source: Source
) -> Iterator[dict[str, float]]:
    """For each part of a feature in turn, its share of each property that is a price."""
    keys = list(feature.properties)
    chosen = matching_keys(source.price_header, keys) if source.price_header else []
    shares = {}
    for key in (key for key in keys if len(parts) > 1 and (key in chosen or is_price_key(key))):
        with suppress(BadValueError):  # it stays as it is, and `invest` reports it
            price = AMOUNT.read(split_currency(feature.properties[key])[0])
            shares[key] = _divide(price, [line_km(part) for part in parts])
            source.note(f"the {key!r} of each line that is split is divided by length")
    return ({key: shares[key][number] for key in shares} for number in range(len(parts)))


def _divide(price: float, lengths: Sequence[float]) -> list[float]:
    """Rounded shares that add up to the price, so that a budget for the line buys all its parts.

    >>> _divide(100, [1, 1, 1])
    [33.333, 33.334, 33.333]
    """
    decimals = _DIGITS - 1 - math.floor(math.log10(price or 1))
    *ends, total = accumulate(lengths)
    sums = [0, *(min(price, round(price * end / (total or 1), decimals)) for end in ends), price]
    return [round(after - before, decimals + _DIGITS) for before, after in pairwise(sums)]

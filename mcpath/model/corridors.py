"""What is known about the length of a derived corridor."""

import re

from mcpath.model.network import Color

# Release 1 stored no length, but it wrote the minimum length into the description.
_MINIMUM_LENGTH = re.compile(
    r"Modelled: links that run within \S+ m of each other for at least (\d+(?:\.\d+)?) km"
)


def is_long_corridor(color: Color, km: float) -> bool:
    """Whether an SRLG is known to be a corridor that is longer than `km`.

    >>> rule = "Modelled: links that run within 50 m of each other for at least 1 km, near A"
    >>> is_long_corridor(Color("old", description=rule), 0.5)
    True
    >>> is_long_corridor(Color("new", length=0.4), 0.5), is_long_corridor(Color("duct"), 0.5)
    (False, False)
    """
    if color.length is not None:
        return color.length > km
    match = _MINIMUM_LENGTH.match(color.description)
    return match is not None and float(match[1]) >= km

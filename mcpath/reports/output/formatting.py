"""Names and numbers formatted for display."""

import math
import re

from mcpath.model.network import Network
from mcpath.model.risks import MINUTES_A_YEAR
from mcpath.model.text import count_noun

# Control characters, line separators, text direction marks and unpaired surrogates.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""The text with control characters escaped, so that a terminal does not act on them.

    >>> print(printable("Köln\x1b[2J\n"))
    Köln\x1b[2J\n
    """
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def with_spaces(code: str) -> str:
    """A status or verdict as words: "not_found" becomes "not found"."""
    return code.replace("_", " ")


def risk_counts(network: Network) -> dict[str, int]:
    """The number of SRLGs, and of any risks that come from lower layers or from attributes."""
    srlgs = sum(color.is_srlg for color in network.colors.values())
    others = len(network.colors) - srlgs
    return {"SRLG": srlgs, "other risk": others} if others else {"SRLG": srlgs}


def cost_header(weight: str) -> str:
    """The heading for a column of costs."""
    return {"cost": "Cost", "length": "km", "hops": "Hops"}.get(weight, weight)


def format_number(value: float) -> str:
    """A quantity to two decimals, or to three digits if it is small.

    >>> format_number(34), format_number(1234.5678), format_number(0.00029998)
    ('34', '1,234.57', '0.0003')
    """
    if abs(value) < 1 or abs(value) >= 1e15:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def format_cost(cost: float, weight: str) -> str:
    """A cost with its unit, or with the name of the attribute that it is a sum of.

    >>> format_cost(12.5, "length"), format_cost(1, "hops"), format_cost(3, "latency")
    ('12.5 km', '1 hop', '3 latency')
    """
    if weight == "hops":
        return count_noun(round(cost), "hop")
    unit = {"cost": "", "length": " km"}.get(weight, f" {weight}")
    return format_number(cost) + unit


def format_percent(share: float) -> str:
    """A share as a percentage.

    >>> format_percent(0.1234), format_percent(0.004)
    ('12 %', '0.4 %')
    """
    return f"{100 * share:,.0f} %" if abs(share) >= 0.1 else f"{100 * share:.2g} %"


def format_availability(unavailability: float) -> str:
    """The availability with two digits after its leading nines. It is never rounded up to 100.

    >>> format_availability(0.00012), format_availability(3e-9), format_availability(0)
    ('99.988 %', '99.9999997 %', '100 %')
    """
    if unavailability == 0:
        return "100 %"
    if unavailability < 1e-13:
        return "over 99.99999999999 %"
    decimals = max(1, -math.floor(math.log10(unavailability)) - 1)
    return f"{100 * (1 - unavailability):.{decimals}f}".rstrip("0").rstrip(".") + " %"


def format_downtime(unavailability: float) -> str:
    """The expected downtime per year, in a suitable unit.

    >>> format_downtime(1e-5), format_downtime(0.001), format_downtime(0.1), format_downtime(1e-7)
    ('5.3 min', '8.8 h', '37 days', '3.2 s')
    """
    minutes = unavailability * MINUTES_A_YEAR
    if minutes >= 72 * 60:
        return count_noun(round(minutes / (24 * 60)), "day")
    if 0 < minutes * 60 < 0.1:
        return "under 0.1 s"
    if minutes >= 90:
        return f"{minutes / 60:.2g} h"
    return f"{minutes:.2g} min" if minutes >= 1 else f"{minutes * 60:.2g} s"

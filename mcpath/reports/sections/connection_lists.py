"""What the lists of connections in `audit` and `batch` have in common."""

import re
from collections.abc import Iterable

from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX
from mcpath.model.route import Route


def shared_risks(route: Route) -> list[str]:
    """The shared risks, without those that only repeat a shared link or a shared node."""
    repeated = {
        *(LINK_COLOR_PREFIX + link for link in route.shared_links),
        *(NODE_COLOR_PREFIX + node for node in route.shared_nodes),
    }
    colors = [*route.shared_colors, *route.shared_ignored_colors]
    return [color for color in colors if color not in repeated]


def reason_without_ends(route: Route, reason: str) -> str:
    """The reason without the names of the route's ends, so that routes can be grouped by it."""
    ends = re.escape(f"{route.source} and {route.target}")
    return re.sub(rf"\b(between|joins) {ends}(?!\w)", r"\1 the two ends", reason)


def breakable(names: Iterable[str], longest: int = 24) -> list[str]:
    """The words of a cell. A long name may break at its spaces, so that the table fits the page."""
    return [word for name in names for word in (name.split(" ") if len(name) > longest else [name])]

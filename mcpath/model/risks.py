"""Which colors a path is exposed to, and how likely they are to be down."""

import math
from collections.abc import Iterable, Sequence

from mcpath.model.errors import Note
from mcpath.model.network import LINK_COLOR_PREFIX, Link, Network, cache_per_network
from mcpath.model.options import LinkRisk
from mcpath.model.text import count_and_names

HOURS_A_YEAR = 365.25 * 24
MINUTES_A_YEAR = 60 * HOURS_A_YEAR


class Risks:
    """A network's colors for given `link_risk` and `default_probability` options.

    Attributes:
        of_link: By link id, the colors of the link and of its two end nodes.
        events_of_link: The same, plus the link's own failure if it has a stated probability. That
            failure is part of every probability, but is not counted as a color.
    """

    def __init__(self, network: Network, link_risk: LinkRisk, default: float | None) -> None:
        self._network = network
        self._default = default
        self.of_link: dict[str, frozenset[str]] = {}
        self.events_of_link: dict[str, frozenset[str]] = {}
        for link in network.links.values():
            node_colors = network.nodes[link.source].colors + network.nodes[link.target].colors
            colors = events = frozenset(link.colors + node_colors)
            if link_risk == "all" or (link_risk == "uncolored" and not link.colors):
                colors = events = colors | {link.own_color}
            elif link_risk != "none" and link.probability is not None:
                events = colors | {link.own_color}
            self.of_link[link.id], self.events_of_link[link.id] = colors, events

    def colors(self, links: Iterable[str]) -> set[str]:
        """Return the colors of the path over these links."""
        return set[str]().union(*map(self.of_link.__getitem__, links))

    def events(self, links: Iterable[str]) -> set[str]:
        """Return the failures that count in the probability of the path over these links."""
        return set[str]().union(*map(self.events_of_link.__getitem__, links))

    def probability(self, color: str) -> float | None:
        """Return the share of time that a color is down, if it is known."""
        stated = (self._network.colors.get(color) or self._link_of(color)).probability
        return self._default if stated is None else stated

    def chance_down(self, colors: Iterable[str]) -> float | None:
        """Return the probability that at least one color is down, or None if one is unknown."""
        logs = []
        for color in colors:
            if (probability := self.probability(color)) is None:
                return None
            logs.append(math.log1p(-probability))
        return abs(math.expm1(math.fsum(logs)))

    def unavailability(self, paths: Sequence[Iterable[str]]) -> float | None:
        """Return the probability that one path, or both paths of a pair, are down.

        Each path is given as its link ids.
        """
        first, last = self.events(paths[0]), self.events(paths[-1])
        shared = self.chance_down(first & last)
        first_only, last_only = self.chance_down(first - last), self.chance_down(last - first)
        if shared is None or first_only is None or last_only is None:
            return None
        return shared + (1 - shared) * first_only * last_only

    def _link_of(self, color: str) -> Link:
        return self._network.links[color.removeprefix(LINK_COLOR_PREFIX)]


@cache_per_network
def link_risks(network: Network, link_risk: LinkRisk, default_probability: float | None) -> Risks:
    """Return the `Risks` of a network, which are computed only once."""
    return Risks(network, link_risk, default_probability)


def unplaced_notes(links: Iterable[str]) -> list[Note]:
    """Warn that a result depends on these links without coordinates, if there are any."""
    if not (names := sorted(set(links))):
        return []
    text = f"the risks of {count_and_names(names, 'link')} are unknown: no coordinates"
    return [Note(text, warning=True)]

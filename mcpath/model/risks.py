"""Which colors a path is exposed to, and how likely they are to be down."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from mcpath.model.network import (
    LINK_COLOR_PREFIX,
    NODE_COLOR_PREFIX,
    SPAN_COLOR_PREFIX,
    Network,
    cache_per_network,
    link_color,
)
from mcpath.model.options import LinkRisk, Options
from mcpath.model.route import Route

HOURS_A_YEAR = 365.25 * 24
MINUTES_A_YEAR = 60 * HOURS_A_YEAR


@dataclass(frozen=True, slots=True)
class ColorTable:
    """Which links have which colors.

    Attributes:
        of_link: By link id, the colors of the link and of its two end nodes.
        of_end: By node id, its `node:` colors, which a path that ends there does not count. Nodes
            that have none are left out.
    """

    network: Network
    of_link: Mapping[str, frozenset[str]]
    of_end: Mapping[str, frozenset[str]]

    def along(self, links: Iterable[str]) -> set[str]:
        """Return the colors of one whole path, without the `node:` colors of its own ends."""
        if not self.of_end:
            return set().union(*map(self.of_link.__getitem__, links))
        colors, ends = set[str](), set[str]()
        for link in map(self.network.links.__getitem__, links):
            colors |= self.of_link[link.id]
            ends ^= {link.source, link.target}  # each inner node is met twice, and cancels out
        return colors - self.at_ends(ends)

    def at_ends(self, nodes: Iterable[str]) -> set[str]:
        """Return the `node:` colors of these nodes."""
        return set().union(*(self.of_end.get(node, ()) for node in nodes))


class Risks:
    """A network's colors for given `link_risk`, `node_risk` and `default_probability` options.

    Attributes:
        of_node: By node id, the colors that take the node down.
        of_link: By link id, the colors of the link and of its two end nodes.
        events_of_link: The same, plus the link's own failure if it has a stated probability. That
            failure is part of every probability, but is not counted as a color.
        color_table: `of_link`, with the rule for the ends of a path.
        event_table: `events_of_link`, with the same rule.
        links_without_srlgs: The links that have no SRLG on record.
    """

    def __init__(
        self, network: Network, link_risk: LinkRisk, default: float | None, node_risk: bool = False
    ) -> None:
        self._network = network
        self._default = default
        self._log_chance_up: dict[str, float] = {}  # filled as colors are asked for
        self.of_node: dict[str, tuple[str, ...]] = {}
        for node in network.nodes.values():
            # If any link lists `node:<id>`, the node has that risk even without `node_risk`.
            has_own_color = node_risk or node.own_color in network.colors
            self.of_node[node.id] = (*node.colors, node.own_color) if has_own_color else node.colors
        self.of_link: dict[str, frozenset[str]] = {}
        self.events_of_link: dict[str, frozenset[str]] = {}
        self.links_without_srlgs = set[str]()
        self._index_links(link_risk)
        of_end = _node_colors(self.of_node)
        self.color_table = ColorTable(network, self.of_link, of_end)
        self.event_table = ColorTable(network, self.events_of_link, of_end)

    def _index_links(self, link_risk: LinkRisk) -> None:
        network = self._network
        not_srlgs = {color.id for color in network.colors.values() if not color.is_srlg}
        spans = {color for color in not_srlgs if color.startswith(SPAN_COLOR_PREFIX)}
        for link in network.links.values():
            node_colors = self.of_node[link.source] + self.of_node[link.target]
            colors = events = frozenset(link.colors + node_colors)
            is_uncolored = False
            if not_srlgs.issuperset(link.colors):
                self.links_without_srlgs.add(link.id)
                is_uncolored = spans.isdisjoint(link.colors)
            if link_risk == "all" or (link_risk == "uncolored" and is_uncolored):
                colors = events = colors | {link_color(network, link.id)}
            elif link_risk != "none" and link.probability is not None:
                events = colors | {link_color(network, link.id)}
            self.of_link[link.id], self.events_of_link[link.id] = colors, events

    @cached_property
    def ignored_table(self) -> ColorTable | None:
        """The colors that `color_by` set aside, or None if there are none."""
        network = self._network
        of_node = {node.id: node.ignored_colors for node in network.nodes.values()}
        if not any(of_node.values()) and not any(
            link.ignored_colors for link in network.links.values()
        ):
            return None
        of_link = {
            link.id: frozenset(link.ignored_colors + of_node[link.source] + of_node[link.target])
            for link in network.links.values()
        }
        return ColorTable(network, of_link, _node_colors(of_node))

    def colors(self, links: Iterable[str]) -> set[str]:
        """Return the colors of one whole path, without the `node:` colors of its own ends."""
        return self.color_table.along(links)

    def events(self, links: Iterable[str]) -> set[str]:
        """Return the failures that count in the probability of one whole path."""
        return self.event_table.along(links)

    def probability(self, color: str) -> float | None:
        """Return the share of time that a color is down, if it is known."""
        network, stated = self._network, None
        if color in network.colors:
            stated = network.colors[color].probability
        elif color.startswith(LINK_COLOR_PREFIX):
            stated = network.links[color.removeprefix(LINK_COLOR_PREFIX)].probability
        if color.startswith(NODE_COLOR_PREFIX):
            # A node and the lower node of the same name are one risk, so the worse value holds.
            node = network.nodes.get(color.removeprefix(NODE_COLOR_PREFIX))
            if node and node.probability is not None:
                stated = max(node.probability, stated or 0)
        return self._default if stated is None else stated

    def chance_down(self, colors: Iterable[str]) -> float | None:
        """Return the probability that at least one color is down, or None if one is unknown."""
        logs = []
        for color in colors:
            if color not in self._log_chance_up:
                if (probability := self.probability(color)) is None:
                    return None
                self._log_chance_up[color] = math.log1p(-probability)
            logs.append(self._log_chance_up[color])
        return abs(math.expm1(math.fsum(logs)))

    def unavailability(self, paths: Sequence[Iterable[str]]) -> float | None:
        """Return the exact probability that all the paths are down at once, if it is known.

        Each path is given as its link ids.
        """
        events = list(map(self.event_table.along, paths))
        if len(events) == 1:
            return self.chance_down(events[0])
        if len(events) == 2:
            return self._chance_both_down(*events)
        return self._chance_all_down(events)

    def _chance_both_down(self, first: Set[str], second: Set[str]) -> float | None:
        """The closed form of `_chance_all_down` for a pair, which is several times faster."""
        shared = self.chance_down(first & second)
        first_only, second_only = self.chance_down(first - second), self.chance_down(second - first)
        if shared is None or first_only is None or second_only is None:
            return None
        return shared + (1 - shared) * first_only * second_only

    def _chance_all_down(self, paths: Sequence[Set[str]]) -> float | None:
        """Follow the probability of each set of failed paths, one group of events at a time."""
        chance_of_group = {}
        for paths_hit, events in _group_by_paths_hit(paths).items():
            if (chance := self.chance_down(events)) is None:
                return None
            chance_of_group[paths_hit] = chance
        all_paths = (1 << len(paths)) - 1
        all_down = 0.0
        chance_of_state = {0: 1.0}  # for each mask of the paths that are down, except `all_paths`
        for paths_hit, chance in chance_of_group.items():
            next_states: dict[int, float] = defaultdict(float)
            for paths_down, before in chance_of_state.items():
                next_states[paths_down] += before * (1 - chance)
                next_states[paths_down | paths_hit] += before * chance
            all_down += next_states.pop(all_paths, 0)
            chance_of_state = next_states
        return all_down


def _node_colors(of_node: Mapping[str, Iterable[str]]) -> dict[str, frozenset[str]]:
    """Keep only the `node:` colors, and only the nodes that have one."""
    kept = {
        node: frozenset(color for color in colors if color.startswith(NODE_COLOR_PREFIX))
        for node, colors in of_node.items()
        if colors
    }
    return {node: colors for node, colors in kept.items() if colors}


def _group_by_paths_hit(events_of_path: Sequence[Set[str]]) -> dict[int, Set[str]]:
    """Group the events by the paths that they take down, given as a bit mask."""
    groups: dict[int, Set[str]] = {0: set().union(*events_of_path)}
    for position, events in enumerate(events_of_path):
        split_groups = {}
        for mask, group in groups.items():
            if on_path := group & events:
                split_groups[mask | 1 << position] = on_path
            if off_path := group - events:
                split_groups[mask] = off_path
        groups = split_groups
    return groups


@cache_per_network
def link_risks(
    network: Network,
    link_risk: LinkRisk,
    default_probability: float | None,
    node_risk: bool = False,
) -> Risks:
    """Return the `Risks` of a network, which are computed only once."""
    return Risks(network, link_risk, default_probability, node_risk)


def risks_for(network: Network, options: Options) -> Risks:
    """Return the risks that count under these options."""
    options = options.with_implied_risks()
    return link_risks(network, options.link_risk, options.default_probability, options.node_risk)


def route_risks(network: Network, route: Route) -> Risks:
    """Return the risks that a route was found with, from the options that it repeats."""
    options = route.options
    return link_risks(
        network,
        options.get("link_risk", "uncolored"),
        options.get("default_probability"),
        options.get("node_risk", False),
    )

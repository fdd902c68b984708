"""Translates a network and routing options into the numbered graph that solvers use."""

import math
from collections.abc import Callable, Set
from dataclasses import replace
from heapq import nlargest

from mcpath.model.costs import link_costs
from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import Fault, InputError
from mcpath.model.link_filters import link_filter
from mcpath.model.network import Network, cache_per_network
from mcpath.model.options import LinkRisk, Options, resolve_names
from mcpath.model.risks import Risks, link_risks, risks_for
from mcpath.model.text import count_noun, join_names
from mcpath.solvers.graph.indexed_graph import Graph, index_network


def graph_for(network: Network, options: Options, only: Set[str] | None = None) -> Graph:
    """The graph of the whole network. If `only` is given, all other colors are left out."""
    by_probability = options.minimize == "probability"
    build = _cached_graph if only is None else _build_graph
    return build(
        network,
        options.weight,
        options.link_risk,
        options.node_risk,
        by_probability,
        options.default_probability if by_probability else None,
        options.disjoint in ("max", "none"),
        only,
    )


def with_ids_to_avoid(network: Network, options: Options) -> Options:
    """Replace each name to avoid with its id. Raise InputError for all unknown names at once."""
    faults: list[Fault] = []

    def ids(option: str, resolve: Callable[[str], str]) -> tuple[str, ...]:
        return tuple(resolve_names(option, getattr(options, option), resolve, faults))

    resolved = replace(
        options,
        avoid_node=ids("avoid_node", lambda name: network.node(name).id),
        avoid_link=ids("avoid_link", lambda name: network.link(name).id),
        avoid_color=ids("avoid_color", network.color_id),
    )
    if faults:
        raise InputError(*faults)
    return resolved


def avoided_links(network: Network, options: Options) -> dict[str, frozenset[int]]:
    """The links that each option removes, keyed by its flag, such as `--avoid-node A`."""
    links = network.links.values()
    avoided: dict[str, Set[str]] = {}
    for name in options.avoid_node:
        at_node = {link.id for link in links if name in (link.source, link.target)}
        avoided[f"--avoid-node {name}"] = at_node
    for name in options.avoid_link:
        avoided[f"--avoid-link {name}"] = {name}
    for name in options.avoid_color:
        colors = link_risks(network, "all", None, node_risk=True).of_link
        avoided[f"--avoid-color {name}"] = {link for link in colors if name in colors[link]}
    for condition in options.where:
        avoided[f"--where {condition}"] = link_filter(network, condition).rejected
    if options.avoid_unverified:
        avoided["--avoid-unverified"] = unverified_links(network)
    if options.avoid_inactive:
        avoided["--avoid-inactive"] = inactive_links(network)
    return {
        flag: frozenset(number for number, link in enumerate(network.links) if link in ids)
        for flag, ids in avoided.items()
        if ids
    }


class EndWeights:
    """The part of each route's weight that comes from the `node:` colors of its own ends.

    One graph serves all requests, so it has these colors on every link of a node. They add the
    same weight to every route between two nodes, and they need no probability.
    """

    def __init__(self, network: Network, options: Options) -> None:
        risks = risks_for(network, options)
        self._graph, self._of_end = graph_for(network, options), risks.color_table.of_end
        self._counts_overlap = options.protect == "overlap"
        self._without_probability = set[str]()
        if options.minimize == "probability":
            colors = risks.color_table.at_ends(self._of_end)
            self._without_probability = {c for c in colors if risks.probability(c) is None}

    def between(self, source: int, target: int) -> int:
        """The weight for two nodes. Raises InputError if another node lacks a probability."""
        if not self._of_end:
            return 0
        graph, no_colors = self._graph, frozenset[str]()
        at_source = self._of_end.get(graph.node_ids[source], no_colors)
        at_target = self._of_end.get(graph.node_ids[target], no_colors)
        # If both ends are on one lower node, a pair does share its color.
        colors = at_source ^ at_target if self._counts_overlap else at_source | at_target
        if missing := self._without_probability - colors:
            raise InputError(_missing_probabilities(missing))
        numbers = graph.color_number
        return sum(graph.weight[numbers[color]] for color in colors if color in numbers)


def _build_graph(
    network: Network,
    weight: str | None,
    link_risk: LinkRisk,
    node_risk: bool,
    by_probability: bool,
    default_probability: float | None,
    links_can_be_shared: bool,
    only: Set[str] | None,
) -> Graph:
    risks = link_risks(network, link_risk, default_probability, node_risk)
    colors_of_link = risks.events_of_link if by_probability else risks.of_link
    colors = set[str]().union(*colors_of_link.values()) if only is None else only
    weights = _log_weights(risks, colors) if by_probability else dict.fromkeys(colors, 1.0)
    costs = link_costs(network, weight).of_link
    return index_network(
        network, costs, colors_of_link, weights, links_can_be_shared=links_can_be_shared
    )


_cached_graph = cache_per_network(_build_graph)


def _log_weights(risks: Risks, colors: Set[str]) -> dict[str, float]:
    """The weight -ln(1 - p) of each color, which turns a product of availabilities into a sum."""
    known = {color: p for color in colors if (p := risks.probability(color)) is not None}
    missing = colors - known.keys()
    # If two end nodes may account for all that is missing, `EndWeights` checks each request.
    of_end = risks.color_table.of_end
    most_at_two_ends = sum(nlargest(2, (len(missing & at_end) for at_end in of_end.values())))
    if len(missing) > most_at_two_ends or missing - risks.color_table.at_ends(of_end):
        raise InputError(_missing_probabilities(missing))
    return {color: -math.log1p(-probability) for color, probability in known.items()}


def _missing_probabilities(colors: Set[str]) -> Fault:
    names = join_names([repr(color) for color in sorted(colors)], most=5)
    cause = f"`minimize='probability'` needs a probability for {count_noun(len(colors), 'risk')}"
    fix = "add the probabilities to the file, or set `default_probability`"
    return Fault(f"{cause} ({names})", fix)

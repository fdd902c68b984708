"""Translates a network and routing options into the numbered graph that solvers use."""

import math
from collections.abc import Callable, Set
from dataclasses import replace
from itertools import compress, count

from mcpath.model.costs import link_costs
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network, cache_per_network
from mcpath.model.options import LinkRisk, Options, resolve_names
from mcpath.model.risks import Risks, link_risks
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
    """The links that each avoid option removes, keyed by its flag, such as `--avoid-node A`."""
    links = network.links.values()
    avoided = {}  # flag -> whether it removes each link
    for name in options.avoid_node:
        avoided[f"--avoid-node {name}"] = [name in (link.source, link.target) for link in links]
    for name in options.avoid_link:
        avoided[f"--avoid-link {name}"] = [name == link.id for link in links]
    for name in options.avoid_color:
        colors = link_risks(network, "all", None).of_link
        avoided[f"--avoid-color {name}"] = [name in colors[link.id] for link in links]
    return {flag: frozenset(compress(count(), removes)) for flag, removes in avoided.items()}


def _build_graph(
    network: Network,
    weight: str | None,
    link_risk: LinkRisk,
    by_probability: bool,
    default_probability: float | None,
    links_can_be_shared: bool,
    only: Set[str] | None,
) -> Graph:
    risks = link_risks(network, link_risk, default_probability)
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
    if missing := sorted(colors - known.keys()):
        names = join_names([repr(color) for color in missing], most=5)
        risks_missing = count_noun(len(missing), "risk")
        cause = f"`minimize='probability'` needs a probability for {risks_missing}"
        fix = "add the probabilities to the file, or set `default_probability`"
        raise InputError(Fault(f"{cause} ({names})", fix))
    return {color: -math.log1p(-probability) for color, probability in known.items()}

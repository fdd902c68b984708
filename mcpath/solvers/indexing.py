"""Translates a network and routing options into the numbered graph that solvers use."""

import math
from collections.abc import Callable, Iterable, Set
from dataclasses import replace
from heapq import nlargest

from mcpath.model.costs import link_costs
from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import Fault, InputError
from mcpath.model.link_filters import link_filter
from mcpath.model.names import is_known
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network, cache_per_network
from mcpath.model.options import LinkRisk, Minimize, Options, resolve_names
from mcpath.model.risks import Risks, link_risks
from mcpath.model.text import count_noun, join_names
from mcpath.solvers.graph.indexed_graph import Graph, index_network


def graph_for(network: Network, options: Options, only: Set[str] | None = None) -> Graph:
    """The graph of the whole network. If `only` is given, all other colors are left out."""
    by_probability = options.minimize != "count"
    build = _cached_graph if only is None else _build_graph
    return build(
        network,
        options.weight,
        options.link_risk,
        options.node_risk,
        options.minimize,
        options.default_probability if by_probability else None,
        options.disjoint in ("max", "none"),
        only,
    )


def with_ids(network: Network, options: Options) -> Options:
    """Replace each name with its id. Raise InputError for all unknown names at once."""
    faults: list[Fault] = []

    def ids(option: str, resolve: Callable[[str], str]) -> tuple[str, ...]:
        return tuple(resolve_names(option, getattr(options, option), resolve, faults))

    def node_id(name: str) -> str:
        return network.node(name).id

    def nodes_in_order(option: str, names: Iterable[str | None]) -> list[str]:
        given = (name for name in names if name is not None)
        return [node for name in given for node in resolve_names(option, [name], node_id, faults)]

    options = _with_lower_layer_as_colors(network, options)
    via = nodes_in_order("via", options.via)
    for node in sorted({node for node in via if via.count(node) > 1}):
        faults.append(Fault(f"`via` names {node!r} twice", "a path visits each node only once"))
    backup_source = nodes_in_order("backup_source", [options.backup_source])
    backup_target = nodes_in_order("backup_target", [options.backup_target])
    resolved = replace(
        options,
        avoid_node=ids("avoid_node", node_id),
        avoid_link=ids("avoid_link", lambda name: network.link(name).id),
        avoid_color=ids("avoid_color", network.color_id),
        via=tuple(via),
        backup_source=backup_source[0] if backup_source else None,
        backup_target=backup_target[0] if backup_target else None,
    )
    if faults:
        raise InputError(*faults)
    return resolved


def _with_lower_layer_as_colors(network: Network, options: Options) -> Options:
    """To avoid a node or a link of the layer below is to avoid its risk."""

    def lower_names(names: Iterable[str], find: Callable[[str], object], prefix: str) -> list[str]:
        unknown = (name for name in names if not is_known(find, name))
        return [name for name in unknown if is_known(network.color_id, prefix + name)]

    nodes = lower_names(options.avoid_node, network.node, NODE_COLOR_PREFIX)
    links = lower_names(options.avoid_link, network.link, SPAN_COLOR_PREFIX)
    if not nodes and not links:
        return options
    colors = [NODE_COLOR_PREFIX + name for name in nodes] + [
        SPAN_COLOR_PREFIX + name for name in links
    ]
    return replace(
        options,
        avoid_node=tuple(name for name in options.avoid_node if name not in nodes),
        avoid_link=tuple(name for name in options.avoid_link if name not in links),
        avoid_color=(*options.avoid_color, *colors),
    )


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


def check_probabilities(missing: Set[str], minimize: Minimize) -> None:
    """Raise InputError for the colors that need a probability and have none, if there are any."""
    if not missing:
        return
    names = join_names([repr(color) for color in sorted(missing)], most=5)
    cause = f"`minimize={minimize!r}` needs a probability for {count_noun(len(missing), 'risk')}"
    fix = (
        "add the probabilities to the file or to a table for `srlgs`, or set `default_probability` "
        "(with 0 they never fail, so paths are free to share them). `cut_rate` with `mttr` "
        "covers links, but not SRLGs or nodes"
    )
    raise InputError(Fault(f"{cause} ({names})", fix))


def _build_graph(
    network: Network,
    weight: str | None,
    link_risk: LinkRisk,
    node_risk: bool,
    minimize: Minimize,
    default_probability: float | None,
    links_can_be_shared: bool,
    only: Set[str] | None,
) -> Graph:
    by_probability = minimize != "count"
    risks = link_risks(network, link_risk, default_probability, node_risk)
    colors_of_link = risks.events_of_link if by_probability else risks.of_link
    colors = set[str]().union(*colors_of_link.values()) if only is None else only
    weights = (
        _log_weights(risks, colors, minimize) if by_probability else dict.fromkeys(colors, 1.0)
    )
    costs = link_costs(network, weight).of_link
    return index_network(
        network, costs, colors_of_link, weights, links_can_be_shared=links_can_be_shared
    )


_cached_graph = cache_per_network(_build_graph)


def _log_weights(risks: Risks, colors: Set[str], minimize: Minimize) -> dict[str, float]:
    """The weight -ln(1 - p) of each color, which turns a product of availabilities into a sum."""
    known = {color: p for color in colors if (p := risks.probability(color)) is not None}
    missing = colors - known.keys()
    # If two end nodes may account for all that is missing, each request is checked later.
    of_end = risks.color_table.of_end
    most_at_two_ends = sum(nlargest(2, (len(missing & at_end) for at_end in of_end.values())))
    if len(missing) > most_at_two_ends or missing - risks.color_table.at_ends(of_end):
        check_probabilities(missing, minimize)
    return {color: -math.log1p(-probability) for color, probability in known.items()}

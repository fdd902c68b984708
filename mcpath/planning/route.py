"""The public function that routes one connection."""

from dataclasses import replace
from typing import Unpack, cast

from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network, cache_per_network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.request import Leg
from mcpath.model.route import Route
from mcpath.solvers.router import Router

_SIMPLE_TYPES = frozenset((str, int, float, bool, type(None)))


def route(network: Network, source: str, target: str, **options: Unpack[RouteKeywords]) -> Route:
    """Find the path, or the working and backup pair, that is exposed to the fewest risks.

    A risk is an SRLG, or the failure of a single link or node. Among equally good routes, the
    exact methods return the cheapest. Each keyword has the same meaning as the flag of
    `mcpath route` with that name.

    Args:
        network: The network, from `load` or `Network.from_networkx`.
        source: The name of the node where the route starts.
        target: The name of the node where the route ends.
        **options: The routing options, which are listed below.

    Keyword Args:
        protect (str): `"none"` finds one path. `"overlap"` finds the pair that shares the fewest
            risks. `"total"` finds the pair with the fewest risks in total. The default is
            `"none"`, unless `method` is a heuristic for pairs.
        diverse (bool): Find the pair with the fewest single points of failure, whether they are
            SRLGs, links or nodes. This is short for `protect="overlap"`, `disjoint="none"` and
            `node_risk=True`. If you also give `disjoint`, your value is used.
        disjoint (str): What any two paths must not share. `"link"` (the default) forbids shared
            links, and `"node"` also forbids shared nodes other than the ends. `"max"` allows only
            the links that every path must use. `"none"` allows any link and counts it as a shared
            risk; it needs `protect="overlap"`.
        paths (int): The number of paths between the two nodes, from 2 to 8. This implies
            `protect="overlap"`, unless you give `"total"`. With `"overlap"`, a risk counts once
            for each path beyond the first that has it.
        backup_source (str): The node where the backup starts, if it is not `source`. This implies
            `protect="overlap"`, and cannot go with `paths`.
        backup_target (str): The node where the backup ends, if it is not `target`.
        diverse_from (Iterable[str]): Paths in service, with any ends, such as `"A > C > B"`. The
            result is one new path, or as many as `paths` says, that shares the least with them.
            They count as one path, and are listed in `existing_paths`.
        via (Iterable[str]): Nodes that the working path must pass through, in this order.
        cheapest (str): How to choose among equally good routes. `"both"` (the default) takes the
            least summed cost. `"working"` takes the cheapest working path, and then the least sum.
        method (str): `"auto"` (the default) and `"exact"` prove that their route is the best, if
            time allows. `"shortest"` ignores risks. The heuristics are `"spcra"` and `"spacoa"`
            for one path, `"dpcra"` and `"dpacoa"` for `"total"`, and `"stsa"`, `"mcfpa"` and
            `"jsmoca"` for `"overlap"`. Only `"auto"` and `"exact"` support `max_cost`,
            `max_hops`, `disjoint="max"`, `disjoint="none"` and the six options above.
        minimize (str): `"count"` (the default) minimizes the number of risks. `"probability"`
            minimizes the probability that at least one of them is down. `"downtime"` finds the
            most available path or pair.
        weight (str): The link attribute to use as the cost, or `"hops"`. The default is the cost
            if the links have one, otherwise the length, otherwise hops.
        link_risk (str): Which links count as a risk of their own: `"uncolored"` (the default) for
            the links that are in no SRLG, `"all"` or `"none"`.
        node_risk (bool): Count each node that a path passes through as the risk `node:<id>`.
        default_probability (float): The probability of each risk that has none in the network.
            It must be at least 0 and less than 1.
        avoid_node (Iterable[str]): Nodes that the route must not use.
        avoid_link (Iterable[str]): Links that the route must not use.
        avoid_color (Iterable[str]): Risks that the route must not be exposed to.
        avoid_srlg (Iterable[str]): Another name for `avoid_color`.
        avoid_unverified (bool): Do not use links whose risks are not known.
        avoid_inactive (bool): Do not use links that are not in service.
        where (Iterable[str]): Conditions that every link of the route must meet, such as
            `"status=live"` or `"carrier!=north,south"`. Letter case is ignored. A link that lacks
            the attribute passes only `!=`.
        show (Iterable[str]): Link attributes to add up along each path, such as `"latency"`. The
            sums are in `totals`.
        max_cost (float): The highest cost that each path may have.
        max_hops (int): The highest number of links that each path may have.
        time_limit (float): The number of seconds after which the best route so far is returned.
            The default is 30.

    Returns:
        The route. Its `status` is `"optimal"` if it is proven best, and `"feasible"` if it is not.
        If there is no route, nothing is raised: `paths` is empty, `reason` says why, and `status`
        is `"infeasible"` (no route exists) or `"not_found"` (a route may exist).

    Raises:
        InputError: A name is unknown, the source is also the target, an option is invalid or
            conflicts with another, or a cost or a probability that the options need is missing.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> pair = mcpath.route(network, "A", "B", protect="overlap")
        >>> [path.nodes for path in pair.paths]
        [['A', 'Center', 'B'], ['A', 'North', 'Campus', 'B']]
        >>> pair.status, pair.fully_diverse
        ('optimal', True)
        >>> mcpath.route(network, "A", "Harbor", protect="overlap").shared_colors
        ['river-bridge']
        >>> mcpath.route(network, "A", "B", diverse_from="A > Center > B").paths[0].nodes
        ['A', 'North', 'Campus', 'B']
    """
    check_network(network)
    types = tuple(map(type, options.values()))
    if _SIMPLE_TYPES.issuperset(types):
        return _router_for(network, tuple(options.items()), types).route(source, target)
    return make_router(network, Options.from_keywords(options)).route(source, target)


@cache_per_network
def _router_for(
    network: Network, keywords: tuple[tuple[str, object], ...], types: tuple[type, ...]
) -> Router:
    """Checking the options would otherwise take a tenth of the time of a small request.

    The `types` are part of the key, because 1 equals True, but only one of them may be valid.
    """
    options = Options.from_keywords(cast(RouteKeywords, dict(keywords)))
    return Router(network, options, _existing_paths(network, options.diverse_from))


@cache_per_network
def make_router(network: Network, options: Options) -> Router:
    """The router for these options. It is built once for each network."""
    return Router(network, options, _existing_paths(network, options.diverse_from))


@cache_per_network
def _existing_paths(network: Network, texts: tuple[str, ...]) -> tuple[Leg, ...]:
    """Read the paths of `diverse_from`. Raises InputError with the faults of all of them."""
    if not texts:
        return ()
    from mcpath.formats.path_notation.reader import PathReader  # slow to import

    reader, legs, faults = PathReader(network), [], list[Fault]()
    for text in texts:
        try:
            walk = reader.read(text)
        except InputError as error:
            faults += [replace(f, cause=f"`diverse_from`: {f.cause}") for f in error.faults]
        else:
            legs.append(Leg(walk.source, walk.target, links=tuple(walk.links)))
    if faults:
        raise InputError(*faults)
    return tuple(legs)

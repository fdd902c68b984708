"""New routes for the connections that an outage affects."""

from dataclasses import replace

from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.planning.impact.outage import Outage
from mcpath.solvers.auto import auto
from mcpath.solvers.indexing import graph_for
from mcpath.solvers.problem import Outcome
from mcpath.solvers.router import Router

_ONLY_WITH_DOUBT = "would add a link that is unverified or not in service"


class Rerouter:
    """Finds routes that avoid one outage. Each connection is routed as if it were alone."""

    def __init__(self, network: Network, outage: Outage, options: Options) -> None:
        self._outage = outage
        avoided = (*options.avoid_color, *outage.all_colors)
        options = replace(options, protect="overlap", avoid_color=avoided)
        self._pairs = Router(network, options)
        self._usable_links = frozenset(self._pairs.usable_links())
        single = replace(
            self._pairs.options, protect="none", disjoint=None, diverse=False, minimize="count"
        )
        self._paths = Router(network, single)
        # Where there are no colors, the best path is the cheapest one within the limits.
        self._colorless_graph = graph_for(network, self._paths.options, only=frozenset())

    def reroute(self, route: Route) -> Route | str:
        """A new route for one that the outage affects, or the reason why there is none.

        It adds no unverified or inactive link to the connection.
        """
        if not self._outage.failed_ends.isdisjoint((route.source, route.target)):
            return "an end node is down"
        own_links = [link for path in route.paths for link in path.links]
        for path in route.paths:
            if self._outage.cut_links.isdisjoint(path.links):
                return self._new_backup(route, path.links, own_links)
        return self._new_path(route, own_links)

    def _new_path(self, route: Route, own_links: list[str]) -> Route | str:
        router = self._paths.restricted_to_verified(own_links)
        cheapest = self._cheapest(router, route)
        if cheapest.paths:
            return cheapest
        is_restricted = cheapest.status == "infeasible" and router is not self._paths
        if is_restricted and self._cheapest(self._paths, route).paths:
            return f"every path that is left {_ONLY_WITH_DOUBT}"
        return cheapest.reason or ""

    def _cheapest(self, router: Router, route: Route) -> Route:
        ends = route.source, route.target
        problem = router.problem(*ends)
        if problem is None:
            return router.unrouted(*ends, "infeasible", "no path is left")
        colorless = replace(problem, graph=self._colorless_graph, end_weight=0)
        remaining = colorless.without(problem.graph.removed)
        outcome = auto(remaining) if remaining else Outcome(None, proven=True)
        if outcome.paths:
            return replace(router.answer(problem, Outcome(outcome.paths)), method="shortest")
        if outcome.proven:
            return router.unrouted(*ends, "infeasible", "no path is left within the limits")
        return router.answer(problem, outcome)

    def _new_backup(self, route: Route, kept: list[str], own_links: list[str]) -> Route | str:
        ends, router = (route.source, route.target), self._pairs.restricted_to_verified(own_links)
        if not self._is_usable(kept):
            return "the path that is left breaks the routing options"
        pair = router.best_backup(*ends, kept)
        if pair.paths:
            return pair
        if pair.status == "not_found":
            return pair.reason or ""
        if router is not self._pairs and self._pairs.best_backup(*ends, kept).paths:
            return f"every backup that is left {_ONLY_WITH_DOUBT}"
        if router.options.disjoint == "none":
            return "no other path is left"
        return "no disjoint backup is left; --diverse also allows one that shares links"

    def _is_usable(self, links: list[str]) -> bool:
        """Whether a path is within the limits, and uses nothing that the options avoid."""
        cost = self._pairs.costs.total(links)
        is_within_limits = self._pairs.options.within_limits(cost, len(links))
        return is_within_limits and self._usable_links.issuperset(links)

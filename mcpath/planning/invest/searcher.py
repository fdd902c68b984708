"""Runs the searches that tighten the `Bounds` of two nodes. It is sent to worker processes."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.sharing import sharing_of
from mcpath.planning.invest.bounds import NO_ROUTE, UNREACHABLE, Bounds, KnownRoute, members
from mcpath.solvers.router import Router

_MAX_ROUTERS = 200
_LEAST_SECONDS = 0.05  # for a search that starts after the time limit


class Question(NamedTuple):
    """Asks for the risks with the set `built`, and which of the `others` would lower them.

    With `each_alone`, it also asks for the risks with `built` and each one of the `others`.
    """

    built: int
    others: int = 0
    each_alone: bool = False

    def is_answered_by(self, bounds: Bounds) -> bool:
        """Whether no search is needed."""
        if bounds.upper(self.built) == 0:
            return True
        additions = members(self.others) if self.each_alone else ()
        sets = [self.built, *(self.built | 1 << number for number in additions)]
        return all(map(bounds.is_exact, sets))


class Searcher:
    """Searches a network that holds all the candidates, with those that are not built avoided.

    `prices` are by link id. A search may take up to half of the time until the `deadline`.
    """

    def __init__(
        self, network: Network, options: Options, prices: Mapping[str, float], deadline: float
    ) -> None:
        self._network, self._options, self._deadline = network, options, deadline
        self._links, self._prices = list(prices), list(prices.values())
        self._bit_of = {link: 1 << number for number, link in enumerate(prices)}
        self._routers: dict[tuple[int, bool], Router] = {}

    def answer(self, question: Question, stop_at: float, bounds: Bounds) -> Bounds:
        """Search until the question is answered, or until the time `stop_at`."""
        built = question.built
        self._settle(bounds, built, stop_at)
        # Most candidates do not help, and one search with all of them together proves that.
        allowed = built | question.others
        while allowed != built:
            if bounds.upper(allowed) >= bounds.upper(built):
                self._settle(bounds, allowed, stop_at)
            better = bounds.best_route(allowed)
            if better.risk_count >= bounds.upper(built):
                break
            # The proof for what remains is worth more if the links that it lacks are expensive.
            number = max(members(better.candidates & ~built), key=self._prices.__getitem__)
            if question.each_alone:
                if better.candidates & ~built == 1 << number:
                    self._settle(bounds, allowed, stop_at, unless_exact=built | 1 << number)
                self._settle(bounds, built | 1 << number, stop_at)
            allowed &= ~(1 << number)
        return bounds

    def _settle(
        self, bounds: Bounds, built: int, stop_at: float, unless_exact: int | None = None
    ) -> None:
        """Search with these candidates, unless the answer is known or the time is over."""
        if built in bounds.proofs or bounds.is_exact(built) or time.monotonic() > stop_at:
            return
        if unless_exact is not None and bounds.is_exact(unless_exact):
            return
        bounds.add(built, *self._search(bounds.source, bounds.target, built))

    def _search(self, source: str, target: str, built: int) -> tuple[KnownRoute, float]:
        """The best route that is found, and a lower bound on the risks of any route."""
        router = self._router(built, is_pair=True)
        pair = router.route(source, target)
        if pair.paths:
            route = self._known_route(router, pair)
            return route, route.risk_count if pair.status == "optimal" else pair.lower_bound or 0
        single = self._router(built, is_pair=False).route(source, target)
        if not single.paths:
            return NO_ROUTE, UNREACHABLE if single.status == "infeasible" else 0
        route = self._known_route(router, single)
        return route, route.risk_count if pair.status == "infeasible" else 0

    def _known_route(self, router: Router, route: Route) -> KnownRoute:
        # A path that has no backup shares all its risks with itself.
        compared = [*route.paths] * 2 if len(route.paths) == 1 else route.paths
        risks = sharing_of(router.risks.color_table, compared).overlap
        links = {link for path in route.paths for link in path.links}
        candidates = sum(self._bit_of.get(link, 0) for link in links)
        paths = tuple(tuple(path.links) for path in route.paths)
        ignored = tuple(route.shared_ignored_colors)
        return KnownRoute(len(risks), route.cost or 0, candidates, tuple(risks), paths, ignored)

    def _router(self, built: int, *, is_pair: bool) -> Router:
        seconds_left = max(self._deadline - time.monotonic(), 2 * _LEAST_SECONDS)
        router = self._routers.pop((built, is_pair), None)
        if router is None or router.options.time_limit > seconds_left:
            not_built = [link for link in self._links if not self._bit_of[link] & built]
            options = replace(
                self._options,
                protect="overlap" if is_pair else "none",
                disjoint="none" if is_pair else None,
                link_risk="all",
                node_risk=True,
                avoid_link=(*self._options.avoid_link, *not_built),
                time_limit=seconds_left / 2,
            )
            router = Router(self._network, options)
        if len(self._routers) >= _MAX_ROUTERS:
            del self._routers[next(iter(self._routers))]  # the one that was used longest ago
        self._routers[built, is_pair] = router
        return router

    def __getstate__(self) -> dict[str, object]:
        # Routers are not sent to a worker process. It builds its own.
        return {**vars(self), "_routers": {}}

"""Comparing the paths in service with the best paths between the same ends."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from mcpath.model.diversity import doubtful_links, doubtful_risks
from mcpath.model.errors import InputError
from mcpath.model.options import Disjoint, Options
from mcpath.model.request import Request
from mcpath.model.route import Route
from mcpath.model.text import clean_number, join_names
from mcpath.planning.audit.doubts import why_not_verified, with_links_needed
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.planning.route import make_router
from mcpath.solvers.methods import METHODS
from mcpath.solvers.router import Router

# The levels of disjointness to try, in order, when no paths are as disjoint as requested.
_LOOSER_FOR_PAIRS: dict[str | None, tuple[Disjoint, ...]] = {
    "node": ("link", "max"),
    "link": ("max",),
}
_LOOSER_FOR_GROUPS: dict[str | None, tuple[Disjoint, ...]] = {
    "node": ("link", "none"),
    "link": ("none",),
}
_NO_COMPARABLE_PAIR = (
    "no pair within the limits is as disjoint as the network allows; "
    "use --disjoint none to compare it with less disjoint pairs"
)
_CACHE_SIZE = 4096
_RELATIVE_TOLERANCE = 1e-12  # probabilities this close differ only by rounding


class Case(NamedTuple):
    """One connection or one diverse group, as the requests that an audit needs.

    Attributes:
        in_service: Its paths as they are.
        wanted: The legs to find for the best route. There are more than in service if it lacks one.
        with_working_kept: The same with each working path fixed, or None if that is not possible.
        may_add_doubt: Whether the best route may add unverified or inactive links.
    """

    in_service: Request
    wanted: Request
    with_working_kept: Request | None
    may_add_doubt: bool = False


class Judge:
    """Gives verdicts. Paths are compared only with ones that add no unverified or inactive link."""

    def __init__(self, router: Router) -> None:
        self._router, self._network = router, router.network
        self._solve = lru_cache(_CACHE_SIZE)(Router.solve)

    def judge(self, undecided: Finding, case: Case) -> Finding:
        """Decide the verdict of a finding that has only its route so far."""
        finding = self._compare_with_best(undecided, case)
        if finding.better:
            return finding
        if doubtful_links(undecided.route) and finding.verdict != "unprotected":
            return self._offer_replacement(self._as_not_verified(undecided, finding), case)
        risks = doubtful_risks(undecided.route)
        if risks and finding.verdict in ("diverse", "best_possible"):
            reason = f"a shared risk is set aside ({join_names(risks, most=3)})"
            return replace(undecided, best_objective=finding.best_objective, reason=reason)
        is_restricted = self._restricted(self._router, undecided.route, case) is not self._router
        if finding.verdict in ("best_possible", "unprotected") and is_restricted:
            # This route is never offered, but the user may want to verify or build its links.
            doubtful = self._compare_with_best(undecided, case._replace(may_add_doubt=True)).remedy
            return with_links_needed(self._network, finding, doubtful) if doubtful else finding
        return finding

    def router_of(self, route: Route) -> Router:
        """A router that counts the risks that this route of a finding was described with."""
        is_looser = route.disjoint != self._router.options.disjoint
        return self._looser(route.disjoint) if is_looser else self._router

    def _looser(self, disjoint: Disjoint) -> Router:
        options = replace(self._router.options, disjoint=disjoint, method="auto")
        return make_router(self._network, options)

    def _restricted(self, router: Router, route: Route, case: Case) -> Router:
        if case.may_add_doubt:
            return router
        own_links = (link for path in route.paths for link in path.links)
        return router.restricted_to_verified(own_links)

    def _looser_routers(self, wanted: Request) -> Iterator[Router]:
        levels = _LOOSER_FOR_PAIRS if wanted.is_plain else _LOOSER_FOR_GROUPS
        for disjoint in levels.get(self._router.options.disjoint, ()):
            # With "none" each link is a risk, and it may lack the probability that is needed.
            with suppress(InputError):
                yield self._looser(disjoint)

    def _as_not_verified(self, undecided: Finding, finding: Finding) -> Finding:
        """The finding for paths with doubtful links that no other paths are better than."""
        is_group = bool(undecided.diverse_with)
        reason = why_not_verified(self._network, undecided.route, is_group=is_group)
        if finding.verdict == "unproven":
            return replace(finding, reason=f"{reason}; also, {finding.reason}")
        route = replace(finding.route, status=undecided.route.status, lower_bound=None)
        return replace(undecided, route=route, best_objective=finding.best_objective, reason=reason)

    def _offer_replacement(self, finding: Finding, case: Case) -> Finding:
        """Add the best route without the doubtful links, if the options avoid such links."""
        route, options = finding.route, self._router.options
        own_links = {link for path in route.paths for link in path.links}
        avoids_unverified = options.avoid_unverified and own_links & {*route.unverified_links}
        avoids_inactive = options.avoid_inactive and route.inactive_links
        if not (avoids_unverified or avoids_inactive):
            return finding
        router, best, _ = self._reference_route(route, case)
        best, kept = _try_keeping_working_paths(router, case, best)
        if not best.paths:
            return finding
        return replace(finding, best_objective=best.objective, better=best, better_backup=kept)

    def _compare_with_best(self, finding: Finding, case: Case) -> Finding:
        """Decide the verdict of a finding that is "unproven" so far, by its known risks alone."""
        route, is_protected = finding.route, not finding.missing_paths
        router = self._restricted(self._router, route, case)
        if is_protected and _is_clearly_best(route) and router.meets_disjoint_option(route):
            return _no_better_route(finding, _passing_verdict(route))
        router, best, why_looser = self._reference_route(route, case)
        if route.paths and router.options.link_risk != self._router.options.link_risk:
            route = router.describe(case.in_service)  # the best route counts shared links too
        finding = replace(finding, route=route, reason=why_looser, lower_bound=best.lower_bound)
        # Paths that are less disjoint than required cannot be best, however little they share.
        is_eligible = is_protected and router.meets_disjoint_option(route)
        if is_eligible and _meets_bound(route, best.lower_bound):
            by_downtime = route.minimize == "downtime"  # otherwise, a diverse pair is clearly best
            verdict = _passing_verdict(route) if by_downtime else "best_possible"
            return _no_better_route(finding, verdict)
        if best.status == "infeasible" and is_protected and _has_different_paths(route):
            if not is_eligible and not case.wanted.is_plain:
                return replace(finding, reason=best.reason)
            if not is_eligible and self._has_pairs_that_share_links(route, case):
                return replace(finding, reason=_NO_COMPARABLE_PAIR)
            return _no_better_route(finding, "best_possible")
        best, kept = _try_keeping_working_paths(router, case, best)
        if best.paths and (not is_eligible or _less(best.objective, route.objective)):
            return replace(
                finding,
                verdict="improvable" if is_protected else "unprotected",
                best_objective=best.objective,
                better=best,
                better_backup=kept,
            )
        if not is_protected or best.status == "infeasible":
            return replace(finding, verdict="unprotected", reason=why_looser or best.reason)
        objective = route.objective if is_eligible else None
        return replace(finding, best_objective=objective, reason=_why_unproven(router.options))

    def _has_pairs_that_share_links(self, route: Route, case: Case) -> bool:
        """Whether any pair is within the limits. They may rule out every pair that `max` allows."""
        options = replace(self._router.options, disjoint="none", method="auto", minimize="count")
        router = make_router(self._network, options).restricted_to_verified(doubtful_links(route))
        return self._solve(router, case.wanted).status != "infeasible"

    def _reference_route(self, route: Route, case: Case) -> tuple[Router, Route, str | None]:
        """The best route at the strictest level of disjointness that has one.

        Returns the router of that level, the route, and the reason why the requested level has
        none. Without the looser levels, any two paths to a site on a spur would be best possible.
        """
        router = self._restricted(self._router, route, case)
        requested = best = self._solve(router, case.wanted)
        if requested.status != "infeasible":
            return router, best, None
        is_complete = len(route.paths) == len(case.wanted.legs)
        for looser in self._looser_routers(case.wanted):
            if best.status != "infeasible" or (is_complete and router.meets_disjoint_option(route)):
                break
            router = self._restricted(looser, route, case)
            best = self._solve(router, case.wanted)
        return router, best, requested.reason


def _has_different_paths(route: Route) -> bool:
    return len({frozenset(path.links) for path in (*route.paths, *route.existing_paths)}) > 1


def _is_clearly_best(route: Route) -> bool:
    """Whether no route can have less overlap, whatever else the network holds."""
    if route.minimize == "downtime":  # the risks that are not shared count too
        return route.objective == 0
    return not route.objective or set(route.shared_colors) <= set(route.unavoidable_colors)


def _passing_verdict(route: Route) -> Verdict:
    """The verdict on paths that no others are better than."""
    return "best_possible" if route.shared_colors or route.shared_links else "diverse"


def _no_better_route(finding: Finding, verdict: Verdict) -> Finding:
    """Give the verdict to a route that is proven best."""
    route = finding.route
    return replace(
        finding,
        verdict=verdict,
        route=replace(route, status="optimal", lower_bound=route.objective),
        best_objective=route.objective,
        lower_bound=route.objective,
    )


def _try_keeping_working_paths(
    router: Router, case: Case, best: Route
) -> tuple[Route, Route | None]:
    """The best route known, and an equally good one with the same working paths, if any."""
    if case.with_working_kept is None or best.status == "infeasible":
        return best, None
    kept = router.solve(case.with_working_kept)
    if not kept.paths or (best.paths and _less(best.objective, kept.objective)):
        return best, None
    # The router's proof holds only among routes with these working paths.
    is_optimal = _meets_bound(kept, best.lower_bound)
    kept = replace(
        kept,
        status="optimal" if is_optimal else "feasible",
        lower_bound=kept.objective if is_optimal else best.lower_bound,
        cost_optimal=best.cost_optimal and kept.cost == best.cost,
    )
    if not best.paths or _less(kept.objective, best.objective):
        best = kept
        if case.wanted.is_plain:
            working, backup = sorted(kept.paths, key=lambda path: path.cost)
            paths = [replace(working, role="working"), replace(backup, role="backup")]
            best = replace(kept, paths=paths)
    return best, kept


def _meets_bound(route: Route, lower_bound: float | None) -> bool:
    return lower_bound is not None and not _less(lower_bound, route.objective)


def _less(first: float | None, second: float | None) -> bool:
    first, second = first or 0, second or 0
    return first < second and not math.isclose(first, second, rel_tol=_RELATIVE_TOLERANCE)


def _why_unproven(options: Options) -> str:
    if METHODS[options.method].proves:
        limit = clean_number(options.time_limit)
        return f"no better pair was found within the time limit of {limit} s"
    return f"--method {options.method} found no better pair; use auto or exact for a proof"

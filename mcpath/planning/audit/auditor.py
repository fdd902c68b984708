"""Comparing one connection in service with the best pair between its ends."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

from mcpath.formats.routes.connections import Connection
from mcpath.model.diversity import doubtful_links
from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.network import Network
from mcpath.model.options import Disjoint, Options
from mcpath.model.route import Route
from mcpath.model.text import clean_number
from mcpath.planning.audit.doubts import why_not_verified, with_links_needed
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.solvers.methods import METHODS
from mcpath.solvers.router import Router

# The levels of disjointness to try, in order, when no pair is as disjoint as requested.
_LOOSER: dict[Disjoint, tuple[Disjoint, ...]] = {"node": ("link", "max"), "link": ("max",)}
_NO_COMPARABLE_PAIR = (
    "no pair within the limits is as disjoint as the network allows; "
    "use --disjoint none to compare it with less disjoint pairs"
)
_CACHE_SIZE = 4096
_RELATIVE_TOLERANCE = 1e-12  # probabilities this close differ only by rounding


class Auditor:
    """Audits any number of connections on one network, with one set of options.

    A connection is compared only with pairs that add no unverified or inactive link to it.
    """

    def __init__(self, network: Network, options: Options) -> None:
        if options.protect not in (None, "overlap"):
            option = keyword("protect", options.protect)
            cause = f"an audit checks what two paths share, so it cannot use {option}"
            raise InputError(Fault(cause, "leave that option out"))
        self.network, self.options = network, options
        self.router = Router(network, replace(options, protect="overlap"))
        resolved = self.router.options
        looser = (
            Router(network, replace(resolved, disjoint=disjoint, method="auto"))
            for disjoint in _LOOSER.get(resolved.disjoint or "link", ())
        )
        self._levels = (self.router, *looser)  # one router for each level of disjointness
        self._best_pair = lru_cache(_CACHE_SIZE)(Router.route)

    @cached_property
    def _loosest_router(self) -> Router:
        options = replace(self.router.options, disjoint="none", method="auto", minimize="count")
        return Router(self.network, options)

    def __reduce__(self) -> tuple[type["Auditor"], tuple[Network, Options]]:
        # Routers are not sent to a worker process. It builds its own.
        return Auditor, (self.network, self.options)

    def audit(self, connection: Connection) -> Finding:
        """The finding for one connection."""
        ends = connection.source, connection.target
        new_finding = partial(
            Finding,
            id=connection.id,
            bandwidth=connection.bandwidth,
            attributes=dict(connection.attributes),
        )
        if connection.faults:
            reason, faults = connection.reason, tuple(connection.faults)
            route = self.router.unrouted(*ends, "invalid", reason)
            return new_finding(verdict="invalid", route=route, reason=reason, faults=faults)
        if connection.paths:
            route = self.router.describe(*ends, connection.paths)
        else:
            route = self.router.unrouted(*ends, "not_found", "no path is in service")
        if ends[0] == ends[1]:  # a row that has only an id
            return new_finding(verdict="unprotected", route=route)
        return self._judge(new_finding(verdict="unproven", route=route))

    def _judge(self, undecided: Finding) -> Finding:
        """Decide the verdict, and take account of unverified and inactive links."""
        own_doubtful = doubtful_links(undecided.route)
        levels = tuple(router.restricted_to_verified(own_doubtful) for router in self._levels)
        finding = self._compare_with_best(undecided, levels)
        if finding.better:
            return finding
        if own_doubtful and finding.verdict != "unprotected":
            return self._offer_replacement(self._as_not_verified(undecided, finding), levels)
        if finding.verdict in ("best_possible", "unprotected") and levels != self._levels:
            # This pair is never offered, but the user may want to verify or build its links.
            doubtful = self._compare_with_best(undecided, self._levels).remedy
            return with_links_needed(self.network, finding, doubtful) if doubtful else finding
        return finding

    def _as_not_verified(self, undecided: Finding, finding: Finding) -> Finding:
        """The finding for a pair with doubtful links that no other pair is better than."""
        reason = why_not_verified(self.network, undecided.route)
        if finding.verdict == "unproven":
            return replace(finding, reason=f"{reason}; also, {finding.reason}")
        return replace(undecided, best_objective=finding.best_objective, reason=reason)

    def _offer_replacement(self, finding: Finding, levels: Sequence[Router]) -> Finding:
        """Add the best pair without the doubtful links, if the options avoid links of that kind."""
        route, options = finding.route, self.options
        avoids_unverified = options.avoid_unverified and route.unverified_links
        avoids_inactive = options.avoid_inactive and route.inactive_links
        if not (avoids_unverified or avoids_inactive):
            return finding
        router, best, _ = self._reference_pair(route, levels)
        best, kept = _try_keeping_working_path(router, route, best)
        if not best.paths:
            return finding
        return replace(finding, best_objective=best.objective, better=best, better_backup=kept)

    def _compare_with_best(self, finding: Finding, levels: Sequence[Router]) -> Finding:
        """Decide the verdict of a finding that is "unproven" so far, by its known risks alone."""
        route = finding.route
        if _is_clearly_best(route) and levels[0].meets_disjoint_option(route):
            is_diverse = not (route.shared_colors or route.shared_links)
            return _no_better_pair(finding, "diverse" if is_diverse else "best_possible")
        router, best, why_looser = self._reference_pair(route, levels)
        finding = replace(finding, reason=why_looser, lower_bound=best.lower_bound)
        is_protected = len(route.paths) > 1
        # A pair that is less disjoint than required cannot be best, however little it shares.
        is_eligible = is_protected and router.meets_disjoint_option(route)
        if is_eligible and _meets_bound(route, best.lower_bound):
            return _no_better_pair(finding, "best_possible")
        if best.status == "infeasible" and len({tuple(path.links) for path in route.paths}) > 1:
            if not is_eligible and self._has_pairs_that_share_links(route):
                return replace(finding, reason=_NO_COMPARABLE_PAIR)
            return _no_better_pair(finding, "best_possible")
        best, kept = _try_keeping_working_path(router, route, best)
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

    def _has_pairs_that_share_links(self, route: Route) -> bool:
        """Whether any pair is within the limits. They may rule out every pair that `max` allows."""
        router = self._loosest_router.restricted_to_verified(doubtful_links(route))
        return self._best_pair(router, route.source, route.target).status != "infeasible"

    def _reference_pair(
        self, route: Route, levels: Sequence[Router]
    ) -> tuple[Router, Route, str | None]:
        """The best pair at the strictest level of disjointness that has a pair.

        Returns the router of that level, the pair, and the reason why the requested level has none.
        Without the looser levels, any two paths to a site on a spur would count as best possible.
        """
        router, ends = levels[0], (route.source, route.target)
        requested = best = self._best_pair(router, *ends)
        for looser in levels[1:]:
            if best.status != "infeasible" or router.meets_disjoint_option(route):
                break
            router, best = looser, self._best_pair(looser, *ends)
        return router, best, requested.reason if requested.status == "infeasible" else None


def _is_clearly_best(route: Route) -> bool:
    """Whether no pair can have less overlap, whatever else the network holds."""
    return not route.objective or set(route.shared_colors) <= set(route.unavoidable_colors)


def _no_better_pair(finding: Finding, verdict: Verdict) -> Finding:
    """Give the verdict to a pair that is proven best."""
    route = finding.route
    return replace(
        finding,
        verdict=verdict,
        route=replace(route, status="optimal", lower_bound=route.objective),
        best_objective=route.objective,
        lower_bound=route.objective,
    )


def _try_keeping_working_path(
    router: Router, route: Route, best: Route
) -> tuple[Route, Route | None]:
    """The best pair known, and an equally good one with the same working path, if any."""
    if not route.paths or best.status == "infeasible":
        return best, None
    kept = router.best_backup(route.source, route.target, route.paths[0].links)
    if not kept.paths or (best.paths and _less(best.objective, kept.objective)):
        return best, None
    # The router's proof holds only among pairs with this working path.
    is_optimal = _meets_bound(kept, best.lower_bound)
    kept = replace(
        kept,
        status="optimal" if is_optimal else "feasible",
        lower_bound=kept.objective if is_optimal else best.lower_bound,
        cost_optimal=best.cost_optimal and kept.cost == best.cost,
    )
    if not best.paths or _less(kept.objective, best.objective):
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

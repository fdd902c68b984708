"""Judging one connection in service against the best pair between its ends."""

import math
from dataclasses import replace
from functools import cached_property, lru_cache, partial

from mcpath.formats.routes.connections import Connection
from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.network import Network
from mcpath.model.options import Disjoint, Options
from mcpath.model.route import Route
from mcpath.model.text import clean_number, join_names
from mcpath.planning.audit.results import Finding, Verdict
from mcpath.solvers.methods import METHODS
from mcpath.solvers.router import Router

# What to settle for, in turn, where the network has no pair as disjoint as asked.
_LOOSER: dict[Disjoint, tuple[Disjoint, ...]] = {"node": ("link", "max"), "link": ("max",)}
_NO_RIVAL = (
    "no pair within the limits is as disjoint as the network allows; "
    "use --disjoint none to compare it with less disjoint pairs"
)
_ENDS_REMEMBERED = 4096
_NOISE = 1e-12  # relative; chances this close differ only by rounding


class Auditor:
    """Judges any number of connections on one network under one set of options."""

    def __init__(self, network: Network, options: Options) -> None:
        if options.protect not in (None, "overlap"):
            option = keyword("protect", options.protect)
            cause = f"an audit checks what two paths share, so it cannot use {option}"
            raise InputError(Fault(cause, "leave that option out"))
        self.router = Router(network, replace(options, protect="overlap"))
        self._looser = [
            Router(network, replace(self.router.options, disjoint=disjoint, method="auto"))
            for disjoint in _LOOSER.get(options.disjoint, ())
        ]
        self._best = lru_cache(_ENDS_REMEMBERED)(Router.route)

    @cached_property
    def _loosest(self) -> Router:
        options = replace(self.router.options, disjoint="none", method="auto", minimize="count")
        return Router(self.router.network, options)

    def __reduce__(self) -> tuple[type["Auditor"], tuple[Network, Options]]:
        # A worker makes its own routers.
        return Auditor, (self.router.network, self.router.options)

    def judge(self, connection: Connection) -> Finding:
        ends = connection.source, connection.target
        finding = partial(Finding, id=connection.id, bandwidth=connection.bandwidth)
        if connection.faults:
            route = self.router.unrouted(*ends, "invalid", connection.reason)
            return finding(verdict="invalid", route=route, reason=connection.reason)
        if connection.paths:
            route = self.router.describe(*ends, connection.paths)
        else:
            route = self.router.unrouted(*ends, "not_found", "no path is in service")
        if ends[0] == ends[1]:  # a row with nothing but an id
            return finding(verdict="unprotected", route=route)
        return self._compared(finding(verdict="unproven", route=route))

    def _compared(self, finding: Finding) -> Finding:
        route = finding.route
        if _needs_no_search(route) and self.router.disjoint_as_asked(route):
            is_diverse = not (route.shared_colors or route.shared_links)
            return _unbeaten(finding, "diverse" if is_diverse else "best_possible")
        router, best, obstacle = self._rival(route)
        finding = replace(finding, reason=obstacle, lower_bound=best.lower_bound)
        is_pair = len(route.paths) == 2
        counts = is_pair and router.disjoint_as_asked(route)
        if counts and best.lower_bound is not None and not _less(best.lower_bound, route.objective):
            return _unbeaten(finding, "best_possible")
        if best.status == "infeasible" and is_pair and route.paths[0].links != route.paths[1].links:
            if not counts and self._has_pairs_that_share_links(route):
                return replace(finding, reason=_NO_RIVAL)
            return _unbeaten(finding, "best_possible")
        best, kept = _with_working_kept(router, route, best)
        if best.paths and (not counts or _less(best.objective, route.objective)):
            return replace(
                finding,
                verdict="improvable" if is_pair else "unprotected",
                best_objective=best.objective,
                better=best,
                better_backup=kept,
            )
        if not is_pair or best.status == "infeasible":
            return replace(finding, verdict="unprotected", reason=obstacle or best.reason)
        least = route.objective if counts else None
        return replace(finding, best_objective=least, reason=_left_open(router.options))

    def _has_pairs_that_share_links(self, route: Route) -> bool:
        """Limits can rule out every pair that `max` allows, and yet leave others."""
        best = self._best(self._loosest, route.source, route.target)
        return best.status != "infeasible"

    def _rival(self, route: Route) -> tuple[Router, Route, str | None]:
        """The best pair under the strictest disjointness that has one, and why not a stricter.

        Without this, any two paths to a site on a spur would pass for the best possible.
        """
        router, ends = self.router, (route.source, route.target)
        asked = best = self._best(router, *ends)
        for looser in self._looser:
            if best.status != "infeasible" or router.disjoint_as_asked(route):
                break
            router, best = looser, self._best(looser, *ends)
        return router, best, asked.reason if asked.status == "infeasible" else None


def _needs_no_search(route: Route) -> bool:
    """Whether no pair can have less overlap, whatever else the network holds."""
    return not route.objective or set(route.shared_colors) <= set(route.unavoidable_colors)


def _unbeaten(finding: Finding, verdict: Verdict) -> Finding:
    """The finding for a pair that no other beats, as far as the known risks go."""
    route = finding.route
    if links := route.unplaced_links:
        named = f"link{'s' * (len(links) > 1)} {join_names(links, most=5)}"
        reason = f"there are no coordinates for {named}, so the paths may share unknown risks"
        return replace(finding, best_objective=route.objective, lower_bound=None, reason=reason)
    return replace(
        finding,
        verdict=verdict,
        route=replace(route, status="optimal", lower_bound=route.objective),
        best_objective=route.objective,
        lower_bound=route.objective,
    )


def _with_working_kept(router: Router, route: Route, best: Route) -> tuple[Route, Route | None]:
    """The best pair known, and one as good that leaves the working path alone if there is one."""
    if not route.paths or best.status == "infeasible":
        return best, None
    kept = router.best_backup(route.source, route.target, route.paths[0].links)
    if not kept.paths or (best.paths and _less(best.objective, kept.objective)):
        return best, None
    # The router's proof holds only among pairs with this working path.
    is_least = best.lower_bound is not None and not _less(best.lower_bound, kept.objective)
    kept = replace(
        kept,
        status="optimal" if is_least else "feasible",
        lower_bound=kept.objective if is_least else best.lower_bound,
        cost_optimal=best.cost_optimal and kept.cost == best.cost,
    )
    if not best.paths or _less(kept.objective, best.objective):
        cheaper, dearer = sorted(kept.paths, key=lambda path: path.cost)
        paths = [replace(cheaper, role="working"), replace(dearer, role="backup")]
        best = replace(kept, paths=paths)
    return best, kept


def _less(first: float | None, second: float | None) -> bool:
    first, second = first or 0, second or 0
    return first < second and not math.isclose(first, second, rel_tol=_NOISE)


def _left_open(options: Options) -> str:
    if METHODS[options.method].proves:
        return f"the time limit of {clean_number(options.time_limit)} s ran out before a better pair was found"
    return f"--method {options.method} found no better pair; only auto or exact can prove that there is none"

"""Comparing routing methods on the same pairs of nodes."""

import math
import random
import time
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, partial
from itertools import combinations
from statistics import fmean
from typing import Any, NamedTuple, Unpack

from mcpath.experiments.generate import generate
from mcpath.experiments.progress import ProgressCallback, map_with_progress
from mcpath.experiments.setup import (
    ExperimentResult,
    node_names,
    options_by_method,
    refuse_named_nodes,
    setting_fields,
)
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import as_name_tuple
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, ProblemKeywords, Protect, RouteKeywords
from mcpath.model.route import Route, Status
from mcpath.model.text import count_noun, join_names
from mcpath.model.validation import check_integer, raise_faults
from mcpath.planning.route import make_router
from mcpath.solvers.methods import methods_for, resolve_options

DEFAULT_PAIRS = 300


@dataclass(frozen=True, slots=True)
class MethodScore:
    """How well one method did in a `Comparison`.

    The objective, gap and cost are means over the `common` pairs, or None if there are none or the
    method routed no pair.

    Attributes:
        method: The name of the method.
        mean_objective: The mean objective of its routes.
        mean_gap: The mean distance above the optimum, in the unit of the objective.
        optimal_share: The share of the routable pairs for which it found the optimum.
        failures: The number of routable pairs for which it found no route.
        mean_cost: The mean cost of its routes.
        mean_seconds: The mean time that it took, over all pairs.
        route: Its route, if the comparison was for one named pair.
    """

    method: str
    mean_objective: float | None
    mean_gap: float | None
    optimal_share: float | None
    failures: int
    mean_cost: float | None
    mean_seconds: float
    route: Route | None

    def to_dict(self, *, timings: bool = False) -> dict[str, Any]:
        """Return the score as it appears in JSON output. `timings` includes `mean_seconds`."""
        fields = asdict(replace(self, route=None))
        fields["route"] = self.route.to_dict() if self.route else None
        if not timings:
            del fields["mean_seconds"]
        return fields


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison(ExperimentResult):
    """The result of `compare`.

    Attributes:
        pairs: The number of node pairs that were tried.
        routable: The number of pairs that at least one method routed.
        common: The number of pairs that every method routed, ignoring a method that routed none.
        infeasible: The number of pairs that have no route.
        unproven: The number of pairs on which time ran out. For these, the best answer that was
            found is used as the optimum.
        results: The score of each method.
        protect: The problem that was solved, as in a `Route`.
        disjoint: What the two paths of a pair were not allowed to share.
        minimize: "count", "probability" or "downtime".
        weight: The link attribute that was used as the cost.
        options: The other routing options, as in a `Route`.
        notes: The assumptions that were made.
    """

    pairs: int
    routable: int
    common: int
    infeasible: int
    unproven: int
    results: list[MethodScore]

    def to_dict(self, *, timings: bool = False) -> dict[str, Any]:
        """Return the comparison as `mcpath compare --json` prints it."""
        counts = ("pairs", "routable", "common", "infeasible", "unproven")
        return {
            **ExperimentResult.to_dict(self),
            **{name: getattr(self, name) for name in counts},
            "results": [score.to_dict(timings=timings) for score in self.results],
        }


class _Answer(NamedTuple):
    """What one method gave for one pair of nodes."""

    status: Status
    objective: float | None
    cost: float | None
    seconds: float
    route: Route | None


_Row = dict[str, _Answer]  # the answers for one pair of nodes, by method


def compare(
    network: Network,
    source: str | None = None,
    target: str | None = None,
    *,
    method: str | Iterable[str] = (),
    pairs: int = DEFAULT_PAIRS,
    all_pairs: bool = False,
    seed: int = 1,
    jobs: int | None = 1,
    watch: ProgressCallback | None = None,
    **options: Unpack[ProblemKeywords],
) -> Comparison:
    """Run several routing methods on the same pairs of nodes, and score each against the optimum.

    Each pair is routed on its own, so capacities are ignored.

    Args:
        network: The network to route in.
        source: With `target`, the only pair to route. By default, many pairs are routed.
        target: The other node of that pair.
        method: The method or methods to compare with "auto". By default, all methods that support
            the options.
        pairs: The most pairs to route. If the network has more, this many are chosen at random.
        all_pairs: Route every pair, however many there are.
        seed: The seed for choosing the pairs.
        jobs: The number of processes. None uses every core if the run is long.
        watch: A function to call with the number of pairs done and the total.
        **options: The routing options `protect`, `disjoint`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `avoid_srlg`,
            `avoid_unverified`, `avoid_inactive`, `where`, `node_risk`, `diverse`, `max_cost`,
            `max_hops`, `time_limit`, `paths`, `diverse_from` and `cheapest`. For one pair, also
            `via`, `backup_source` and `backup_target`. See `route`. `show` is accepted, but adds
            nothing here.

    Returns:
        A score for each method, with "auto" first.

    Raises:
        InputError: A name or an option is not valid, or a named method does not support the
            options.

    Examples:
        >>> network = mcpath.load("trap.yaml")
        >>> comparison = mcpath.compare(network, "S", "T", protect="overlap", method="stsa")
        >>> [(score.method, score.failures) for score in comparison.results]
        [('auto', 0), ('stsa', 1)]
    """
    check_network(network)
    raise_faults(check_integer("pairs", pairs, 1), check_integer("seed", seed, 0))
    if (source is None) != (target is None):
        raise InputError(Fault("only one node is named", "name a source and a target, or neither"))
    notes: list[Note] = []
    auto_options = Options.from_keywords(RouteKeywords(**options, method="auto"))
    if named := as_name_tuple(method):
        method_options = options_by_method(auto_options, ["auto", *named])
    else:
        method_options = _supported_methods(auto_options, notes)
    router = make_router(network, method_options[0])
    if source is not None and target is not None:
        node_pairs = [router.ends(source, target)]
    else:
        refuse_named_nodes(auto_options, "name a source and a target")
        node_pairs = _choose_pairs(node_names(network), None if all_pairs else pairs, seed, notes)
    run = partial(_run_methods, network, method_options, keep_routes=source is not None)
    rows = map_with_progress(run, node_pairs, jobs, watch)

    routable = [row for row in rows if _objectives(row)]
    successful = {name for row in routable for name in _objectives(row)}
    common = [row for row in routable if _objectives(row).keys() == successful]
    infeasible = _count_with_status(rows, "infeasible")
    unproven = len(rows) - infeasible - _count_with_status(rows, "optimal")
    if unproven:
        text = (
            f"time ran out on {count_noun(unproven, 'pair')}, so the best answer found there "
            "is used as the optimum; raise --time-limit"
        )
        notes.append(Note(text, warning=True))
    return Comparison(
        pairs=len(rows),
        routable=len(routable),
        common=len(common),
        infeasible=infeasible,
        unproven=unproven,
        results=[
            _score(name, rows, routable, common if name in successful else []) for name in rows[0]
        ],
        **setting_fields(router, notes),
    )


def _supported_methods(options: Options, notes: list[Note]) -> list[Options]:
    """Return options for each method that supports them, and add a note on the other methods."""
    options, protect = resolve_options(options)
    supported, left_out = [], []
    for name in methods_for(protect):
        try:
            supported.append(resolve_options(replace(options, method=name))[0])
        except InputError:
            left_out.append(name)
    if left_out:
        names = join_names(left_out)
        notes.append(Note(f"left out because they do not support these options: {names}"))
    return supported


def _choose_pairs(
    nodes: list[str], most: int | None, seed: int, notes: list[Note]
) -> list[tuple[str, str]]:
    """Return all pairs of nodes, or a random sample if there are more than `most`."""
    total = math.comb(len(nodes), 2)
    if most is None or total <= most:
        return list(combinations(nodes, 2))
    notes.append(Note(f"chose {most:,} of {total:,} pairs with seed {seed}; --all-pairs uses all"))
    # With the plain seed, the pairs would be neighbours on the ring that `generate` makes from it.
    rng = random.Random(f"pairs {seed}")
    chosen = set[tuple[int, ...]]()
    while len(chosen) < most:
        chosen.add(tuple(sorted(rng.sample(range(len(nodes)), 2))))
    return [(nodes[first], nodes[second]) for first, second in sorted(chosen)]


def _run_methods(
    network: Network, method_options: Sequence[Options], pair: tuple[str, str], keep_routes: bool
) -> _Row:
    row = {}
    for options in method_options:
        _warm_up(options.method, options.protect)
        router = make_router(network, options)
        started = time.perf_counter()
        route = router.route(*pair)
        seconds = time.perf_counter() - started
        kept = route if keep_routes else None
        row[options.method] = _Answer(route.status, route.objective, route.cost, seconds, kept)
    return row


@cache
def _warm_up(method: str, protect: Protect) -> None:
    """Route once without timing it, because importing OR-Tools takes as long as many routes."""
    make_router(generate(), Options(protect=protect, method=method)).route("n1", "n2")


def _objectives(row: _Row) -> dict[str, float]:
    """Return the objective of each method that found a route."""
    return {name: answer.objective for name, answer in row.items() if answer.objective is not None}


def _count_with_status(rows: list[_Row], status: Status) -> int:
    """Count the pairs for which at least one method gave this status."""
    return sum(any(answer.status == status for answer in row.values()) for row in rows)


def _score(method: str, rows: list[_Row], routable: list[_Row], common: list[_Row]) -> MethodScore:
    gaps = [_gap(row, method) for row in routable]
    return MethodScore(
        method,
        mean_objective=_mean(row[method].objective for row in common),
        mean_gap=_mean(_gap(row, method) for row in common),
        optimal_share=_mean(gap == 0 for gap in gaps),
        failures=gaps.count(None),
        mean_cost=_mean(row[method].cost for row in common),
        mean_seconds=fmean(row[method].seconds for row in rows),
        route=rows[0][method].route,
    )


def _gap(row: _Row, method: str) -> float | None:
    """Return how far a method's objective is above the best one, or None if it found no route."""
    if (objective := row[method].objective) is None:
        return None
    best = min(_objectives(row).values())
    # Solvers round probabilities, so two proven optima may differ in their last digits.
    is_best = row[method].status == "optimal" or math.isclose(objective, best)
    return 0 if is_best else objective - best


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None

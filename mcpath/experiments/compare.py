"""All methods side by side, on the same pairs of nodes."""

import math
import random
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, partial
from itertools import combinations
from statistics import fmean
from typing import Any, NamedTuple, Unpack

from mcpath.experiments.common import (
    ProgressCallback,
    Setting,
    method_names,
    node_names,
    options_by_method,
    setting_of,
    watched_map,
)
from mcpath.experiments.generate import generate
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network, per_network
from mcpath.model.options import Options, ProblemKeywords, Protect, RouteKeywords
from mcpath.model.route import Route, Status
from mcpath.model.text import count_noun, join_names
from mcpath.model.validation import check_integer, raise_faults
from mcpath.solvers.methods import methods_for, resolve_options
from mcpath.solvers.router import Router

DEFAULT_PAIRS = 300

_router = per_network(Router)


@dataclass(frozen=True, slots=True)
class MethodScore:
    """How one method did. Means are over the common pairs; `route` is set if one pair was named."""

    method: str
    mean_objective: float | None
    mean_gap: float | None  # above the optimum, in the objective's unit
    optimal_share: float | None  # of the routable pairs
    failures: int
    mean_cost: float | None
    mean_seconds: float
    route: Route | None

    def to_dict(self, *, timings: bool = False) -> dict[str, Any]:
        fields = asdict(replace(self, route=None))
        fields["route"] = self.route and self.route.to_dict()
        if not timings:
            del fields["mean_seconds"]
        return fields


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison(Setting):
    """A score for each method.

    Of the `pairs`, some method routed the `routable` ones and every method the `common` ones,
    leaving aside a method that routed none. The `infeasible` ones have no route. On the `unproven`
    ones time ran out, and the best answer found stands in for the optimum.
    """

    pairs: int
    routable: int
    common: int
    infeasible: int
    unproven: int
    results: list[MethodScore]

    def to_dict(self, *, timings: bool = False) -> dict[str, Any]:
        """The comparison as `mcpath compare --json` prints it."""
        counts = ("pairs", "routable", "common", "infeasible", "unproven")
        return {
            **Setting.to_dict(self),
            **{name: getattr(self, name) for name in counts},
            "results": [score.to_dict(timings=timings) for score in self.results],
        }


class _Answer(NamedTuple):
    status: Status
    objective: float | None
    cost: float | None
    seconds: float
    route: Route | None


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
    """Run every method that fits, or `auto` and those named, on one pair of nodes or on many.

    Where the network has more than `pairs` pairs, that many are drawn by `seed`, or `all_pairs`.
    Each pair is routed on the empty network. The other keywords are those of `route`.
    """
    check_network(network)
    raise_faults(check_integer("pairs", pairs, 1), check_integer("seed", seed, 0))
    if (source is None) != (target is None):
        raise InputError(Fault("only one node is named", "name a source and a target, or neither"))
    notes: list[Note] = []
    reference = Options.from_keywords(RouteKeywords(**options, method="auto"))
    entrants = _entrants(reference, method, notes)
    router = _router(network, entrants[0])
    if source is not None and target is not None:
        chosen = [router.ends(source, target)]
    else:
        chosen = _drawn_pairs(node_names(network), None if all_pairs else pairs, seed, notes)
    race = partial(_race, network, entrants, keep_routes=source is not None)
    races = watched_map(race, chosen, jobs, watch)

    routable = [race for race in races if any(x.objective is not None for x in race)]
    finishers = {n for race in routable for n, x in enumerate(race) if x.objective is not None}
    common = [race for race in routable if all(race[n].objective is not None for n in finishers)]
    infeasible = sum(any(x.status == "infeasible" for x in race) for race in races)
    unproven = len(races) - infeasible - sum(any(x.status == "optimal" for x in r) for r in races)
    if unproven:
        text = (
            f"time ran out on {count_noun(unproven, 'pair')}, so the best answer found there "
            "is used as the optimum; raise --time-limit"
        )
        notes.append(Note(text, warning=True))
    return Comparison(
        pairs=len(races),
        routable=len(routable),
        common=len(common),
        infeasible=infeasible,
        unproven=unproven,
        results=[
            _score(entrant.method, n, races, routable, common if n in finishers else [])
            for n, entrant in enumerate(entrants)
        ],
        **setting_of(router, notes),
    )


def _entrants(options: Options, method: str | Iterable[str], notes: list[Note]) -> list[Options]:
    if named := method_names(method):
        return options_by_method(options, method_names(["auto", *named]))
    options, protect = resolve_options(options)
    entrants, unfit = [], []
    for name in methods_for(protect):
        try:
            entrants.append(resolve_options(replace(options, method=name))[0])
        except InputError:
            unfit.append(name)
    if unfit:
        notes.append(
            Note(f"left out because they do not support these options: {join_names(unfit)}")
        )
    return entrants


def _drawn_pairs(
    nodes: list[str], most: int | None, seed: int, notes: list[Note]
) -> list[tuple[str, str]]:
    total = math.comb(len(nodes), 2)
    if most is None or total <= most:
        return list(combinations(nodes, 2))
    notes.append(
        Note(f"chose {most:,} of {total:,} pairs with seed {seed}; --all-pairs uses all of them")
    )
    rng = random.Random(f"pairs {seed}")  # the bare seed would retrace the ring of `generate`
    drawn = set[tuple[int, ...]]()
    while len(drawn) < most:
        drawn.add(tuple(sorted(rng.sample(range(len(nodes)), 2))))
    return [(nodes[first], nodes[second]) for first, second in sorted(drawn)]


def _race(
    network: Network, entrants: Sequence[Options], pair: tuple[str, str], keep_routes: bool
) -> list[_Answer]:
    answers = []
    for options in entrants:
        _load_solver(options.method, options.protect)
        router = _router(network, options)
        started = time.perf_counter()
        route = router.route(*pair)
        seconds = time.perf_counter() - started
        kept = route if keep_routes else None
        answers.append(_Answer(route.status, route.objective, route.cost, seconds, kept))
    return answers


@cache
def _load_solver(method: str, protect: Protect) -> None:
    """Route once off the clock, since importing OR-Tools takes as long as hundreds of routes."""
    Router(generate(), Options(protect=protect, method=method)).route("n1", "n2")


def _score(
    method: str,
    place: int,
    races: Sequence[Sequence[_Answer]],
    routable: Sequence[Sequence[_Answer]],
    common: Sequence[Sequence[_Answer]],
) -> MethodScore:
    gaps = [_gap(race, place) for race in routable]
    return MethodScore(
        method,
        mean_objective=_mean(race[place].objective for race in common),
        mean_gap=_mean(_gap(race, place) for race in common),
        optimal_share=_mean(gap == 0 for gap in gaps),
        failures=gaps.count(None),
        mean_cost=_mean(race[place].cost for race in common),
        mean_seconds=fmean(race[place].seconds for race in races),
        route=races[0][place].route,
    )


def _gap(race: Sequence[_Answer], place: int) -> float | None:
    best = min(answer.objective for answer in race if answer.objective is not None)
    if (objective := race[place].objective) is None:
        return None
    # Solvers round probabilities, so two proven optima may differ in their last digits.
    is_best = race[place].status == "optimal" or math.isclose(objective, best)
    return 0 if is_best else objective - best


def _mean(values: Iterator[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None

"""The experiments of Yuan, Varma and Jue, section V, over several seeds."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import product
from statistics import fmean
from typing import Any, NamedTuple, get_args

from mcpath.experiments.common import ProgressCallback, watched_map
from mcpath.experiments.compare import compare
from mcpath.experiments.confidence_intervals import standard_error
from mcpath.experiments.generate import generate
from mcpath.model.options import Protect
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.validation import check_integer, raise_faults
from mcpath.solvers.methods import methods_for

SIZES = (10, 20, 40)
DEGREES = (2.6, 3.0)
INTENSITIES = (1, 2, 4, 6, 10, 15, 20)


class Effort(NamedTuple):
    seeds: int
    pairs: int


FULL = Effort(seeds=10, pairs=100)
QUICK = Effort(seeds=3, pairs=15)


class Series(NamedTuple):
    """A problem on networks of one size and degree; a figure follows it over the intensities."""

    protect: Protect
    nodes: int
    degree: float


# The paper states no size for Figures 5, 6, 8 and 9; they take those of Figures 11 and 12.
FIGURES = {
    5: Series("none", 20, 2.6),
    6: Series("none", 40, 3.0),
    7: Series("none", 10, 2.6),
    8: Series("total", 20, 2.6),
    9: Series("total", 40, 3.0),
    10: Series("total", 10, 2.6),
    11: Series("overlap", 20, 2.6),
    12: Series("overlap", 40, 3.0),
    13: Series("overlap", 10, 2.6),
}


@dataclass(frozen=True, slots=True)
class Trial:
    """One method on one random network, as `compare` scores it."""

    protect: Protect
    nodes: int
    degree: float
    intensity: float
    method: str
    seed: int
    colors: int
    pairs: int
    mean_objective: float
    mean_gap: float
    optimal_share: float
    failures: int


@dataclass(frozen=True, slots=True)
class Estimate:
    """A method's means over the seeds, with their standard errors.

    Where `nodes`, `degree` and `intensity` are None, it is over all of them, equally weighted.
    """

    protect: Protect
    nodes: int | None
    degree: float | None
    intensity: float | None
    method: str
    mean_objective: float
    objective_error: float | None
    mean_gap: float
    gap_error: float | None
    optimal_share: float
    failure_share: float


@dataclass(frozen=True, slots=True)
class Study:
    """The `trials`; `results` for each kind of network; and each method's `overall` estimate."""

    seeds: int
    pairs: int
    overall: list[Estimate]
    results: list[Estimate]
    trials: list[Trial]

    def estimates(self, series: Series, method: str | None = None) -> list[Estimate]:
        """The results of one series, for one method or for all."""
        of_series = (x for x in self.results if (x.protect, x.nodes, x.degree) == series)
        return [x for x in of_series if method in (None, x.method)]

    def to_dict(self) -> dict[str, Any]:
        """The study as `mcpath study --json` prints it."""
        return {"schema": JSON_SCHEMA, **asdict(self)}


def study(
    *,
    quick: bool = False,
    seeds: int | None = None,
    pairs: int | None = None,
    jobs: int | None = 1,
    watch: ProgressCallback | None = None,
) -> Study:
    """Compare the methods for each problem on networks of each size, degree and intensity.

    There is a network for each seed from 1 to `seeds`, and at most `pairs` pairs are routed on it.
    `quick` lowers the defaults of both.
    """
    effort = QUICK if quick else FULL
    seeds = effort.seeds if seeds is None else seeds
    pairs = effort.pairs if pairs is None else pairs
    raise_faults(check_integer("seeds", seeds, 1), check_integer("pairs", pairs, 1))
    # With the seeds outermost, each stretch of the run takes about as long as any other.
    networks = list(product(range(1, seeds + 1), SIZES, DEGREES, INTENSITIES))
    by_network = watched_map(partial(_trials, pairs=pairs), networks, jobs, watch)
    trials = [trial for trials in by_network for trial in trials]
    trials.sort(key=lambda trial: get_args(Protect).index(trial.protect))
    by_method = _grouped(trials, lambda x: (x.protect, x.method))
    by_kind = _grouped(trials, lambda x: (x.protect, x.nodes, x.degree, x.intensity, x.method))
    return Study(
        int(seeds),
        int(pairs),
        overall=[_estimate(group, None, None, None) for group in by_method],
        results=[_estimate(x, x[0].nodes, x[0].degree, x[0].intensity) for x in by_kind],
        trials=trials,
    )


def _trials(parameters: tuple[int, int, float, float], pairs: int) -> list[Trial]:
    seed, nodes, degree, intensity = parameters
    network = generate(nodes=nodes, degree=degree, intensity=intensity, seed=seed)
    trials = []
    for protect in get_args(Protect):
        # `auto` proves the same optima as `exact`, in a fraction of the time.
        methods = [name for name in methods_for(protect) if name != "exact"]
        comparison = compare(
            network, protect=protect, method=methods, pairs=pairs, seed=seed, time_limit=math.inf
        )
        trials += [
            Trial(
                protect=protect,
                nodes=nodes,
                degree=degree,
                intensity=intensity,
                method=score.method,
                seed=seed,
                colors=len(network.colors),
                pairs=comparison.pairs,
                mean_objective=score.mean_objective,
                mean_gap=score.mean_gap,
                optimal_share=score.optimal_share,
                failures=score.failures,
            )
            for score in comparison.results
            if score.mean_objective is not None
            and score.mean_gap is not None
            and score.optimal_share is not None
        ]
    return trials


def _estimate(
    trials: Sequence[Trial], nodes: int | None, degree: float | None, intensity: float | None
) -> Estimate:
    # Networks of one seed share their links, so only the seeds are independent samples.
    by_seed = _grouped(trials, lambda trial: trial.seed)
    objectives = [fmean(trial.mean_objective for trial in group) for group in by_seed]
    gaps = [fmean(trial.mean_gap for trial in group) for group in by_seed]
    return Estimate(
        protect=trials[0].protect,
        nodes=nodes,
        degree=degree,
        intensity=intensity,
        method=trials[0].method,
        mean_objective=fmean(objectives),
        objective_error=standard_error(objectives),
        mean_gap=fmean(gaps),
        gap_error=standard_error(gaps),
        optimal_share=fmean(trial.optimal_share for trial in trials),
        failure_share=fmean(trial.failures / trial.pairs for trial in trials),
    )


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], Hashable]) -> list[list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return list(groups.values())

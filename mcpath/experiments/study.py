"""The experiments of Yuan, Varma and Jue, section V, over several seeds."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import product
from operator import attrgetter
from statistics import fmean
from typing import Any, NamedTuple, get_args

from mcpath.experiments.compare import compare
from mcpath.experiments.confidence_intervals import standard_error
from mcpath.experiments.generate import generate
from mcpath.experiments.progress import ProgressCallback, map_with_progress
from mcpath.model.options import Protect
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.validation import check_integer, raise_faults
from mcpath.solvers.methods import methods_for

SIZES = (10, 20, 40)
DEGREES = (2.6, 3.0)
INTENSITIES = (1, 2, 4, 6, 10, 15, 20)


class StudySize(NamedTuple):
    """The number of seeds for each kind of network, and the most pairs to route on each."""

    seeds: int
    pairs: int


FULL = StudySize(seeds=10, pairs=100)
QUICK = StudySize(seeds=3, pairs=15)


class Series(NamedTuple):
    """One problem on networks of one size and degree. A figure plots it against the intensity."""

    protect: Protect
    nodes: int
    degree: float


# The paper gives no size for Figures 5, 6, 8 and 9, so they use the sizes of Figures 11 and 12.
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

    If `nodes`, `degree` and `intensity` are None, it covers all kinds of network, equally weighted.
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
    """The result of `study`.

    Attributes:
        seeds: The number of random networks of each kind.
        pairs: The most node pairs that were routed on each network.
        overall: An estimate for each problem and method, over all networks.
        results: An estimate for each problem, kind of network and method.
        trials: The score of each method for each problem on each single network.
    """

    seeds: int
    pairs: int
    overall: list[Estimate]
    results: list[Estimate]
    trials: list[Trial]

    def estimates(self, series: Series, method: str | None = None) -> list[Estimate]:
        """Return the results of one series, for one method or for all."""
        in_series = (row for row in self.results if (row.protect, row.nodes, row.degree) == series)
        return [row for row in in_series if method is None or row.method == method]

    def to_dict(self) -> dict[str, Any]:
        """Return the study as `mcpath study --json` prints it."""
        return {"schema": JSON_SCHEMA, **asdict(self)}


def study(
    *,
    quick: bool = False,
    seeds: int | None = None,
    pairs: int | None = None,
    jobs: int | None = 1,
    watch: ProgressCallback | None = None,
) -> Study:
    """Repeat the paper's experiments: compare the methods on many random networks.

    All three problems are solved on networks of 3 sizes, 2 degrees and 7 intensities.

    Args:
        quick: Lower the defaults of `seeds` and `pairs`.
        seeds: The number of networks of each kind. The default is 10, or 3 with `quick`.
        pairs: The most node pairs to route on each network. The default is 100, or 15 with `quick`.
        jobs: The number of processes. None uses every core if the run is long.
        watch: A function to call with the number of networks done and the total.

    Returns:
        All trials and their means. `write_study` makes the figures from them.

    Raises:
        InputError: `seeds`, `pairs` or `jobs` is not a whole number of 1 or more.

    Examples:
        >>> result = mcpath.study(seeds=1, pairs=1)
        >>> [estimate.method for estimate in result.overall if estimate.protect == "none"]
        ['auto', 'shortest', 'spcra', 'spacoa']
    """
    size = QUICK if quick else FULL
    seeds = size.seeds if seeds is None else seeds
    pairs = size.pairs if pairs is None else pairs
    raise_faults(check_integer("seeds", seeds, 1), check_integer("pairs", pairs, 1))
    # With the seeds outermost, all parts of the run take about equally long.
    networks = list(product(range(1, seeds + 1), SIZES, DEGREES, INTENSITIES))
    by_network = map_with_progress(partial(_run_trials, pairs=pairs), networks, jobs, watch)
    trials = [trial for trials in by_network for trial in trials]
    trials.sort(key=lambda trial: get_args(Protect).index(trial.protect))
    by_method = _group_by(trials, "protect", "method")
    by_kind = _group_by(trials, "protect", "nodes", "degree", "intensity", "method")
    return Study(
        int(seeds),
        int(pairs),
        overall=[_estimate(group, overall=True) for group in by_method],
        results=[_estimate(group, overall=False) for group in by_kind],
        trials=trials,
    )


def _run_trials(parameters: tuple[int, int, float, float], pairs: int) -> list[Trial]:
    """Generate one network, and compare the methods on it for each problem."""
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


def _estimate(trials: Sequence[Trial], *, overall: bool) -> Estimate:
    """Average the trials of one method: on one kind of network, or on all kinds if `overall`."""
    # Networks with the same seed share their links, so only the seeds are independent samples.
    by_seed = _group_by(trials, "seed")
    objectives = [fmean(trial.mean_objective for trial in group) for group in by_seed]
    gaps = [fmean(trial.mean_gap for trial in group) for group in by_seed]
    return Estimate(
        protect=trials[0].protect,
        nodes=None if overall else trials[0].nodes,
        degree=None if overall else trials[0].degree,
        intensity=None if overall else trials[0].intensity,
        method=trials[0].method,
        mean_objective=fmean(objectives),
        objective_error=standard_error(objectives),
        mean_gap=fmean(gaps),
        gap_error=standard_error(gaps),
        optimal_share=fmean(trial.optimal_share for trial in trials),
        failure_share=fmean(trial.failures / trial.pairs for trial in trials),
    )


def _group_by(trials: Iterable[Trial], *fields: str) -> list[list[Trial]]:
    key, groups = attrgetter(*fields), defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return list(groups.values())

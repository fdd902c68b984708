"""The exposure of all the demands, for any set of candidates."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from mcpath.model.network import Demand
from mcpath.model.text import clean_number
from mcpath.parallel.ordered_map import ordered_map
from mcpath.planning.invest.bounds import UNREACHABLE, Bounds
from mcpath.planning.invest.searcher import Question, Searcher

ProgressCallback = Callable[[str, int, int], None]  # gets the step, the work done and its total

_MIN_PAIRS_FOR_WORKERS = 100  # for fewer pairs, starting the processes takes longer than the work


class Total(NamedTuple):
    """The demands that have no path, and the exposure of the others. Less is better."""

    unreachable: int
    exposure: float


class Traffic(NamedTuple):
    """All the demands between two nodes: their number and their summed bandwidth."""

    demands: int
    bandwidth: float


class Exposure:
    """Holds the `Bounds` of each pair of nodes that has traffic, and asks for new searches.

    Attributes:
        traffic: The traffic of each pair of nodes.
        bounds: What is known about each pair, in the same order.
    """

    def __init__(
        self,
        demands: Sequence[Demand],
        searcher: Searcher,
        jobs: int | None,
        on_progress: ProgressCallback,
    ) -> None:
        self._searcher, self._jobs, self._on_progress = searcher, jobs, on_progress
        bandwidths: dict[tuple[str, str], list[float]] = {}
        for demand in demands:
            bandwidths.setdefault(_ends(demand), []).append(demand.bandwidth)
        self._position = {ends: position for position, ends in enumerate(bandwidths)}
        self.bounds = [Bounds(*ends) for ends in bandwidths]
        self.traffic = [
            Traffic(len(values), clean_number(math.fsum(values))) for values in bandwidths.values()
        ]

    def bounds_of(self, demand: Demand) -> Bounds:
        """What is known about the two ends of a demand."""
        return self.bounds[self._position[_ends(demand)]]

    def ask(self, question: Question, stop_at: float, step: str) -> None:
        """Answer a question for every pair, until the time `stop_at`. `step` names the work."""
        if time.monotonic() > stop_at:
            return
        positions = [
            position
            for position, bounds in enumerate(self.bounds)
            if not question.is_answered_by(bounds)
        ]
        answers = ordered_map(
            partial(self._searcher.answer, question, stop_at),
            [self.bounds[position] for position in positions],
            jobs=self._jobs if len(positions) >= _MIN_PAIRS_FOR_WORKERS else 1,
        )
        self._on_progress(step, 0, len(positions))
        with closing(answers):
            for done, (position, bounds) in enumerate(zip(positions, answers, strict=True), 1):
                self.bounds[position] = bounds
                self._on_progress(step, done, len(positions))

    def total(self, built: int) -> Total:
        """The total over the best known routes. The true total is never greater."""
        unreachable, exposures = 0, []
        for bounds, traffic in zip(self.bounds, self.traffic, strict=True):
            risk_count = bounds.upper(built)
            if risk_count == UNREACHABLE:
                unreachable += traffic.demands
            else:
                exposures.append(risk_count * traffic.bandwidth)
        return Total(unreachable, clean_number(math.fsum(exposures)))

    def is_exact(self, built: int) -> bool:
        """Whether `total` is proven for this set."""
        return all(bounds.is_exact(built) for bounds in self.bounds)


def _ends(demand: Demand) -> tuple[str, str]:
    """Links are two-way, so both directions have the same risks."""
    return min(demand.source, demand.target), max(demand.source, demand.target)

"""Chooses the steps that the table shows and the plot labels, if there are too many."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mcpath.planning.tradeoff import TradeoffStep, compared_with

MAX_STEPS = 10


def main_steps(steps: Sequence[TradeoffStep]) -> list[TradeoffStep]:
    """At most `MAX_STEPS` steps, each compared with the one before it in the new list.

    The cheapest, the safest and the safest verified step always stay. Then the step with the
    largest gain is added, again and again. Its gain is the risk that it removes from the kept step
    before it, times the cost that it saves against the kept step after it.
    """
    levels, costs = _risk_levels(steps), [step.cost or 0 for step in steps]
    safest_verified = max((i for i, step in enumerate(steps) if step.verified), default=0)
    kept = sorted({0, safest_verified, len(steps) - 1})
    while len(kept) < min(MAX_STEPS, len(steps)):
        gains = {
            index: (levels[before] - levels[index]) * (costs[after] - costs[index])
            for before, after in pairwise(kept)
            for index in range(before + 1, after)
        }
        kept = sorted([*kept, max(gains, key=gains.__getitem__)])
    return [steps[0], *(compared_with(steps[i], steps[before]) for before, i in pairwise(kept))]


def _risk_levels(steps: Sequence[TradeoffStep]) -> list[float]:
    """Counts as they are, and probabilities as logarithms, since each further nine matters."""
    objectives = [step.objective or 0 for step in steps]
    if steps[0].minimize == "count":
        return objectives
    instead_of_zero = min(filter(None, objectives), default=1) / 10
    return [math.log(objective or instead_of_zero) for objective in objectives]

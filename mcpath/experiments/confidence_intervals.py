"""Confidence intervals and standard errors."""

import math
from collections.abc import Sequence
from statistics import stdev

BATCHES = 20
_STUDENT_95 = 2.093  # for BATCHES - 1 degrees of freedom
_NORMAL_95 = 1.96


def batch_means_interval(hits: Sequence[int], trials: Sequence[int]) -> tuple[float, float]:
    """Return a 95 % interval for the share of hits, given the counts in `BATCHES` batches.

    Batch means alone give a width of zero if all batches agree. So the interval is widened to
    include the Wilson interval, which assumes independent trials.

    >>> [round(bound, 4) for bound in batch_means_interval([0] * 20, [50] * 20)]
    [0.0, 0.0038]
    """
    total = sum(trials)
    share = sum(hits) / total
    residuals = [hit - share * count for hit, count in zip(hits, trials, strict=True)]
    margin = _STUDENT_95 * stdev(residuals) * math.sqrt(BATCHES) / total
    low, high = _wilson_interval(share, total)
    return max(0.0, min(low, share - margin)), min(1.0, max(high, share + margin))


def standard_error(samples: Sequence[float]) -> float | None:
    """Return the standard error of the mean of independent samples, or None for just one."""
    return stdev(samples) / math.sqrt(len(samples)) if len(samples) > 1 else None


def _wilson_interval(share: float, trials: int) -> tuple[float, float]:
    weight = _NORMAL_95**2 / trials
    spread = math.sqrt(weight * share * (1 - share) + weight**2 / 4)
    middle = share + weight / 2
    return (middle - spread) / (1 + weight), (middle + spread) / (1 + weight)

"""How far an estimate may be off."""

import math
from collections.abc import Sequence
from statistics import stdev

BATCHES = 20
_STUDENT_95 = 2.093  # for BATCHES - 1 degrees of freedom
_NORMAL_95 = 1.96


def batch_means_interval(hits: Sequence[int], trials: Sequence[int]) -> tuple[float, float]:
    """A 95 % interval for the share of hits, from their counts in BATCHES successive batches.

    It is never narrower than independent trials would allow, as batch means are where all agree.

    >>> [round(bound, 4) for bound in batch_means_interval([0] * 20, [50] * 20)]
    [0.0, 0.0038]
    """
    total = sum(trials)
    share = sum(hits) / total
    surpluses = [hit - share * count for hit, count in zip(hits, trials, strict=True)]
    margin = _STUDENT_95 * stdev(surpluses) * math.sqrt(BATCHES) / total
    low, high = _wilson(share, total)
    return max(0.0, min(low, share - margin)), min(1.0, max(high, share + margin))


def standard_error(samples: Sequence[float]) -> float | None:
    """Of the mean of independent samples, if there are several."""
    return stdev(samples) / math.sqrt(len(samples)) if len(samples) > 1 else None


def _wilson(share: float, trials: int) -> tuple[float, float]:
    weight = _NORMAL_95**2 / trials
    spread = math.sqrt(weight * share * (1 - share) + weight**2 / 4)
    middle = share + weight / 2
    return (middle - spread) / (1 + weight), (middle + spread) / (1 + weight)

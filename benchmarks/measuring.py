"""Timing and peak memory."""

import math
import multiprocessing
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean, median

from benchmarks.tables import figure

_FEWEST_FOR_PERCENTILE = 100


def timed(function: Callable, *args, **keywords) -> tuple:
    """The function's result, and the seconds that it took."""
    start = time.perf_counter()
    result = function(*args, **keywords)
    return result, time.perf_counter() - start


def cpu_timed(function: Callable, *args, **keywords) -> tuple:
    """The function's result, and its CPU time in seconds, which other programs affect less."""
    start = time.process_time()
    result = function(*args, **keywords)
    return result, time.process_time() - start


def time_summary(seconds: Sequence[float]) -> list[str]:
    """The mean, the median and the 99th percentile (by nearest rank), in milliseconds."""
    times = sorted(1000 * value for value in seconds)
    percentile = figure(times[math.ceil(99 * len(times) / 100) - 1])
    is_enough = len(times) >= _FEWEST_FOR_PERCENTILE
    return [figure(mean(times)), figure(median(times)), percentile if is_enough else "too few"]


def in_new_process(function: Callable, *args) -> tuple:
    """The function's result, and the peak memory in MB of a process that ran nothing else."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, function, *args).result()


def _with_peak_memory(function: Callable, *args) -> tuple:
    result = function(*args)
    if sys.platform == "linux":  # here getrusage would also count the parent's peak
        status = Path("/proc/self/status").read_text()
        return result, int(status.partition("VmHWM:")[2].split()[0]) / 1024
    import resource  # not on Windows

    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2

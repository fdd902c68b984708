"""Timing, peak memory and Markdown tables."""

import multiprocessing
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def timed(function: Callable, *args, **keywords) -> tuple:
    """The function's result, and the seconds that it took."""
    start = time.perf_counter()
    result = function(*args, **keywords)
    return result, time.perf_counter() - start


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


def figure(number: float) -> str:
    """Format a number with two significant digits, or as a whole number if it is 10 or more."""
    return f"{number:,.0f}" if number >= 10 else f"{number:#.2g}"


def print_table(title: str, header: list[str], rows: Iterable[list]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)

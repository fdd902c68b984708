"""Runs the steps of an experiment, and reports its progress."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TypeVar

from mcpath.parallel.ordered_map import ordered_map

Item = TypeVar("Item")
Result = TypeVar("Result")

ProgressCallback = Callable[[int, int], None]  # called with the steps done and the total


def map_with_progress(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int | None,
    watch: ProgressCallback | None,
) -> list[Result]:
    """Run `ordered_map`, and call `watch` at the start and after each result."""
    results: list[Result] = []
    report = watch or (lambda done, total: None)
    report(0, len(items))
    with closing(ordered_map(function, items, jobs=jobs)) as running:
        for result in running:
            results.append(result)
            report(len(results), len(items))
    return results

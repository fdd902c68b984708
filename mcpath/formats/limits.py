"""Limits on the size of a file. They are far above real use, and stop a huge file early."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mcpath.formats.fields.values import MAX_DEPTH
from mcpath.model.errors import Fault, InputError, Place

MAX_BYTES = 100_000_000  # a workbook must be within this after unzipping too
MAX_ITEMS = 250_000  # in any one list: links, nodes, SRLGs, demands
MAX_VALUES = 5_000_000
MAX_COPIES = 2_000_000  # values that YAML aliases, GraphML defaults or merged cells add
CHARACTERS_PER_VALUE = 32  # a long string counts as several values


def check_bytes(count: int, file: str, max_bytes: int = MAX_BYTES) -> None:
    """Raise InputError if a file has too many bytes."""
    if count > max_bytes:
        raise _limit_error(f"is larger than {max_bytes // 10**6:,} MB", file)


def check_items(count: int, file: str, line: int | None = None) -> None:
    """Raise InputError if one list has too many items."""
    if count > MAX_ITEMS:
        problem = f"lists more than {MAX_ITEMS:,} links, nodes or other items"
        raise _limit_error(problem, file, line)


def check_values(count: int, file: str, line: int | None = None) -> None:
    """Raise InputError if the whole file has too many values."""
    if count > MAX_VALUES:
        raise _limit_error(f"holds more than {MAX_VALUES:,} values", file, line)


def check_depth(depth: int, file: str, line: int | None = None) -> None:
    """Raise InputError if values are nested too deeply."""
    if depth > MAX_DEPTH:
        raise _limit_error(f"is nested more than {MAX_DEPTH} levels deep", file, line)


def check_copies(count: int, feature: str, file: str, line: int | None = None) -> None:
    """Raise InputError if a feature of the format, such as aliases, adds too many values."""
    if count > MAX_COPIES:
        problem = f"expands by more than {MAX_COPIES:,} values through its {feature}"
        raise _limit_error(problem, file, line)


def check_readable(document: dict[str, Any], size: int, file: str) -> None:
    """Raise InputError if a document, written as `size` bytes, would be too large to read again."""
    longest = max(len(part) for part in document.values() if isinstance(part, list | dict))
    if file.lower().endswith(".geojson"):  # it has the nodes and the links in one list
        longest = max(longest, len(document["nodes"]) + len(document["links"]))
    if size > MAX_BYTES or longest > MAX_ITEMS or _count_values(document) > MAX_VALUES:
        cause = "the network is larger than mcpath's limits, so the file could not be read again"
        raise InputError(Fault(cause, "use fewer links or smaller SRLGs", Place(file)))


def _count_values(value: Any) -> int:
    if isinstance(value, dict):
        return 1 + sum(map(text_weight, value)) + sum(map(_count_values, value.values()))
    if isinstance(value, list):
        return 1 + sum(map(_count_values, value))
    return text_weight(value) if isinstance(value, str) else 1


def text_weight(text: str) -> int:
    """The number of values that a string counts as. Long strings count as several."""
    return 1 + len(text) // CHARACTERS_PER_VALUE


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """Pause the garbage collector, which would scan the growing heap many times during reading."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _limit_error(problem: str, file: str, line: int | None = None) -> InputError:
    fix = "that is over mcpath's limit; check that it is the right file"
    return InputError(Fault(f"the file {problem}", fix, Place(file, line)))

"""How much a file may hold. Each limit is far above real use, and stops a runaway file early."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mcpath.formats.fields.values import MOST_DEPTH
from mcpath.model.errors import Fault, InputError, Place

MOST_BYTES = 100_000_000  # of a workbook, once unzipped
MOST_ITEMS = 250_000  # in any one list: links, nodes, SRLGs, demands
MOST_VALUES = 5_000_000
MOST_COPIES = 2_000_000  # values that YAML aliases, GraphML defaults or merged cells add


def check_bytes(count: int, file: str, most: int = MOST_BYTES) -> None:
    if count > most:
        raise _past(f"is larger than {most // 10**6:,} MB", file)


def check_items(count: int, file: str, line: int | None = None) -> None:
    if count > MOST_ITEMS:
        raise _past(f"lists more than {MOST_ITEMS:,} links, nodes or other items", file, line)


def check_values(count: int, file: str, line: int | None = None) -> None:
    if count > MOST_VALUES:
        raise _past(f"holds more than {MOST_VALUES:,} values", file, line)


def check_depth(depth: int, file: str, line: int | None = None) -> None:
    if depth > MOST_DEPTH:
        raise _past(f"is nested more than {MOST_DEPTH} levels deep", file, line)


def check_copies(count: int, means: str, file: str, line: int | None = None) -> None:
    if count > MOST_COPIES:
        raise _past(f"expands by more than {MOST_COPIES:,} values through its {means}", file, line)


def check_readable(document: dict[str, Any], size: int, file: str) -> None:
    """Refuse to write `size` bytes of a document that could not be read again."""
    longest = max(len(part) for part in document.values() if isinstance(part, list | dict))
    if size > MOST_BYTES or longest > MOST_ITEMS or _values(document) > MOST_VALUES:
        cause = "the network is larger than mcpath's limits, so the file could not be read again"
        raise InputError(Fault(cause, "use fewer links or smaller SRLGs", Place(file)))


def _values(value: Any) -> int:
    if isinstance(value, dict):
        return 1 + sum(map(weight, value)) + sum(map(_values, value.values()))
    if isinstance(value, list):
        return 1 + sum(map(_values, value))
    return weight(value) if isinstance(value, str) else 1


def weight(text: str) -> int:
    """How many values a copy of this text counts for."""
    return 1 + len(text) // 32


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep reading linear: the garbage collector would walk a growing heap again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _past(limit: str, file: str, line: int | None = None) -> InputError:
    fix = "that is over mcpath's limit; check that it is the right file"
    return InputError(Fault(f"the file {limit}", fix, Place(file, line)))

"""Running each stage of a stream for several items in a row."""

import time
from collections.abc import Generator, Iterator
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")

MAX_ITEMS = 128
MAX_SECONDS = 0.1


def in_bursts(items: Iterator[Item]) -> Generator[Item, None, None]:
    """The same items, but computed a few at a time, before any of the few is passed on.

    The code that computes them then stays in the processor's caches. No further item is started
    after `MAX_SECONDS`. If an item raises an error, the items before it are passed on first.
    """
    while True:
        burst, deadline = [], time.monotonic() + MAX_SECONDS
        try:
            for item in islice(items, MAX_ITEMS):
                burst.append(item)
                if time.monotonic() > deadline:
                    break
        except Exception:
            yield from burst
            raise
        if not burst:
            return
        yield from burst

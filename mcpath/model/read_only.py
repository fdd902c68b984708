"""A dict and a list that refuse changes.

Unlike `MappingProxyType`, they can be pickled and passed to `json.dumps`, they compare equal to
plain dicts and lists, and they are as fast to read.
"""

from collections.abc import Mapping
from typing import Any, NoReturn


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError("a Network is read-only; make a changed copy with dataclasses.replace")


class ReadOnlyDict(dict[Any, Any]):
    """A dict whose values are read-only too. Make one with `read_only`."""

    __slots__ = ()
    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        # The values are left out because they may be lists. Equal dicts still hash alike.
        return hash(frozenset(self))

    def __reduce__(self) -> tuple[Any, ...]:
        # By default, pickle and copy would add the items one by one.
        return ReadOnlyDict, (dict(self),)


class ReadOnlyList(list[Any]):
    """A list whose items are read-only too. Make one with `read_only`."""

    __slots__ = ()
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return ReadOnlyList, (list(self),)


EMPTY = ReadOnlyDict()  # most nodes and links have no attributes, so they share this one
_ALREADY_READ_ONLY = frozenset((str, int, float, bool, type(None), ReadOnlyDict, ReadOnlyList))


def read_only(value: Any) -> Any:
    """Return a copy of a value in which no mapping, list or set can be changed.

    >>> read_only({"owners": ["north"]})["owners"].append("south")
    Traceback (most recent call last):
    TypeError: a Network is read-only; make a changed copy with dataclasses.replace
    """
    if type(value) in _ALREADY_READ_ONLY:
        return value
    if isinstance(value, (dict, Mapping)):  # dict comes first because that check is much faster
        if not value:
            return EMPTY
        return ReadOnlyDict({key: read_only(item) for key, item in value.items()})
    if isinstance(value, list):
        return ReadOnlyList(map(read_only, value))
    if isinstance(value, tuple):
        return tuple(map(read_only, value))
    return frozenset(value) if isinstance(value, set) else value


def mutable_copy(value: Any) -> Any:
    """Return a copy of a value that is made of plain dicts and lists."""
    if isinstance(value, dict):
        return {key: mutable_copy(item) for key, item in value.items()}
    if isinstance(value, list):
        return [mutable_copy(item) for item in value]
    if isinstance(value, tuple):
        return tuple(map(mutable_copy, value))
    return value

"""Loading the pickles that an earlier release stored."""

from collections.abc import Sequence
from dataclasses import MISSING, fields
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)


def loads_older_pickles(cls: Class) -> Class:
    """Let a frozen dataclass with slots load pickles that lack its last fields.

    Such a class is pickled as a list of values. Without this, the newer fields would stay unset.
    """
    cls.__setstate__ = _restore_fields  # type: ignore[attr-defined]
    return cls


def _restore_fields(item: Any, values: Sequence[Any]) -> None:
    for position, field in enumerate(fields(item)):
        if position < len(values):
            value = values[position]
        elif field.default_factory is not MISSING:
            value = field.default_factory()
        else:
            value = field.default
        object.__setattr__(item, field.name, value)

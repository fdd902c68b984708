"""A faster way to make the frozen objects that every request returns."""

from collections.abc import Callable
from copy import copy
from dataclasses import fields, make_dataclass
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Frozen = TypeVar("Frozen")


def quick_constructor(cls: Callable[Arguments, Frozen]) -> Callable[Arguments, Frozen]:
    """A constructor for a frozen dataclass that has slots, no base class and no `__post_init__`.

    The usual one calls `object.__setattr__` for each field, which is several times slower than an
    assignment. This one fills in an object that has the same slots, and then changes its class.
    """
    frozen: Any = cls

    def freeze(item: Any) -> None:
        item.__class__ = frozen

    return make_dataclass(
        frozen.__name__,
        [(field.name, field.type, copy(field)) for field in fields(frozen)],
        namespace={"__post_init__": freeze},
        repr=False,
        eq=False,
        slots=True,
    )

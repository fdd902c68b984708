"""Checks on the numbers that callers give as options. Each yields its fault, if it finds one."""

import math
from collections.abc import Iterator
from numbers import Integral, Real

from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.text import clean_number


def flag_name(option: str) -> str:
    """An option as the command line spells it."""
    return "--" + option.replace("_", "-")


def real_or_nan(value: object) -> float:
    """A number of any type, NumPy's too, as a float. Anything else is NaN, and passes no check."""
    if not isinstance(value, Real) or isinstance(value, bool):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def raise_faults(*checks: Iterator[Fault]) -> None:
    """InputError with every fault that the checks find."""
    if faults := [fault for check in checks for fault in check]:
        raise InputError(*faults)


def check_integer(option: str, value: object, least: int) -> Iterator[Fault]:
    if not (isinstance(value, Integral) and real_or_nan(value) >= least):
        yield invalid_option(option, value, f"give a whole number of {least:,} or more")


def check_minimum(option: str, value: object, least: float, why: str = "") -> Iterator[Fault]:
    if not least <= real_or_nan(value) < math.inf:
        yield invalid_option(option, value, f"give a number of {least} or more{why and ', '}{why}")


def check_range(option: str, value: object, least: float, most: float) -> Iterator[Fault]:
    if not least <= real_or_nan(value) <= most:
        yield invalid_option(option, value, f"give a number from {least:,} to {most:,}")


def invalid_option(option: str, value: object, fix: str) -> Fault:
    shown = clean_number(value) if isinstance(value, float) and abs(value) < 1e15 else value
    return Fault(f"{keyword(option)} cannot be {shown!r}", fix)

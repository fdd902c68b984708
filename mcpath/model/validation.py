"""Checks on the numbers that callers give as options. Each check yields its fault, if any."""

import math
from collections.abc import Iterator
from numbers import Integral, Real

from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.text import clean_number


def flag_name(option: str) -> str:
    """Return the command-line flag of an option, for notes and reasons. Errors use `keyword`."""
    return "--" + option.replace("_", "-")


def real_or_nan(value: object) -> float:
    """Convert a number of any type, NumPy's too, to a float.

    Anything else, text and booleans included, becomes NaN, which fails every comparison.
    """
    # The check for Real alone is much slower.
    if not isinstance(value, (int, float, Real)) or isinstance(value, bool):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def raise_faults(*checks: Iterator[Fault]) -> None:
    """Raise one InputError with all the faults that the checks find, if there are any."""
    if faults := [fault for check in checks for fault in check]:
        raise InputError(*faults)


def check_integer(option: str, value: object, least: int) -> Iterator[Fault]:
    """Check for a whole number of `least` or more."""
    if not (isinstance(value, Integral) and real_or_nan(value) >= least):
        yield invalid_option(option, value, f"give a whole number of {least:,} or more")


def check_minimum(option: str, value: object, least: float, why: str = "") -> Iterator[Fault]:
    """Check for a finite number of `least` or more. `why` explains the minimum to the user."""
    if not least <= real_or_nan(value) < math.inf:
        fix = f"give a number of {least} or more"
        yield invalid_option(option, value, f"{fix}, {why}" if why else fix)


def check_range(option: str, value: object, least: float, most: float) -> Iterator[Fault]:
    """Check for a number from `least` to `most`, both included."""
    if not least <= real_or_nan(value) <= most:
        yield invalid_option(option, value, f"give a number from {least:,} to {most:,}")


def invalid_option(option: str, value: object, fix: str) -> Fault:
    """Make the fault that says an option cannot have this value."""
    shown = clean_number(value) if isinstance(value, float) and abs(value) < 1e15 else value
    return Fault(f"{keyword(option)} cannot be {shown!r}", fix)

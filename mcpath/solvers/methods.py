"""The table of methods, and the options that each one supports."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import get_args

from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.options import Options, Protect
from mcpath.model.text import join_names
from mcpath.solvers import heuristics
from mcpath.solvers.auto import auto
from mcpath.solvers.ilp.exact import exact
from mcpath.solvers.problem import Outcome, Paths, Problem

_ALL_PROTECTS: tuple[Protect, ...] = get_args(Protect)


@dataclass(frozen=True, slots=True)
class Method:
    """A solver, and the kinds of protection that it supports."""

    solve: Callable[[Problem], Outcome]
    protects: tuple[Protect, ...]  # the first is the default
    proves: bool = False  # whether it is exact, and so can prove a route optimal


def _heuristic(find: Callable[[Problem], Paths | None], *protects: Protect) -> Method:
    return Method(lambda problem: Outcome(find(problem)), protects)


METHODS = {
    "auto": Method(auto, _ALL_PROTECTS, proves=True),
    "exact": Method(exact, _ALL_PROTECTS, proves=True),
    "shortest": _heuristic(heuristics.cheapest, *_ALL_PROTECTS),
    "spcra": _heuristic(heuristics.color_reduction, "none"),
    "spacoa": _heuristic(heuristics.all_color_optimization, "none"),
    "dpcra": _heuristic(heuristics.color_reduction, "total"),
    "dpacoa": _heuristic(heuristics.all_color_optimization, "total"),
    "stsa": _heuristic(heuristics.simple_two_step, "overlap"),
    "mcfpa": _heuristic(heuristics.minimum_color_first_path, "overlap"),
    "jsmoca": _heuristic(heuristics.joint_search, "overlap"),
}


def methods_for(protect: Protect) -> list[str]:
    """The names of the methods that support this kind of protection."""
    return [name for name, method in METHODS.items() if protect in method.protects]


def resolve_options(options: Options) -> tuple[Options, Protect]:
    """Fill in the options that others imply. Raise InputError if the options conflict."""
    name = options.method
    if name not in METHODS:
        fix = did_you_mean(str(name), METHODS) or f"use {join_names(list(METHODS), 'or')}"
        raise InputError(Fault(f"there is no method {name!r}", fix))
    method, faults = METHODS[name], []
    protect = options.protect or ("overlap" if options.diverse else method.protects[0])
    resolved = replace(options, protect=protect).with_implied_risks()
    disjoint = resolved.disjoint
    if protect not in method.protects:
        cause = f"`method={name!r}` solves `protect={method.protects[0]!r}`, not {protect}"
        faults.append(Fault(cause, f"use {join_names(methods_for(protect), 'or')}"))
    if disjoint == "none" and protect != "overlap":
        faults.append(Fault("`disjoint='none'` works only with `protect='overlap'`"))
    if not method.proves:
        limits = ("max_cost", "max_hops")
        unsupported = [keyword(limit) for limit in limits if getattr(options, limit) is not None]
        if disjoint == "none" and options.diverse:
            unsupported.append("`diverse=True`")
        elif disjoint in ("max", "none"):
            unsupported.append(keyword("disjoint", disjoint))
        if unsupported:
            cause = f"`method={name!r}` does not support {join_names(unsupported, 'or')}"
            faults.append(Fault(cause, "use `method='auto'` or `method='exact'`"))
    if faults:
        raise InputError(*faults)
    return resolved, protect

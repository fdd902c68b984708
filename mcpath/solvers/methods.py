"""The table of methods, and the options that each one supports."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import get_args

from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.options import Options, Protect
from mcpath.model.request import Leg, Request
from mcpath.model.text import join_names
from mcpath.solvers import heuristics
from mcpath.solvers.auto import auto
from mcpath.solvers.downtime.pair_search import least_downtime
from mcpath.solvers.ilp.exact import exact
from mcpath.solvers.problem import Outcome, Paths, Problem

_ALL_PROTECTS: tuple[Protect, ...] = get_args(Protect)
_ONLY_PLAIN = "serves only one path, or one pair between two nodes"
_INSTEAD_OF_MAX = "use `disjoint='none'`, which counts each shared link as a risk"
_DOWNTIME = "`minimize='downtime'`"
_USE_PROBABILITY = "use `minimize='probability'`"
_USE_EXACT_METHOD = "use `method='auto'` or `method='exact'`"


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
_AUTO_FOR_DOWNTIME = Method(least_downtime, ("none", "overlap"), proves=True)


def methods_for(protect: Protect) -> list[str]:
    """The names of the methods that support this kind of protection."""
    return [name for name, method in METHODS.items() if protect in method.protects]


def resolve_options(options: Options) -> tuple[Options, Protect]:
    """Fill in the options that others imply. Raise InputError if the options conflict."""
    name = options.method
    if name not in METHODS:
        fix = did_you_mean(str(name), METHODS) or f"use {join_names(list(METHODS), 'or')}"
        raise InputError(Fault(f"there is no method {name!r}", fix))
    protect = _implied_protect(options)
    resolved = replace(options, protect=protect).with_implied_risks()
    faults = [*_conflicts(resolved), *_unsupported_by_method(resolved, protect)]
    if options.minimize == "downtime":
        faults += _unsupported_by_downtime(resolved)
    if faults:
        raise InputError(*faults)
    return resolved, protect


def method_for(request: Request, options: Options) -> Method:
    """The method that answers a request. Raises InputError if the options cannot serve it."""
    method = _method_by_name(request, options)
    if options.minimize != "downtime":
        return method
    if fault := too_many_paths_for_downtime(request, options):
        raise InputError(fault)
    return _AUTO_FOR_DOWNTIME if method.proves else method


def too_many_paths_for_downtime(request: Request, options: Options) -> Fault | None:
    """The fault of a request that is too large for the search for the least downtime."""
    if options.minimize != "downtime" or (len(request.legs) <= 2 and not request.existing):
        return None
    cause = f"{_DOWNTIME} serves one path or one pair, and no larger group"
    return Fault(cause, _USE_PROBABILITY)


def _method_by_name(request: Request, options: Options) -> Method:
    method = METHODS[options.method]
    if request.is_plain and (len(request.legs) > 1 or "none" in method.protects):
        return method
    # A new backup for a working path is still a plain pair, and `auto` always finds it.
    is_pair = Request(tuple(Leg(leg.source, leg.target, leg.via) for leg in request.legs)).is_plain
    is_pair = is_pair and not request.existing
    if options.disjoint == "max" and not is_pair:
        raise InputError(Fault(f"`disjoint='max'` {_ONLY_PLAIN}", _INSTEAD_OF_MAX))
    if not method.proves and not is_pair:
        raise InputError(Fault(f"`method={options.method!r}` {_ONLY_PLAIN}", _USE_EXACT_METHOD))
    return METHODS["auto"] if is_pair else method


def _implied_protect(options: Options) -> Protect:
    if options.diverse_from and options.protect == "none" and options.path_count == 1:
        return "overlap"  # one path was asked for, and it should share the least
    if options.protect:
        return options.protect
    if options.diverse or _group_keywords(options, with_via=False):
        return "overlap"
    protect = METHODS[options.method].protects[0]
    return "overlap" if options.paths and protect == "none" else protect


def _group_keywords(options: Options, *, with_via: bool = True) -> list[str]:
    """The given options that ask for more than a plain path or pair."""
    is_given = {
        keyword("paths", options.path_count): options.path_count > 2,
        keyword("backup_source"): options.backup_source is not None,
        keyword("backup_target"): options.backup_target is not None,
        keyword("diverse_from"): bool(options.diverse_from),
        keyword("via"): with_via and bool(options.via),
    }
    return [name for name in is_given if is_given[name]]


def _conflicts(options: Options) -> Iterator[Fault]:
    """The faults in the combination of resolved options, whatever the method."""
    backup_end = keyword("backup_target" if options.backup_source is None else "backup_source")
    if options.paths is not None and options.has_backup_ends:
        cause = f"`paths` cannot go with {backup_end}, which asks for a pair"
        yield Fault(cause, "for more paths with different ends, use a diverse_group in a batch")
    elif options.protect == "none" and options.path_count > 1:
        cause = f"{backup_end if options.has_backup_ends else '`paths`'} asks for several paths"
        yield Fault(f"{cause}, so it cannot go with `protect='none'`", "leave out one of the two")
    if options.diverse_from and options.protect == "total":
        cause = "`diverse_from` minimizes what is shared, so it cannot go with `protect='total'`"
        yield Fault(cause, "leave out `protect`")
    if options.disjoint == "none" and options.protect != "overlap":
        yield Fault("`disjoint='none'` works only with `protect='overlap'`")
    if options.disjoint == "max" and (group := _group_keywords(options)):
        cause = f"`disjoint='max'` {_ONLY_PLAIN}, so it cannot go with {join_names(group, 'or')}"
        yield Fault(cause, _INSTEAD_OF_MAX)


def _unsupported_by_downtime(options: Options) -> Iterator[Fault]:
    # `shortest` minimizes no risk at all, so it can be measured by any objective.
    if options.method not in ("auto", "shortest"):
        cause = f"`method={options.method!r}` does not support {_DOWNTIME}"
        yield Fault(cause, "use `method='auto'`")
    if options.protect == "total":
        cause = f"{_DOWNTIME} cannot go with `protect='total'`"
        yield Fault(cause, "use `protect='overlap'` for the most available pair")
    if options.path_count > 2:
        cause = f"{_DOWNTIME} serves two paths at most, not {options.path_count}"
        yield Fault(cause, _USE_PROBABILITY)
    if options.diverse_from:
        cause = f"{_DOWNTIME} counts only the new paths, so it cannot go with `diverse_from`"
        yield Fault(cause, f"{_USE_PROBABILITY}, or audit the connection to find its best backup")


def _unsupported_by_method(options: Options, protect: Protect) -> Iterator[Fault]:
    name, disjoint = options.method, options.disjoint
    method, group = METHODS[name], _group_keywords(options)
    if method.proves:
        return
    if protect not in method.protects and not group:
        cause = f"`method={name!r}` solves `protect={method.protects[0]!r}`, not {protect}"
        yield Fault(cause, f"use {join_names(methods_for(protect), 'or')}")
    limits = ("max_cost", "max_hops")
    unsupported = [keyword(limit) for limit in limits if getattr(options, limit) is not None]
    if disjoint == "none" and options.diverse:
        unsupported.append("`diverse=True`")
    elif disjoint in ("max", "none"):
        unsupported.append(keyword("disjoint", disjoint))
    if options.cheapest == "working" and protect != "none":
        unsupported.append(keyword("cheapest", "working"))
    if unsupported or group:
        cause = f"`method={name!r}` does not support {join_names(unsupported + group, 'or')}"
        yield Fault(cause, _USE_EXACT_METHOD)

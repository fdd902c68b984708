"""The routing problem and the methods of an experiment, as `compare` and `simulate` set them up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mcpath.model.doubts import inactive_notes, unverified_notes
from mcpath.model.errors import Fault, InputError, Note, keyword
from mcpath.model.network import Network
from mcpath.model.options import Disjoint, Minimize, Options, Protect
from mcpath.model.route import JSON_SCHEMA
from mcpath.model.text import join_names
from mcpath.solvers.methods import METHODS, resolve_options
from mcpath.solvers.router import Router

_SETTING_FIELDS = ("protect", "disjoint", "minimize", "weight", "options")


@dataclass(frozen=True, slots=True, kw_only=True)
class ExperimentResult:
    """The routing problem of an experiment. The attributes mean the same as in a `Route`."""

    protect: Protect
    disjoint: Disjoint
    minimize: Minimize
    weight: str
    options: Mapping[str, Any]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields that the JSON output of an experiment starts with."""
        stated = {name: getattr(self, name) for name in _SETTING_FIELDS}
        return {"schema": JSON_SCHEMA, **stated, "options": dict(self.options)}


def setting_fields(router: Router, notes: Iterable[Note]) -> dict[str, Any]:
    """Return the fields of an `ExperimentResult`, with the notes that the router always needs."""
    empty_route = router.unrouted("", "", "not_found", "")
    network, usable = router.network, router.usable_links()
    doubts = unverified_notes(network, usable) + inactive_notes(network, usable)
    notes = [*router.notes, *notes, *doubts]
    return {name: getattr(empty_route, name) for name in _SETTING_FIELDS} | {"notes": notes}


def options_by_method(options: Options, methods: Iterable[str]) -> list[Options]:
    """Return checked options for each distinct method, all for the same problem.

    If `protect` is not given, the first method that solves only one problem decides it.
    """
    methods = dict.fromkeys(methods)
    supported = (METHODS[name].protects for name in methods if name in METHODS)
    implied = next((problems[0] for problems in supported if len(problems) == 1), None)
    if not options.diverse:
        options = replace(options, protect=options.protect or implied)
    checked, faults = [], list[Fault]()
    for name in methods:
        try:
            checked.append(resolve_options(replace(options, method=name))[0])
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return checked


def refuse_named_nodes(options: Options, fix: str) -> None:
    """Raise InputError for the options that suit only one pair of nodes, not many."""
    given = [name for name in ("via", "backup_source", "backup_target") if getattr(options, name)]
    if given:
        names = join_names([keyword(name) for name in given])
        raise InputError(Fault(f"{names} cannot be used for many different pairs of nodes", fix))


def node_names(network: Network) -> list[str]:
    """Return the nodes to choose pairs from. Raises InputError if there are fewer than two."""
    if len(network.nodes) < 2:
        raise InputError(Fault("the network has fewer than two nodes"))
    return list(network.nodes)

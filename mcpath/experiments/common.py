"""What the experiments share: several methods on one problem, and work that can be watched."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network
from mcpath.model.options import Disjoint, Minimize, Options, Protect
from mcpath.model.risks import unplaced_notes
from mcpath.model.route import JSON_SCHEMA
from mcpath.parallel.ordered_map import ordered_map
from mcpath.solvers.methods import METHODS, resolve_options
from mcpath.solvers.router import Router

Item = TypeVar("Item")
Result = TypeVar("Result")

ProgressCallback = Callable[[int, int], None]  # told the steps done, and how many there are


@dataclass(frozen=True, slots=True, kw_only=True)
class Setting:
    """The problem that an experiment poses, as a Route states it, and what was assumed."""

    protect: Protect
    disjoint: Disjoint
    minimize: Minimize
    weight: str
    options: Mapping[str, Any]
    notes: list[Note]

    def to_dict(self) -> dict[str, Any]:
        return {
            "schema": JSON_SCHEMA,
            "protect": self.protect,
            "disjoint": self.disjoint,
            "minimize": self.minimize,
            "weight": self.weight,
            "options": dict(self.options),
        }


def setting_of(router: Router, notes: Iterable[Note]) -> dict[str, Any]:
    """The fields of a Setting, with the notes that any use of this router calls for."""
    blank = router.unrouted("", "", "not_found", "")
    unplaced = (link.id for link in router.network.links.values() if link.unplaced)
    notes = [*router.costs.notes, *notes, *unplaced_notes(unplaced)]
    stated = ("protect", "disjoint", "minimize", "weight", "options")
    return {name: getattr(blank, name) for name in stated} | {"notes": notes}


def method_names(method: str | Iterable[str]) -> list[str]:
    return [method] if isinstance(method, str) else list(dict.fromkeys(method))


def options_by_method(options: Options, methods: Sequence[str]) -> list[Options]:
    """Settled options for each method, all for one problem, which a heuristic may imply."""
    implied = (METHODS[name].protects for name in methods if name in METHODS)
    protect = options.protect or next((only[0] for only in implied if len(only) == 1), None)
    settled, faults = [], list[Fault]()
    for name in methods:
        try:
            settled.append(resolve_options(replace(options, protect=protect, method=name))[0])
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return settled


def node_names(network: Network) -> list[str]:
    """The nodes to draw pairs from; InputError if there is no pair."""
    if len(network.nodes) < 2:
        raise InputError(Fault("the network has fewer than two nodes"))
    return list(network.nodes)


def watched_map(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int | None,
    watch: ProgressCallback | None,
) -> list[Result]:
    results: list[Result] = []
    tell = watch or (lambda done, total: None)
    tell(0, len(items))
    with closing(ordered_map(function, items, jobs=jobs)) as running:
        for result in running:
            results.append(result)
            tell(len(results), len(items))
    return results

"""The routes that `audit` and `impact` are given, and what must be said of them."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.routes.connections import Inventory, read_routes, take_routes
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.model.validation import flag_name
from mcpath.planning.batch.results import Plan

Routes = str | os.PathLike[str] | Plan | Route | Iterable[Route | Mapping[str, Any]]

READING_OPTIONS = ("color_by", "srlgs", "directed")


def inventory_of(network: Network, routes: Routes) -> Inventory:
    if isinstance(routes, str | os.PathLike):
        return read_routes(network, routes)
    if isinstance(routes, Plan):
        routes = routes.results
    if isinstance(routes, Mapping):
        routes = routes.get("results", [routes])
    return take_routes(network, map(_fields, [routes] if isinstance(routes, Route) else routes))


def other_options_notes(inventory: Inventory, in_force: Mapping[str, Any]) -> list[Note]:
    """A warning if routes were saved with other values of the options `in_force`."""
    differences = dict.fromkeys(
        f"{_spelled(name, value)} (here {_spelled(name, in_force[name])})"
        for made_with in inventory.made_with
        for name, value in _saved_values(made_with, in_force)
        if _comparable(name, value) != _comparable(name, in_force[name])
    )
    if not differences:
        return []
    text = f"routes were made with other options: {join_names(list(differences), most=6)}"
    return [Note(f"{text}; they are checked with the options given here", warning=True)]


def _fields(route: object) -> Mapping[str, Any]:
    if isinstance(route, Route):
        return route.to_dict()
    if isinstance(route, Mapping) and ("paths" in route or "working" in route):
        return route
    fix = "give Routes, or mappings with 'working' and 'backup'"
    raise InputError(Fault(f"{quote_value(route)} is not a route", fix))


def _saved_values(made_with: Mapping[str, Any], names: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """Those of the named options that a saved route tells. In `options`, none means not given."""
    is_single = made_with.get("protect") == "none"
    for name in names:
        if name in ("protect", "disjoint", "minimize", "weight"):
            if name in made_with and not (is_single and name in ("protect", "disjoint")):
                yield name, made_with[name]
        elif "options" in made_with:
            yield name, made_with["options"].get(name)


def _comparable(name: str, value: Any) -> Any:
    if name == "srlgs" and isinstance(value, str):  # the same table, reached from another folder
        return value.replace("\\", "/").rpartition("/")[2]
    return (list(value) or None) if isinstance(value, list | tuple) else value


def _spelled(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return flag_name(name if value else f"un{name}")
    values: Sequence[Any] = value if isinstance(value, list | tuple) else [value]
    given = [f"{flag_name(name)} {each}" for each in values if each is not None]
    return " ".join(given) or f"no {flag_name(name)}"

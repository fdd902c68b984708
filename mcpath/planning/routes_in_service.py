"""What `audit` and `impact` share: reading the routes in service, and the notes about them."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from mcpath.formats.fields.column_choices import ColumnArgument, ColumnChoices
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.routes.connection_reader import TOP_LEVEL_OPTIONS
from mcpath.formats.routes.connections import (
    Inventory,
    read_routes,
    routes_from_mappings,
)
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.model.validation import flag_name
from mcpath.planning.batch.results import Plan

_RouteObjects = Plan | Route | Iterable[Route | Mapping[str, Any]]
Routes = str | os.PathLike[str] | _RouteObjects

_READING_OPTIONS = ("color_by", "srlgs", "directed", "underlay", "also_color_by", "require_srlgs")
_FILE_OPTIONS = ("srlgs", "underlay")


def read_inventory(
    network: Network, routes: Routes, options: Options, columns: ColumnArgument = None
) -> Inventory:
    """The connections in `routes`, checked against the network.

    Each of `columns` must be in the table, unless they are a `ColumnChoices`: that may serve other
    tables too, so its owner checks it.
    """
    choices = ColumnChoices.parse(columns)
    source, target = (
        network.node(name).id if name else ""
        for name in (options.backup_source, options.backup_target)
    )
    if isinstance(routes, str | os.PathLike):
        inventory = read_routes(network, routes, choices, (source, target))
    else:
        inventory = routes_from_mappings(network, _as_mappings(routes), (source, target))
    if choices is not columns:
        choices.check_all_found()
    return inventory


def _as_mappings(routes: _RouteObjects) -> Iterator[Mapping[str, Any]]:
    if isinstance(routes, Plan):
        routes = routes.results
    elif isinstance(routes, Mapping):
        routes = routes.get("results", [routes])
    if isinstance(routes, Route):
        routes = [routes]
    return map(_as_mapping, routes)


def changed_option_notes(
    network: Network, inventory: Inventory, options: Mapping[str, Any]
) -> list[Note]:
    """A warning if saved routes were made with other `options`, or with other reading options."""
    current = {**options, **{name: network.read_options.get(name) for name in _READING_OPTIONS}}
    differences = dict.fromkeys(
        f"{_as_flags(name, value)} (here {_as_flags(name, current[name])})"
        for saved in inventory.saved_options
        for name, value in _saved_values(saved, current)
        if _comparable(name, value) != _comparable(name, current[name])
    )
    if not differences:
        return []
    text = f"routes were made with other options: {join_names(list(differences), most=6)}"
    return [Note(f"{text}; they are checked with the options given here", warning=True)]


def _as_mapping(route: object) -> Mapping[str, Any]:
    if isinstance(route, Route):
        return route.to_dict()
    if isinstance(route, Mapping) and ("paths" in route or "working" in route):
        return route
    fix = "give Routes, or mappings with 'working' and 'backup'"
    raise InputError(Fault(f"{quote_value(route)} is not a route", fix))


def _saved_values(saved: Mapping[str, Any], names: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """The named options that a saved route records. One missing from `options` was not given."""
    is_single_path = saved.get("protect") == "none"
    for name in names:
        if name in TOP_LEVEL_OPTIONS:
            if name in saved and not (is_single_path and name in ("protect", "disjoint")):
                yield name, saved[name]
        elif "options" in saved:
            yield name, saved["options"].get(name)


def _comparable(name: str, value: Any) -> Any:
    """The value in a form that is equal for a saved option and the same current option."""
    if name in _FILE_OPTIONS and isinstance(value, str):
        # Compare only the file name, because the command may have run in another folder.
        return value.replace("\\", "/").rpartition("/")[2]
    if isinstance(value, list | tuple):
        return list(value) or None
    if value is False and name != "directed":
        return None  # a switch that is off is not saved
    return value


def _as_flags(name: str, value: Any) -> str:
    if value is True:
        return flag_name(name)
    if value is False:
        return "--undirected" if name == "directed" else f"no {flag_name(name)}"
    values = value if isinstance(value, list | tuple) else [value]
    flags = [f"{flag_name(name)} {item}" for item in values if item is not None]
    return " ".join(flags) or f"no {flag_name(name)}"


def passes_waypoints(nodes: Sequence[str], waypoints: Sequence[str]) -> bool:
    """Whether a path in service passes through the waypoints in order. Its ends do not count."""
    source, *inner_nodes, target = nodes
    wanted = [node for node in waypoints if node not in (source, target)]
    return [node for node in inner_nodes if node in wanted] == wanted


def capacity_notes(network: Network, advice: str) -> list[Note]:
    """A note that the `advice`, such as "a better pair", may not fit, if links have capacities."""
    if all(link.capacity is None for link in network.links.values()):
        return []
    return [Note(f"capacities are not checked, so {advice} may not have enough capacity")]

"""Rows for the sheets Summary and Options, which tell a reader how the results were made."""

from collections.abc import Iterator, Mapping
from typing import Any

from mcpath import __version__
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.reports.output.formatting import with_spaces
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue

_REQUEST_FIELDS = ("protect", "disjoint", "method", "minimize", "weight")


def route_options(route: Route) -> dict[str, Any]:
    """All the options that a route repeats, by keyword."""
    return {name: getattr(route, name) for name in _REQUEST_FIELDS} | dict(route.options)


def experiment_summary(document: Record) -> Iterator[LabelledValue]:
    """The fields of an experiment's JSON that are neither results nor options."""
    for name, value in document.items():
        if name not in ("schema", "results", "options", *_REQUEST_FIELDS):
            yield with_spaces(name).capitalize(), value


def experiment_options(network: Network, document: Record) -> Iterator[LabelledValue]:
    """The options that an experiment's JSON repeats."""
    request = {name: document.get(name) for name in _REQUEST_FIELDS}
    return option_rows(network, {**request, **document["options"]})


def option_rows(network: Network, options: Mapping[str, Any]) -> Iterator[LabelledValue]:
    """The network's name, each option that has a value under its flag, and mcpath's version."""
    if network.name:
        yield "Network", network.name
    for name, value in {**options, **network.read_options}.items():
        if value is not None and value not in ((), []):
            yield f"--{name.replace('_', '-')}", value
    yield "mcpath version", __version__

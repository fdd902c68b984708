"""The values that shell completion offers. Each function is a Typer `autocompletion`."""

import os
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import typer

from mcpath.cli.network_reader import NetworkReader
from mcpath.formats import INPUT_FORMATS
from mcpath.model.errors import McpathError
from mcpath.model.network import Network

_USUAL_FIELDS = ("id", "source", "target", "srlgs", "length", "cost", "working", "backup")


def nodes(ctx: typer.Context) -> list[str]:
    """The names of the nodes."""
    return list(_network(ctx).nodes)


def links(ctx: typer.Context) -> list[str]:
    """The ids of the links."""
    return list(_network(ctx).links)


def colors(ctx: typer.Context) -> list[str]:
    """The names of the SRLGs, and `link:ID` for each link."""
    network = _network(ctx)
    return [*network.colors, *(link.own_color for link in network.links.values())]


def attributes(ctx: typer.Context) -> list[str]:
    """The names of the link attributes."""
    return sorted({name for link in _network(ctx).links.values() for name in link.attributes})


def weights(ctx: typer.Context) -> list[str]:
    """The values of --weight."""
    return ["cost", "length", "hops", *attributes(ctx)]


def summable_attributes(ctx: typer.Context) -> list[str]:
    """The values of --show."""
    return ["cost", "length", *attributes(ctx)]


def conditions(ctx: typer.Context) -> list[str]:
    """The values of --where: ATTRIBUTE=VALUE and ATTRIBUTE!=VALUE for each text value."""
    values = {
        (name, value)
        for link in _network(ctx).links.values()
        for name, value in link.attributes.items()
        if isinstance(value, str)
    }
    return [f"{name}{sign}{value}" for name, value in sorted(values) for sign in ("=", "!=")]


def column_fields(ctx: typer.Context) -> list[str]:
    """The values of --column: the usual fields, each with the headers of the network's table."""
    headers = list(_network(ctx).columns) or [""]
    return [f"{field}={header}" for field in _USUAL_FIELDS for header in headers]


def methods() -> list[str]:
    """The values of --method."""
    from mcpath.solvers.methods import METHODS

    return list(METHODS)


def input_formats() -> list[str]:
    """The values of --input-format."""
    return list(INPUT_FORMATS)


def _network(ctx: typer.Context) -> Network:
    """The network on the command line so far, or an empty network if it cannot be read."""
    names = [field.name for field in fields(NetworkReader)]
    reading: dict[str, Any] = {name: ctx.params.get(name) for name in names}
    for name in ("srlgs", "underlay", "nodes"):
        reading[name] = _existing_file(reading[name])
    with suppress(McpathError, OSError):
        # `batch` calls its first argument `demands`, but of two arguments it is the network.
        first_of_two = ctx.params.get("demands") if ctx.params.get("second_file") else None
        if file := _existing_file(ctx.params.get("network") or first_of_two):
            return NetworkReader(**reading).read(file)
        if demands := _existing_file(ctx.params.get("demands")):
            from mcpath.cli.batch_inputs import find_batch_inputs

            reader = NetworkReader(**reading)
            return find_batch_inputs([demands], None, reader, all_pairs=False).network
    return Network({}, {}, {})


def _existing_file(word: str | None) -> str | None:
    """The file that a word names, with ~ and variables expanded as a shell would do."""
    path = Path(os.path.expandvars(word or "")).expanduser()
    return str(path) if path.is_file() else None

"""What a shell may offer for a value; each function is a Typer `autocompletion`."""

import os
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import typer

from mcpath.cli.options.reading import NetworkReader
from mcpath.formats import INPUT_FORMATS, load
from mcpath.model.errors import McpathError
from mcpath.model.network import Network
from mcpath.solvers.methods import METHODS

_NO_NETWORK = Network({}, {}, {})


def nodes(ctx: typer.Context) -> list[str]:
    return list(_network(ctx).nodes)


def links(ctx: typer.Context) -> list[str]:
    return list(_network(ctx).links)


def colors(ctx: typer.Context) -> list[str]:
    network = _network(ctx)
    return [*network.colors, *(link.own_color for link in network.links.values())]


def attributes(ctx: typer.Context) -> list[str]:
    return sorted({name for link in _network(ctx).links.values() for name in link.attributes})


def weights(ctx: typer.Context) -> list[str]:
    return ["cost", "length", "hops", *attributes(ctx)]


def methods() -> list[str]:
    return list(METHODS)


def input_formats() -> list[str]:
    return list(INPUT_FORMATS)


def _network(ctx: typer.Context) -> Network:
    """The network named on the line so far, read as that line asks; empty if it cannot be."""
    reading: dict[str, Any] = {x.name: ctx.params.get(x.name) for x in fields(NetworkReader)}
    with suppress(McpathError, OSError):
        if file := _file(ctx.params.get("network")):
            return load(file, **reading)
        if demands := _file(ctx.params.get("demands")):
            from mcpath.cli.batch_inputs import find_inputs

            return find_inputs(demands, None, NetworkReader(**reading), all_pairs=False).network
    return _NO_NETWORK


def _file(word: str | None) -> str | None:
    """The file that a word names, once expanded as the shell would."""
    path = Path(os.path.expandvars(word or "")).expanduser()
    return str(path) if path.is_file() else None

"""Finding the network that a batch is routed on, and its demands."""

import os
from pathlib import Path
from typing import NamedTuple

from mcpath.cli import console
from mcpath.cli.options.reading import NetworkReader
from mcpath.formats import FORMATS, is_network
from mcpath.formats.files import Source
from mcpath.formats.tables.demand_table import DemandTable
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Network
from mcpath.model.text import join_names
from mcpath.planning.batch.demand_rows import Demands, holds_network, network_demands

_VARIABLE = "MCPATH_NETWORK"
_USUAL_NAMES = ("net.yaml", "network.yaml")
_SUFFIXES = {".txt", *(suffix for known in FORMATS.values() for suffix in known.suffixes)}


class Inputs(NamedTuple):
    network: Network
    network_file: str
    demands: Demands | None  # None for --all-pairs


def find_inputs(
    file: str | None, network_file: str | None, reader: NetworkReader, *, all_pairs: bool
) -> Inputs:
    """What the DEMANDS argument, `--network` and `--all-pairs` come to."""
    if file == network_file == "-":
        raise InputError(Fault("standard input cannot hold both the demands and the network"))
    if file is None:
        if network_file is None and not all_pairs:
            fix = "give a table of demands, or --all-pairs; see `mcpath batch --help`"
            raise InputError(Fault("there are no demands to route", fix))
        network_file = network_file or _by_convention(Path())
        network = reader.load(network_file)
        demands = None if all_pairs else network_demands(network, network_file)
        return Inputs(network, network_file, demands)

    source = Source(file)
    is_table = not holds_network(source)
    if all_pairs and (network_file or (is_table and not is_network(source))):
        fix = f"leave out {source.name}, or if that is the network, name it with --network"
        raise InputError(Fault("--all-pairs cannot be used with a table of demands", fix))
    if all_pairs or not is_table:
        # With --network, the options for reading describe that file.
        holder = (NetworkReader() if network_file else reader).load(source)
        demands = None if all_pairs else network_demands(holder, source.name)
        return Inputs(
            reader.load(network_file) if network_file else holder, network_file or file, demands
        )

    table = DemandTable(source)
    network_file = (
        network_file or _named_by(table, source) or _by_convention(Path(file).parent, file)
    )
    return Inputs(reader.load(network_file), network_file, table)


def _named_by(table: DemandTable, source: Source) -> str | None:
    if (path := table.network) is None:
        return None
    return _existing(str(path), "its `# network:` line", Place(source.name))


def _by_convention(folder: Path, table: str = "") -> str:
    """The file in the environment variable, else one of a usual name, else the only one there."""
    if named := os.environ.get(_VARIABLE):
        console.note(
            f"the network is {_existing(named, f'${_VARIABLE}', Place())}, from ${_VARIABLE}"
        )
        return named
    for name in _USUAL_NAMES:
        if (folder / name).is_file():
            console.note(f"the network is {folder / name}")
            return str(folder / name)
    found = [
        str(path) for path in sorted(folder.iterdir()) if path != Path(table) and _is_topology(path)
    ]
    where = "this folder" if table in ("", "-") else f"the folder of {table}"
    if len(found) == 1:
        console.note(f"the network is {found[0]}, the only one in {where}")
        return found[0]
    fix = (
        "name one with --network FILE"
        + ", or with a line `# network: FILE` at the top of the table" * bool(table)
    )
    several = f"several networks ({join_names(found, most=5)})"
    raise InputError(Fault(f"{where} holds {several if found else 'no network'}", fix))


def _existing(file: str, means: str, place: Place) -> str:
    if not Path(file).exists():
        fix = "correct it, or give --network FILE"
        raise InputError(Fault(f"{means} names {file}, but there is no such file", fix, place))
    return file


def _is_topology(path: Path) -> bool:
    likely = path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~$"))
    return likely and path.is_file() and is_network(path)

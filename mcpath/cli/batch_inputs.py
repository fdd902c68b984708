"""Finds the demands of a batch, and the network to route them on."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from mcpath.cli import console
from mcpath.cli.checks import check_standard_input
from mcpath.cli.network_reader import NetworkReader
from mcpath.formats import FORMATS, is_network, load
from mcpath.formats.files import Source
from mcpath.formats.tables.demand_table import DemandTable
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.network import Network
from mcpath.model.text import join_names
from mcpath.planning.batch.demand_rows import Demands, holds_network, network_demands

_NETWORK_VARIABLE = "MCPATH_NETWORK"
_DEFAULT_NAMES = ("net.yaml", "network.yaml")
_SUFFIXES = {".txt", *(suffix for known in FORMATS.values() for suffix in known.suffixes)}


class BatchInputs(NamedTuple):
    """The network of a batch, the file that it came from, and the demands."""

    network: Network
    network_file: str
    demands: Demands | None  # None for --all-pairs


def find_batch_inputs(
    files: Sequence[str], network_file: str | None, reader: NetworkReader, *, all_pairs: bool
) -> BatchInputs:
    """Read the inputs that the arguments (`files`), --network and --all-pairs select.

    Two arguments are the network and the demands. One argument may be either, or both.
    """
    if len(files) == 2:
        if network_file is not None:
            cause = f"the network is given twice, as {files[0]} and as --network {network_file}"
            raise InputError(Fault(cause, "leave out one of them"))
        _check_order(*files)
        network_file = files[0]
    file = files[-1] if files else None
    check_standard_input(demands=file, network=network_file)
    if file is None:
        if network_file is None and not all_pairs:
            fix = "give a table of demands, or --all-pairs; see `mcpath batch --help`"
            raise InputError(Fault("there are no demands to route", fix))
        network_file = network_file or _default_network(Path())
        network = reader.load(network_file)
        demands = None if all_pairs else network_demands(network, network_file)
        return BatchInputs(network, network_file, demands)

    source = Source(file, columns=reader.columns, has_underlay=reader.underlay is not None)
    is_table = not holds_network(source)
    # With these options, a table of links needs no column of SRLGs.
    risk_options = reader.underlay, reader.srlgs, reader.color_by, reader.also_color_by
    has_other_risks = any(risk_options) or reader.cut_rate is not None
    is_demand_table = all_pairs and is_table and not (has_other_risks or is_network(source))
    if all_pairs and (network_file or is_demand_table):
        fix = f"leave out {source.name}, or if that is the network, name it with --network"
        raise InputError(Fault("--all-pairs cannot be used with a table of demands", fix))
    if is_table and not all_pairs:
        table = DemandTable(source)
        if not network_file and table.network is not None:
            network_file = str(table.network)
            _check_exists(network_file, "its `# network:` line", Place(source.name))
        network_file = network_file or _default_network(Path(file).parent, file)
        return BatchInputs(reader.load(network_file), network_file, table)
    if network_file:
        # The reading options describe the --network file, not the network that holds the demands.
        with_demands = load(source, column=reader.columns)
        console.show_notes(with_demands.notes)
        demands = network_demands(with_demands, source.name)
        return BatchInputs(reader.load(network_file), network_file, demands)
    network = reader.load(source)
    return BatchInputs(network, file, None if all_pairs else network_demands(network, source.name))


def _check_order(network_file: str, demands_file: str) -> None:
    """Notice a table of demands that is given first, before the network."""
    files = Path(network_file), Path(demands_file)
    if not all(file.is_file() for file in files):  # a pipe can be read only once
        return
    if is_network(network_file) or not is_network(demands_file):
        return
    # A table of links without SRLGs looks like a table of demands, so only a network that holds
    # no demands is sure to be in the wrong place.
    fix = f"give the network first: mcpath batch {demands_file} {network_file}"
    cause = f"{network_file} looks like the demands, and {demands_file} like the network"
    if not holds_network(Source(demands_file)):
        console.warn(f"{cause}; if so, {fix}")
    elif not load(demands_file).demands and not holds_network(Source(network_file)):
        raise InputError(Fault(cause, fix))


def _default_network(folder: Path, table: str = "") -> str:
    """The file in $MCPATH_NETWORK, or one with a default name, or the folder's only network."""
    if file := os.environ.get(_NETWORK_VARIABLE):
        _check_exists(file, f"${_NETWORK_VARIABLE}", Place())
        console.note(f"the network is {file}, from ${_NETWORK_VARIABLE}")
        return file
    for name in _DEFAULT_NAMES:
        if (folder / name).is_file():
            console.note(f"the network is {folder / name}")
            return str(folder / name)
    paths = sorted(path for path in folder.iterdir() if path != Path(table))
    networks = [str(path) for path in paths if _is_network_file(path)]
    where = "this folder" if table in ("", "-") else f"the folder of {table}"
    if len(networks) == 1:
        console.note(f"the network is {networks[0]}, the only one in {where}")
        return networks[0]
    fix = "name one with --network FILE"
    if table:
        fix += ", or with a line `# network: FILE` at the top of the table"
    contents = f"several networks ({join_names(networks, most=5)})" if networks else "no network"
    raise InputError(Fault(f"{where} holds {contents}", fix))


def _check_exists(file: str, named_by: str, place: Place) -> None:
    if not Path(file).exists():
        fix = "correct it, or give --network FILE"
        raise InputError(Fault(f"{named_by} names {file}, but there is no such file", fix, place))


def _is_network_file(path: Path) -> bool:
    is_hidden = path.name.startswith((".", "~$"))  # "~$" marks a lock file of Excel
    return (
        path.suffix.lower() in _SUFFIXES and not is_hidden and path.is_file() and is_network(path)
    )

"""Reads a network with the options from the command line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from mcpath.cli import console
from mcpath.formats import load
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.files import FilePath, Source
from mcpath.model.network import Network


@dataclass(frozen=True)
class NetworkReader:
    """The keywords of `mcpath.load`, as given on the command line."""

    input_format: str | None = None
    directed: bool | None = None
    color_by: str | None = None
    srlgs: str | None = None
    underlay: str | None = None
    also_color_by: Sequence[str] | None = None
    require_srlgs: bool = False
    column: Sequence[str] | None = None
    cut_rate: float | None = None
    mttr: float | None = None
    snap: float | None = None
    nodes: str | None = None

    @cached_property
    def columns(self) -> ColumnChoices:
        """The choices of `--column`. One object serves all the tables of a command."""
        return ColumnChoices.parse(self.column)

    def read(self, path: FilePath | Source) -> Network:
        """Read a network without showing its notes."""
        return load(
            path,
            input_format=self.input_format,
            directed=self.directed,
            color_by=self.color_by,
            srlgs=self.srlgs,
            underlay=self.underlay,
            also_color_by=self.also_color_by or (),
            require_srlgs=bool(self.require_srlgs),
            column=self.columns,
            cut_rate=self.cut_rate,
            mttr=self.mttr,
            snap=self.snap,
            nodes=self.nodes,
        )

    def load(self, path: FilePath | Source) -> Network:
        """Read a network, and show the assumptions made in reading it.

        Call `columns.check_all_found` after reading the command's other tables.
        """
        network = self.read(path)
        console.show_notes(network.notes)
        return network

    def load_only_input(self, path: FilePath | Source) -> Network:
        """Like `load`, for a command that reads no other table."""
        network = self.read(path)
        self.columns.check_all_found()
        console.show_notes(network.notes)
        return network

"""The base class of all reports."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from mcpath.model.errors import Note
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.terminal import Block

LabelledValue = tuple[str, Any]
Tone = Literal["good", "warn", "bad", "plain"]


@dataclass(frozen=True, slots=True)
class Highlighted:
    """Text for a cell of a workbook, which is colored by its tone."""

    text: str
    tone: Tone


class Report(ABC):
    """A command's result in each output format. Only the requested format is computed.

    A subclass may replace each of the properties with a plain class attribute.
    """

    @abstractmethod
    def blocks(self) -> Iterable[Block]:
        """The paragraphs and tables that a person reads."""

    @abstractmethod
    def document(self) -> Record:
        """The JSON object."""

    def all_notes(self) -> Iterable[Note]:
        """The notes on the network and on the result. This is called after the rows are read."""
        return ()

    def records(self) -> Iterable[Record]:
        """The JSON lines: the document's `results`, or else the document itself."""
        document = self.document()
        results: Iterable[Record] = document.get("results", [document])
        return results

    def rows(self) -> Iterable[Record]:
        """The CSV rows.

        Beside its columns, a row may have `attributes`, `totals` and `paths`, as in JSON. The
        last columns are filled from those.
        """
        return self.records()

    @property
    def columns(self) -> Sequence[str]:
        """The CSV columns. By default, they are the fields of the first row."""
        return ()

    @property
    def total_columns(self) -> Sequence[str]:
        """The link attributes whose sums are in each row's `totals`."""
        return ()

    @property
    def path_count(self) -> int:
        """The number of paths that get a column for each of those sums. It is at least two."""
        return 2

    @property
    def attribute_columns(self) -> Sequence[str]:
        """The columns of the input table that are carried over in each row's `attributes`."""
        return ()

    def workbook_rows(self) -> Iterable[Record]:
        """The rows of the workbook's sheet Results."""
        return self.rows()

    @property
    def workbook_columns(self) -> Sequence[str]:
        """The columns of the workbook's sheet Results."""
        return self.columns

    def summary_rows(self) -> Iterable[LabelledValue]:
        """The workbook's sheet Summary. This is called after all the rows have been read."""
        return ()

    def option_rows(self) -> Iterable[LabelledValue]:
        """The workbook's sheet Options. This is called after all the rows have been read."""
        return ()

    def features(self) -> Iterable[MapFeature]:
        """The lines and points for GeoJSON and KML. Only some commands offer those formats."""
        return ()

    def headline(self) -> str:
        """The outcome in a sentence or two, which is shown after the report went to a file."""
        return ""

"""The base class of all reports."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.terminal import Block


class Report(ABC):
    """A command's result in each output format. Only the requested format is computed."""

    columns: Sequence[str] = ()  # the CSV columns; by default, the fields of its first row

    @abstractmethod
    def blocks(self) -> Iterable[Block]:
        """The paragraphs and tables that a person reads."""

    @abstractmethod
    def document(self) -> Record:
        """The JSON object."""

    def records(self) -> Iterable[Record]:
        """The JSON lines: the document's `results`, or else the document itself."""
        document = self.document()
        results: Iterable[Record] = document.get("results", [document])
        return results

    def rows(self) -> Iterable[Record]:
        """The CSV rows."""
        return self.records()

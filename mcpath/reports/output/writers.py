"""The table of output formats."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import BinaryIO, Literal, TextIO

from mcpath.model.route import JSON_SCHEMA
from mcpath.reports.output.geojson import write_geojson
from mcpath.reports.output.grid import Grid
from mcpath.reports.output.json_csv import write_csv, write_json, write_jsonl
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import write_blocks

TextFormat = Literal["table", "json", "jsonl", "csv"]
TableFormat = Literal[TextFormat, "xlsx"]
GeoFormat = Literal["geojson", "kml", "kmz"]
OutputFormat = Literal[TableFormat, GeoFormat]


class _FileText(io.TextIOWrapper):
    """Text for a file that appears only when it is complete, so its lines need no flush."""

    def flush(self) -> None:
        pass


@dataclass(frozen=True, slots=True)
class TextWriter:
    """A format that can go to standard output or to a file. `suffix` selects it."""

    suffix: str
    write: Callable[[Report, TextIO], None]

    def save(self, report: Report, file: BinaryIO) -> None:
        """Write the report to an open file, as UTF-8."""
        text = _FileText(file, "utf-8", "backslashreplace", newline="\n", write_through=True)
        try:
            self.write(report, text)
        finally:
            text.detach()


@dataclass(frozen=True, slots=True)
class FileWriter:
    """A format that can only go to a file. `suffix` selects it."""

    suffix: str
    save: Callable[[Report, BinaryIO], None]


def save_report(report: Report, kind: OutputFormat, file: BinaryIO, inputs: Sequence[str]) -> None:
    """Write a report to an open file. A workbook also names the input files."""
    if kind == "xlsx":
        _xlsx(report, file, inputs)
    else:
        WRITERS[kind].save(report, file)


def _table(report: Report, stream: TextIO) -> None:
    write_blocks(report.blocks(), stream)


def _json(report: Report, stream: TextIO) -> None:
    write_json(report.document(), stream)


def _jsonl(report: Report, stream: TextIO) -> None:
    write_jsonl(({"schema": JSON_SCHEMA, **line} for line in report.records()), stream)


def _csv(report: Report, stream: TextIO) -> None:
    last_columns = report.total_columns, report.attribute_columns
    grid = Grid(report.rows(), report.columns, *last_columns, report.path_count)
    write_csv(grid.headers, grid, stream)


def _xlsx(report: Report, file: BinaryIO, inputs: Sequence[str] = ()) -> None:
    from mcpath.reports.output.workbook import write_workbook  # imports openpyxl, which is slow

    write_workbook(report, file, inputs)


def _geojson(report: Report, file: BinaryIO) -> None:
    write_geojson(report.features(), file)


def _kml(report: Report, file: BinaryIO) -> None:
    from mcpath.reports.output.kml import write_kml  # imports zipfile, which is slow

    write_kml(report.features(), file)


def _kmz(report: Report, file: BinaryIO) -> None:
    from mcpath.reports.output.kml import write_kmz

    write_kmz(report.features(), file)


WRITERS: dict[OutputFormat, TextWriter | FileWriter] = {
    "xlsx": FileWriter(".xlsx", _xlsx),
    "json": TextWriter(".json", _json),
    "jsonl": TextWriter(".jsonl", _jsonl),
    "csv": TextWriter(".csv", _csv),
    "table": TextWriter(".txt", _table),
    "geojson": FileWriter(".geojson", _geojson),
    "kml": FileWriter(".kml", _kml),
    "kmz": FileWriter(".kmz", _kmz),
}

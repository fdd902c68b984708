"""The table of output formats."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TextIO

from mcpath.model.route import JSON_SCHEMA
from mcpath.reports.output.json_csv import write_csv, write_json, write_jsonl
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import write_blocks

OutputFormat = Literal["table", "json", "jsonl", "csv"]


@dataclass(frozen=True, slots=True)
class Writer:
    """One output format: the file extension that selects it, and its function."""

    suffix: str
    write: Callable[[Report, TextIO], None]


def _table(report: Report, stream: TextIO) -> None:
    write_blocks(report.blocks(), stream)


def _json(report: Report, stream: TextIO) -> None:
    write_json(report.document(), stream)


def _jsonl(report: Report, stream: TextIO) -> None:
    write_jsonl(({"schema": JSON_SCHEMA, **line} for line in report.records()), stream)


def _csv(report: Report, stream: TextIO) -> None:
    write_csv(report.rows(), stream, report.columns)


WRITERS: dict[OutputFormat, Writer] = {
    "json": Writer(".json", _json),
    "jsonl": Writer(".jsonl", _jsonl),
    "csv": Writer(".csv", _csv),
    "table": Writer(".txt", _table),
}

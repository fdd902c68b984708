"""Headings and footnotes among the rows of a table of links."""

from collections.abc import Sequence

from mcpath.formats.builder.status import inactive_status, says_in_service
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.tables.table import Table
from mcpath.model.text import join_names


def without_headings(table: Table, rows: Sequence[Record]) -> list[Record]:
    """Leave out headings and footnotes: rows that have only a few words, in the first column.

    A heading such as `Planned spans` is the status of the links down to the next heading.
    """
    first, *others = table.columns
    if table.column_fields()[first] not in ("id", None):
        return list(rows)
    links, headings, status = [], [], ""
    for row in rows:
        is_alone = not row.fault and all(is_blank(row.fields[key]) for key in others)
        if is_alone and " " in (text := as_text(row.fields[first]).strip()):
            headings.append(f"{quote_value(text)} on line {row.place.line}")
            status = inactive_status({"stage": text})
        else:
            links.append(row)
            if status:
                _mark_inactive(table, row, status)
    if headings:
        table.source.warn(
            f"in {table.place.file}, rows with text only in the first column are ignored as "
            f"headings or footnotes: {join_names(headings, most=5)}"
        )
    return links


def _mark_inactive(table: Table, row: Record, heading: str) -> None:
    """Give a row the status in its heading, unless the row has its own."""
    key = table.layout.keys.get("inactive", "inactive")
    if is_blank(row.fields.get(key)) and not says_in_service(row.fields):
        row.fields = {**row.fields, key: heading}
        table.source.warn(
            f"in {table.place.file}, the links under the heading {quote_value(heading)} are taken "
            "to be not in service; if they are in service, say so in a column 'Status'"
        )

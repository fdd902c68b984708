"""A link that takes several rows of a sheet, because its id is merged down beside its SRLGs."""

from collections.abc import Sequence

from mcpath.formats.fields.records import FormattedCell, Record
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.tables.table import Table
from mcpath.model.errors import Fault


def join_merged_rows(table: Table, rows: Sequence[Record]) -> list[Record]:
    """One row for each link. A row whose id is merged with the one above adds its SRLGs to it."""
    id_key = table.layout.keys.get("id", "")
    joined: list[Record] = []
    for row in rows:
        continues = joined and id_key in row.merged and not is_blank(row.fields[id_key])
        if continues and not row.fault:
            _add_row(table, joined[-1], row)
        else:
            joined.append(row)
    return joined


def _add_row(table: Table, link: Record, row: Record) -> None:
    for key, value in row.fields.items():
        above = link.fields[key]
        if is_blank(value) or as_text(value) == as_text(above):
            continue
        if is_blank(above):
            link.fields = {**link.fields, key: value}
        elif key not in table.layout.risks:
            cause = f"the id is merged down several rows, which differ under {key!r}"
            fix = "put all of a link in one row, with ';' between its SRLGs"
            link.fault = link.fault or Fault(cause, fix, row.place)
        else:
            # A cell such as a date is kept as it is, so that it is reported when it is read.
            unclear = (
                cell for cell in (above, value) if type(cell) is FormattedCell and cell.problem
            )
            both = next(unclear, f"{as_text(above)}; {as_text(value)}")
            link.fields = {**link.fields, key: both}

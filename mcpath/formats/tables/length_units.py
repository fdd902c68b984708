"""Lengths whose unit is in a column of its own, as NetBox exports them."""

from collections.abc import Sequence

from mcpath.formats.fields.fault_log import BadValueError, quote_value
from mcpath.formats.fields.numbers import LENGTH
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import as_text, is_blank
from mcpath.formats.fields.vocabulary import normalize_key
from mcpath.formats.tables.table import Table
from mcpath.model.errors import Fault


def apply_length_units(table: Table, rows: Sequence[Record]) -> None:
    """Convert each row's length from the unit in that row to the unit of the length column."""
    length_key, unit_key = table.layout.keys.get("length"), table.layout.keys.get("length_unit")
    if not (length_key and unit_key):
        return
    header_unit = table.layout.units["length"]
    without_unit = []
    for row in rows:
        length, unit = row.fields[length_key], as_text(row.fields[unit_key]).strip()
        if is_blank(length):
            continue
        if not unit:
            without_unit.append(row)
        elif normalize_key(unit) not in LENGTH.units:
            cause = f"{unit_key} is {quote_value(unit)}"
            row.fault = row.fault or Fault(cause, "use km, m, mi or ft", row.place)
        else:
            row.fields = {**row.fields, length_key: _converted(length, unit, header_unit, row)}
    if without_unit and not header_unit:
        table.source.warn(
            f"{without_unit[0].place}: {unit_key!r} is empty; each length without a unit is "
            "read as km"
        )


def _converted(length: object, unit: str, header_unit: str, row: Record) -> object:
    """The length in the unit of the header. A bad value is left for the builder to report."""
    try:
        km = LENGTH.read(length, normalize_key(unit), row.header.decimal if row.header else "")
    except BadValueError:
        return length
    return km / LENGTH.units.get(header_unit, 1)

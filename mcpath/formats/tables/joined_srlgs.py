"""Cells that list ducts with signs such as `/`, `+` or `>`, which can also be part of one name."""

from collections.abc import Sequence

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.joined_names import parts_of_joined
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import SEPARATOR, as_text
from mcpath.formats.tables.table import Table
from mcpath.model.text import join_names


def split_joined_srlgs(table: Table, rows: Sequence[Record]) -> None:
    """Split a name such as `K1 / K2` if one of its parts is used elsewhere, and warn.

    Under a synonym such as `SRLG` the separators are documented, so the name is kept whole.
    """
    keys = table.layout.risks
    cells = {as_text(row.fields[key]) for row in rows for key in keys}
    all_names = set(_names(";".join(cells)))
    if all(map(str.isalnum, all_names)):
        return
    ends = table.layout.keys["source"], table.layout.keys["target"]
    nodes = {as_text(row.fields[key]) for row in rows for key in ends}
    parts_of = parts_of_joined(all_names, nodes)
    if not parts_of:
        return
    split: dict[str, None] = {}
    kept: dict[str, None] = {}
    for row in rows:
        for key in keys:
            names = _names(as_text(row.fields[key]))
            joined = dict.fromkeys(quote_value(name) for name in names if name in parts_of)
            if LINK.meaning(key):
                kept |= joined
            elif joined:
                split |= joined
                parts = (part for name in names for part in parts_of.get(name, [name]))
                row.fields = {**row.fields, key: "; ".join(parts)}
    for listed, reading in (
        (split, "several SRLGs, because a part of it is used elsewhere"),
        (kept, "one SRLG, although a part of it is used elsewhere; separate SRLGs with ';'"),
    ):
        if listed:
            examples = join_names(list(listed), "or", most=3)
            table.source.warn(f"in {table.place.file}, a name like {examples} is read as {reading}")


def _names(cell: str) -> list[str]:
    return [name.strip() for name in SEPARATOR.split(cell) if name.strip()]

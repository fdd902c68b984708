"""Cells that list ducts with `/`, `+` or `&`, which can also be part of one name."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import SEPARATOR, as_text
from mcpath.formats.tables.table import Table
from mcpath.model.names import normalize_name
from mcpath.model.text import join_names

_JOINER = re.compile(r"[/+&]")
_SPACED_JOINER = re.compile(r"\s[/+&]\s")


def split_joined_srlgs(table: Table, rows: Sequence[Record]) -> None:
    """Split a name such as `K1 / K2` if one of its parts is used elsewhere, and warn.

    Under a synonym such as `SRLG` the separators are documented, so the name is kept whole.
    """
    keys = table.layout.risks
    cells = {as_text(row.fields[key]) for row in rows for key in keys}
    parts_of = _joined_names({name for cell in cells for name in _names(cell)})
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


def _joined_names(names: Collection[str]) -> dict[str, list[str]]:
    """The names that share a part with another name, and their parts.

    Codes such as `D/1` and `D/2` are different ducts. So without spaces around the sign, a part
    counts only if it is a name of its own elsewhere.
    """
    if not any(map(_JOINER.search, names)):
        return {}
    spaced = {name: _parts(name, _SPACED_JOINER) for name in names}
    distinct = {normalize_name(name): parts for name, parts in spaced.items()}
    uses = Counter(part for parts in distinct.values() for part in set(map(normalize_name, parts)))
    joined = {}
    for name in names:
        if len(parts := spaced[name]) > 1:
            is_shared = any(uses[normalize_name(part)] > 1 for part in parts)
        else:
            parts = _parts(name, _JOINER)
            is_shared = len(parts) > 1 and any(normalize_name(part) in uses for part in parts)
        if is_shared:
            joined[name] = parts
    return joined


def _parts(name: str, joiner: re.Pattern[str]) -> list[str]:
    return [part.strip() for part in joiner.split(name) if part.strip()]

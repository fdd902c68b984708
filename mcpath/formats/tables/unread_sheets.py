"""Finding the shared risks in a sheet that is not read, because its name is not known."""

import re
from dataclasses import replace
from itertools import islice

from mcpath.formats import limits
from mcpath.formats.fields.entry import Entry, SilentLog
from mcpath.formats.fields.risk_keys import (
    is_description,
    is_duct_key,
    is_srlg_key,
    is_structure_key,
)
from mcpath.formats.fields.synonyms import MEMBERSHIP
from mcpath.formats.files import Source
from mcpath.formats.tables.header_faults import has_path_column
from mcpath.formats.tables.table import Table, find_table
from mcpath.model.errors import InputError
from mcpath.model.names import normalize_name

# The header of the risks may be any word, such as `Location`, so the members are sought first.
_VOCABULARIES = (
    replace(MEMBERSHIP, required=("links",)),
    replace(MEMBERSHIP, required=("source", "target")),
    MEMBERSHIP,
)
_BETWEEN_NAMES = re.compile(r"[&+/]| and ")


def listed_srlgs(source: Source, sheet: str) -> dict[str, list[str]]:
    """The normalized names of the members of each SRLG or structure that a sheet lists.

    The members are links. In a sheet that has no column for links, they are ducts or SRLGs.
    """
    tables = (find_table(source, vocabulary, [sheet]) for vocabulary in _VOCABULARIES)
    table = next((table for table in tables if table is not None), None)
    if table is None or has_path_column(table.columns):
        return {}
    duct_key = _duct_column(table)
    keys = _risk_columns(table, duct_key)
    try:
        records = list(islice(table.records(), limits.MAX_ITEMS)) if keys else []
    except InputError:  # a fault in a sheet that is not read must not stop the reading
        return {}
    members: dict[str, list[str]] = {}
    for record in records:
        row = Entry(record, MEMBERSHIP, SilentLog())
        names = _member_names(row, duct_key)
        for key in keys if names else ():
            for risk in row.names([(key, record.fields[key])]):
                if not is_description(key, risk.strip()):
                    members.setdefault(risk.strip(), []).extend(names)
    return members


def _duct_column(table: Table) -> str | None:
    """The column of ducts or SRLGs, if the table has no column for links."""
    if "links" in table.layout.keys or "source" in table.layout.keys:
        return None
    return next((key for key in table.columns if is_duct_key(key) or is_srlg_key(key)), None)


def _risk_columns(table: Table, duct_key: str | None) -> list[str]:
    """The columns that name risks. The name of the sheet may be the only sign of that."""
    keys = [key for key in table.columns if _names_risks(key) and key != duct_key]
    if keys or duct_key or not _names_risks(table.sheet):
        return keys
    if "id" in table.layout.keys:
        return [table.layout.keys["id"]]
    return list(table.unused_columns[:1]) or [table.columns[0]]


def _member_names(row: Entry, duct_key: str | None) -> list[str]:
    """The normalized names that a row lists. `f1 & f3` is tried as one name and as two."""
    if duct_key:
        names = row.names([(duct_key, row.record.fields[duct_key])])
    else:
        names = row.listed_names("links", ())
    if not names and row.text("source") and row.text("target"):
        return [normalize_name(f"{row.text('source')}-{row.text('target')}")]
    parts = [part for name in names for part in (*_BETWEEN_NAMES.split(name), *name.split())]
    return list(dict.fromkeys(map(normalize_name, [*names, *parts])))


def _names_risks(title: str) -> bool:
    return is_srlg_key(title) or is_structure_key(title)

"""Choosing the id column of a sheet of nodes: the column whose values the links use."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.fields.values import as_text
from mcpath.formats.fields.vocabulary import Meaning
from mcpath.formats.tables.columns import match_words
from mcpath.formats.tables.table import Table
from mcpath.model.names import normalize_name


def name_nodes(table: Table, rows: Sequence[Record], ends: Collection[str]) -> set[str]:
    """Give the rows their ids and aliases, and return the normalized names that they now have.

    `ends` are the normalized names that the links use for their nodes.
    """
    names = {key: [_name(row, key) for row in rows] for key in table.columns}
    id_key = table.layout.keys["id"]
    # The builder makes these columns aliases, so the links can use them too.
    usable = [id_key, *(key for key in names if key.casefold() in ("name", "label", "aliases"))]
    known = {name for key in usable for name in names[key]}
    if "id" not in table.chosen.values():
        unique = [key for key in table.unused_columns if _are_ids(names[key])]
        best = max(unique, key=lambda key: _count_in(ends, set(names[key])), default=id_key)
        if _count_in(ends, set(names[best])) > _count_in(ends, known):
            _use_as_id(table, rows, best)
            id_key, known = best, set(names[best])
    alias_keys = [key for key in names if key != id_key and _names_nodes(key)]
    uses = Counter(name for key in (id_key, *alias_keys) for name in names[key])
    for row in rows:
        cells = (as_text(row.fields[key]).strip() for key in alias_keys)
        row.aliases = [cell for cell in cells if cell and uses[normalize_name(cell)] == 1]
        known.update(map(normalize_name, row.aliases))
    return known


def _name(row: Record, key: str) -> str:
    return normalize_name(as_text(row.fields[key]))


def _are_ids(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _count_in(ends: Collection[str], names: set[str]) -> int:
    return len(names.intersection(ends))


def _names_nodes(header: str) -> bool:
    """Whether a column has names or codes of nodes. A plain `ID` is often a row number."""
    meaning = NODE.meaning(header) or match_words(NODE, header)
    return meaning is not None and meaning.field == "id" and header.casefold() != "id"


def _use_as_id(table: Table, rows: Sequence[Record], id_key: str) -> None:
    columns = dict(table.vocabulary.columns)
    for key in table.columns:
        if (meaning := table.vocabulary.meaning(key)) and meaning.field == "id":
            columns[key] = None
    vocabulary = replace(table.vocabulary, columns={**columns, id_key: Meaning("id")})
    for row in rows:
        if row.header:
            row.header = replace(row.header, vocabulary=vocabulary)

"""The names of the links in a table: their ids, and the other names that they are known by."""

import re
from collections import Counter
from collections.abc import Sequence

from mcpath.formats.fields import header_patterns as words
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import SEPARATOR, as_text
from mcpath.formats.fields.vocabulary import map_keys, normalize_key
from mcpath.formats.tables.columns import match_words
from mcpath.formats.tables.table import Table
from mcpath.model.errors import Fault
from mcpath.model.names import normalize_name
from mcpath.model.text import count_noun

_NAME_COLUMN = re.compile(r"(link|span)?name")
_ID_WORDS = frozenset(f"{words.ID_WORDS} ids refs references".split())
_LINK_WORDS = frozenset(f"{words.SPAN_WORDS} {words.CIRCUIT_WORDS} cable route".split())
_CARRIER_WORDS = frozenset(("carrier", "supplier", "provider"))
# With one of these words, a column has the ids of something else: an end, a port or a duct.
_OTHER_THINGS = frozenset(
    f"{words.SITE_WORDS} {words.DUCT_WORDS} a b z end side port interface rack panel odf "
    "termination srlg risk phone post postal zip".split()
)


def name_links(table: Table, rows: Sequence[Record]) -> str | None:
    """Give the rows their ids and aliases. Return the header of the ids, if there is one."""
    id_key = table.layout.keys.get("id")
    name_key = _unique_name_column(table, rows)
    _check_repeated_ends(table, rows, id_key or name_key)
    _mark_repeated_links(table, rows)
    if id_key and not LINK.meaning(id_key):
        # Scripts and saved routes use the ids that the links had before this header was known.
        for row, former_id in zip(rows, _former_ids(table, rows, name_key), strict=True):
            row.aliases = [former_id] if former_id != _text(row, id_key) else []
    _add_aliases(table, rows, id_key or name_key)
    if name_key and not id_key:
        for row in rows:
            row.fields = {"id" if key == name_key else key: row.fields[key] for key in row.fields}
    return id_key or name_key


def _text(row: Record, key: str | None) -> str:
    return as_text(row.fields[key]).strip() if key else ""


def _ends(table: Table, row: Record) -> tuple[str, str]:
    source, target = (_text(row, table.layout.keys[end]) for end in ("source", "target"))
    return normalize_name(source), normalize_name(target)


def _unique_name_column(table: Table, rows: Sequence[Record]) -> str | None:
    """The header of a column such as `Name`, if its values are all different."""
    keys = (key for key in table.columns if _NAME_COLUMN.fullmatch(normalize_key(key)))
    key = next((key for key in keys if key not in table.chosen), None)
    return key if key and len({_text(row, key) for row in rows}) == len(rows) else None


def _former_ids(table: Table, rows: Sequence[Record], name_key: str | None) -> list[str]:
    """The ids that the links get from the synonyms alone: a column's values, or their ends."""
    key = map_keys(LINK, table.columns).keys.get("id") or name_key
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    ids = []
    for row in rows:
        ends = (_text(row, table.layout.keys[end]) for end in ("source", "target"))
        name = "-".join(spellings.setdefault(normalize_name(end), end) for end in ends)
        name = _text(row, key) or name
        counts[name] += 1
        ids.append(name if counts[name] == 1 else f"{name}#{counts[name]}")
    return ids


def _add_aliases(table: Table, rows: Sequence[Record], id_key: str | None) -> None:
    """Make each value in a column of ids an alias, unless it also names another link or a node."""
    keys = [key for key in table.unused_columns if key != id_key and _holds_ids(key)]
    if not keys:
        return
    candidates = [_ids_in(row, keys) for row in rows]
    uses = Counter(name for names in candidates for name in names)
    taken = {normalize_name(name) for row in rows for name in (_text(row, id_key), *row.aliases)}
    taken.update(end for row in rows for end in _ends(table, row))
    for row, names in zip(rows, candidates, strict=True):
        unique = [typed for name, typed in names.items() if uses[name] == 1 and name not in taken]
        row.aliases = [*row.aliases, *unique]


def _holds_ids(header: str) -> bool:
    """Whether a column has ids or names of links, as `Carrier Circuit ID` and `Label` do."""
    header_words = split_words(header)
    if not header_words.isdisjoint(_OTHER_THINGS):
        return False
    if header_words - {"name", "label"} <= _LINK_WORDS:
        return bool(header_words)
    # A bare `No.` numbers the rows.
    return not header_words.isdisjoint(_ID_WORDS) and header_words != {"no"}


def _ids_in(row: Record, keys: Sequence[str]) -> dict[str, str]:
    """The ids in these cells of a row, as typed, by their normalized names."""
    parts = (part.strip() for key in keys for part in SEPARATOR.split(_text(row, key)))
    return {normalize_name(part): part for part in parts if _can_be_id(part)}


def _can_be_id(text: str) -> bool:
    """Whether a cell can name a link. A small number more likely counts something."""
    if text.isdigit():
        return len(text) > 2
    return name_kind(text) is NameKind.REAL


def _mark_repeated_links(table: Table, rows: Sequence[Record]) -> None:
    """Mark rows that repeat the ends and the value of a column such as `Span Ref` or `Cable ID`.

    They may be one link with a row for each duct, or be in one cable, so they are not diverse.
    """
    keys = [key for key in table.unused_columns if _identifies_links(table, key)]
    if not keys:
        return
    ends = [_ends(table, row) for row in rows]
    # If every row has a reverse, the rows are the two directions of each link.
    if {pair[::-1] for pair in ends} != set(ends):
        ends = [(min(pair), max(pair)) for pair in ends]
    for key in keys:
        names = [_text(row, key) for row in rows]
        counts = Counter(zip(map(normalize_name, names), ends, strict=True))
        for row, name, pair in zip(rows, names, ends, strict=True):
            if counts[normalize_name(name), pair] > 1 and _can_be_id(name):
                row.mark_unverified(f"another row has the same ends and the same {key}, {name!r}")


def _identifies_links(table: Table, header: str) -> bool:
    """Whether a column names a span, circuit or cable, and not an order or a kind of service."""
    match = match_words(LINK, header)
    if match and match.field == "id" and "id" not in table.layout.keys:
        return True
    header_words = split_words(header)
    if not _holds_ids(header) or not header_words.isdisjoint(("code", "type", "order")):
        return False
    if header_words.isdisjoint(_LINK_WORDS):
        return "ref" in header_words and not header_words.isdisjoint(_CARRIER_WORDS)
    return not header_words.isdisjoint(_ID_WORDS)


def _check_repeated_ends(table: Table, rows: Sequence[Record], id_key: str | None) -> None:
    """Check for rows that have the same ends and no id.

    They may be one link listed once for each of its SRLGs, which would look like diverse links.
    """
    ends = table.layout.keys["source"], table.layout.keys["target"]
    if all(_text(row, id_key) for row in rows):
        return
    seen, repeats = set(), 0
    for row in rows:
        pair = _ends(table, row)
        if not _text(row, id_key):
            if pair in seen:
                repeats += 1
            if all(end in row.merged for end in ends):
                cause = "both ends are merged with the row above, so this may be the same link"
                fix = "put all of a link in one row, or give each parallel link an id"
                row.fault = row.fault or Fault(cause, fix, row.place)
        seen.add(pair)
    if repeats and table.layout.risks:
        table.source.warn(
            "rows with the same ends are read as parallel links "
            f"({count_noun(repeats, 'repeat')}); if they are one link, put all its SRLGs in "
            "one row, and if not, give each an id"
        )

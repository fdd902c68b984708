"""Warnings about the sheets and columns of a file of routes or demands that are not read."""

import re
from collections.abc import Iterable, Iterator

from mcpath.formats.builder.bandwidth_warnings import suggested_fields
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.vocabulary import Vocabulary, is_typo_of, normalize_key
from mcpath.formats.tables.columns import match_words
from mcpath.formats.tables.sheet_names import sheet_kind
from mcpath.formats.tables.table import Table, find_table
from mcpath.model.errors import InputError, Note, keyword, with_flags
from mcpath.model.names import normalize_name
from mcpath.model.text import join_names

_GROUP_WORD = re.compile(r"divers(e|ity)|disjoint(ness)?|separa(te|ted|cy|tion)|paired|mate|twin")
# Cells that say whether or how a circuit is diverse, and not from what.
_NOT_A_GROUP = re.compile(
    r"y|n|yes|no|true|false|none|n/a|-|✓|full|partial|link|node|site|srlg|[\d.]+ ?k?m", re.I
)


def unread_sheet_notes(
    table: Table, vocabulary: Vocabulary, choices: ColumnChoices | None = None
) -> Iterator[Note]:
    """Warn about the other sheets of the workbook that have the same kind of table."""
    source, kind = table.source, f"{vocabulary.kind}s"
    others = [
        repr(sheet)
        for sheet in (source.sheets if source.is_workbook else ())
        if sheet != table.sheet and sheet_kind(sheet) in ("", "demands")
        if _has_rows_like(table, find_table(source, vocabulary, [sheet], choices))
    ]
    if others:
        sheets = f"{'sheet' if len(others) == 1 else 'sheets'} {join_names(others)}"
        yield Note(
            f"only the sheet {table.sheet!r} of {source.name} is read, so the {kind} in the "
            f"{sheets} are left out; put them all in one sheet, or name the one to read {kind!r}",
            warning=True,
        )


def unread_column_notes(table: Table, headers: Iterable[str]) -> Iterator[Note]:
    """Warn about those of these unused columns that seem to hold a field."""
    keys = table.layout.keys
    headers = [header for header in headers if header not in table.chosen]
    # A header that was recognized, but whose values do not fit, has its own note.
    suggested = {
        header: field
        for header, field in suggested_fields((*keys, *headers))
        if field in table.vocabulary.names and header not in table.vocabulary.columns
        if not match_words(table.vocabulary, header)
    }
    for header in headers:
        field = suggested.get(header) or _misspelled_field(header)
        unread = f"in {table.place.file}, the column {header!r} is not read"
        if _names_other_connections(table, header):
            field = "diverse_group"
        if field == "diverse_group":
            unread += ", so the rows are not checked against each other"
        elif field == "bandwidth" and field not in keys:
            unread += ", so each row counts as bandwidth 1"
        if field:
            yield Note(f"{unread}; {_advice(table, header, field)}", warning=True)


def _has_rows_like(table: Table, other: Table | None) -> bool:
    """One known header is not enough, because a title such as "Route" may look like one."""
    if other is None or (len(other.layout.keys) < 2 and other.columns != table.columns):
        return False
    try:
        return other.count(limit=1) > 0
    except InputError:  # a fault in a sheet that is not read must not stop the reading
        return True


def _misspelled_field(header: str) -> str | None:
    fields = ("diverse_group", "backup_source", "backup_target")
    typed = normalize_key(header)
    return next((field for field in fields if is_typo_of(typed, normalize_key(field))), None)


def _names_other_connections(table: Table, header: str) -> bool:
    """Whether a column such as `Diverse from` or `Diversity ref` ties rows together."""
    if not any(map(_GROUP_WORD.fullmatch, split_words(header))):
        return False
    return not all(map(_NOT_A_GROUP.fullmatch, table.first_values(header)))


def _advice(table: Table, header: str, field: str) -> str:
    if field == "diverse_group" and _has_ids(table, header):
        # Two rows that name each other would be two groups of one row.
        return "give the rows that must be diverse the same name in a column 'diverse_group'"
    option = with_flags(keyword("column", f"{field}={header}"))
    return f"did you mean {field!r}? Then add {option}"


def _has_ids(table: Table, header: str) -> bool:
    """Whether a column has the id of some row."""
    id_header = table.layout.keys.get("id")
    ids = set(map(normalize_name, table.first_values(id_header))) if id_header else set()
    names = (name for cell in table.first_values(header) for name in re.split("[,;]", cell))
    return any(normalize_name(name.strip()) in ids for name in names)

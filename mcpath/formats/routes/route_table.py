"""Finding a table of routes, and the rows of it that are routes."""

import re

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.header_patterns import ROUTE_WORDS
from mcpath.formats.fields.records import FormattedCell
from mcpath.formats.fields.synonyms import DEMAND, ENDS
from mcpath.formats.fields.vocabulary import Vocabulary, is_typo_of, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.routes.output_columns import carried_over_columns
from mcpath.formats.tables.table import Table, read_table
from mcpath.formats.tables.unread_connections import unread_column_notes, unread_sheet_notes
from mcpath.model.options import MAX_PATHS

PATH_FIELDS = ("working", "backup", *(f"backup_{number}" for number in range(2, MAX_PATHS)))
BACKUP_ENDS = ("backup_source", "backup_target")

_BACKUP_WORDS = "backup secondary protection protect standby spare"
_NUMBERED_BACKUP = re.compile(r"backup(path|route)?\d+")


def _path_columns(strong: str, weak: str) -> str:
    """The column names for one path: each word alone, or followed by "path" or "route"."""
    names = [word + suffix for word in f"{strong} {weak}".split() for suffix in ("path", "route")]
    return f"{' '.join(names)} {strong} | {weak}"


def _numbered_backup_columns(number: int) -> str:
    """The column names for one of several backups, such as `Backup 2` and `Spare route 2`."""
    endings = ("{}", "path{}", "route{}", "{}path", "{}route")
    words = _BACKUP_WORDS.split()
    return " ".join(word + ending.format(number) for word in words for ending in endings)


_ROUTE_COLUMNS = Vocabulary(
    "route",
    {
        "id": DEMAND.names["id"] + " routeid",
        "working": _path_columns("working primary", "main active work") + " path route",
        "backup": _path_columns("backup secondary", "protection protect standby spare")
        + f" | {_numbered_backup_columns(1)}",
        **{f"backup_{n}": _numbered_backup_columns(n) for n in range(2, MAX_PATHS)},
        **{name: DEMAND.names[name] for name in (*BACKUP_ENDS, "diverse_group")},
        "bandwidth": DEMAND.names["bandwidth"],
        **ENDS,
    },
    DEMAND.quantities,
    required=("working",),
    words=ROUTE_WORDS,
)


def read_route_table(source: Source) -> Table:
    """The table of routes in a file. Warns about the sheets and columns that are not read."""
    table = read_table(source, _ROUTE_COLUMNS, "routes")
    table.check_header()
    has_other_paths = any(name in table.layout.keys for name in (*PATH_FIELDS[1:], "diverse_group"))
    has_other_paths |= "existing_path" in table.columns or "Existing path" in table.columns
    for key in table.layout.others:
        if _NUMBERED_BACKUP.fullmatch(normalize_key(key)):
            source.warn(
                f"in {source.name}, the column {key!r} is not read as a path; the backups are "
                f"'backup', and 'backup 2' to 'backup {MAX_PATHS - 1}'"
            )
    if "backup" not in table.layout.keys:
        typos = [key for key in table.layout.others if is_typo_of(normalize_key(key), "backup")]
        if typos:
            source.warn(f"{source.name} has no column 'backup'; is {typos[0]!r} a typo for it?")
        elif not has_other_paths:
            source.warn(f"{source.name} has no column 'backup'; every route is read as unprotected")
    unused = carried_over_columns(table.unused_columns, table.columns)
    for note in (*unread_sheet_notes(table, _ROUTE_COLUMNS), *unread_column_notes(table, unused)):
        source.warn(note.text)
    return table


def is_footer(entry: Entry, source: Source) -> bool:
    """Whether a row is a total or a separator line, and not a route without paths."""
    if entry.record.fault or any(cell_text(entry, name) for name in (*PATH_FIELDS, *ENDS)):
        return False
    if has_no_id := normalize_key(entry.text("id")) in ("", "total", "totals", "grandtotal", "sum"):
        source.note(f"{entry.record.place} has no route and is ignored")
    return has_no_id


def cell_text(entry: Entry, name: str) -> str:
    """The text of a cell. Faster than `Entry.text`, whose cleanup the name lookup repeats."""
    value = entry.raw(name) or ""
    return (value.name if isinstance(value, FormattedCell) else str(value)).strip()

"""Finding a table of routes, and the rows of it that are routes."""

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.header_patterns import ROUTE_WORDS
from mcpath.formats.fields.records import FormattedCell
from mcpath.formats.fields.synonyms import DEMAND, ENDS
from mcpath.formats.fields.vocabulary import Vocabulary, is_typo_of, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.tables.table import Table, read_table

ROLES = ("working", "backup")


def _path_columns(strong: str, weak: str) -> str:
    """The column names for one path: each word alone, or followed by "path" or "route"."""
    names = [word + suffix for word in f"{strong} {weak}".split() for suffix in ("path", "route")]
    return f"{' '.join(names)} {strong} | {weak}"


_ROUTE_COLUMNS = Vocabulary(
    "route",
    {
        "id": DEMAND.names["id"] + " routeid",
        "working": _path_columns("working primary", "main active work") + " path route",
        "backup": _path_columns("backup secondary", "protection protect standby spare"),
        "bandwidth": DEMAND.names["bandwidth"],
        **ENDS,
    },
    DEMAND.quantities,
    required=("working",),
    words=ROUTE_WORDS,
)


def read_route_table(source: Source) -> Table:
    """The table of routes in a file. Warns about a missing or misspelled column."""
    table = read_table(source, _ROUTE_COLUMNS, "routes")
    table.check_header()
    for name in ("backup", "bandwidth"):
        typos = [key for key in table.layout.others if is_typo_of(normalize_key(key), name)]
        if name not in table.layout.keys and typos:
            source.warn(f"{source.name} has no column {name!r}; is {typos[0]!r} a typo for it?")
        elif name not in table.layout.keys and name == "backup":
            source.warn(f"{source.name} has no column {name!r}; every route is read as unprotected")
    return table


def is_footer(entry: Entry, source: Source) -> bool:
    """Whether a row is a total or a separator line, and not a route without paths."""
    if entry.record.fault or any(cell_text(entry, name) for name in (*ROLES, *ENDS)):
        return False
    if has_no_id := normalize_key(entry.text("id")) in ("", "total", "totals", "grandtotal", "sum"):
        source.note(f"{entry.record.place} has no route and is ignored")
    return has_no_id


def cell_text(entry: Entry, name: str) -> str:
    """The text of a cell. Faster than `Entry.text`, whose cleanup the name lookup repeats."""
    value = entry.raw(name) or ""
    return (value.name if isinstance(value, FormattedCell) else str(value)).strip()

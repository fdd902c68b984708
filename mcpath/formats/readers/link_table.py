"""Tables with one link in each row. A workbook may also have nodes, SRLGs and demands."""

import re
from collections.abc import Sequence
from itertools import islice

from mcpath.formats import limits
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.synonyms import DEMAND, DOCUMENT, LINK, MEMBERSHIP, NODE
from mcpath.formats.fields.values import as_text
from mcpath.formats.fields.vocabulary import Vocabulary, looks_like_risk_key, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.tables.table import Table, find_table, read_table
from mcpath.model.errors import Fault
from mcpath.model.names import normalize_name
from mcpath.model.text import count_noun

_LINK_NAME = re.compile(r"(link|span)?name")


def read(source: Source) -> Topology:
    """Read a network from a CSV or TSV table, or from an XLSX workbook."""
    about = Record({}, source.place())
    if not source.is_zip:
        return Topology(about, _link_records(read_table(source, LINK)))
    sheets = {field: _sheets_for(source, field) for field in ("links", "nodes", "srlgs", "demands")}
    known_sheets = {name for names in sheets.values() for name in names}
    other_sheets = [name for name in source.sheets if name not in known_sheets]
    if not sheets["links"]:
        table = find_table(source, LINK, other_sheets) if other_sheets else None
        if table is None:
            fix = "add a sheet 'links' with the columns 'source' and 'target'"
            raise source.error("no sheet lists links", fix)
        sheets["links"] = [table.sheet]
        other_sheets.remove(table.sheet)
    for name in other_sheets:
        _report_unread(source, name, "only 'links', 'nodes', 'srlgs' and 'demands' are read")
    link_tables = (read_table(source, LINK, name) for name in sheets["links"])
    return Topology(
        about,
        [link for table in link_tables for link in _link_records(table)],
        _read_sheets(source, NODE, sheets["nodes"]),
        memberships=_read_sheets(source, MEMBERSHIP, sheets["srlgs"]),
        demands=_read_sheets(source, DEMAND, sheets["demands"]),
    )


def read_memberships(source: Source) -> list[Record]:
    """Read a table of SRLGs. In a workbook, use the sheets named for SRLGs, or else the first."""
    named = _sheets_for(source, "srlgs") if source.is_zip else []
    tables = [read_table(source, MEMBERSHIP, sheet) for sheet in named or [""]]
    for sheet in source.sheets if source.is_zip else ():
        if all(table.sheet != sheet for table in tables):
            _report_unread(source, sheet, "name each sheet of SRLGs 'srlgs 1', 'srlgs 2' and so on")
    rows = [row for table in tables for row in _records(table)]
    if not rows:
        source.warn(f"{source.name} has no rows, so it adds no SRLG")
    return rows


def is_link_table(source: Source) -> bool:
    """Whether a table lists links. Tables of demands and of SRLGs can also have two ends."""
    if source.is_zip and _sheets_for(source, "links"):
        return True
    if (table := find_table(source, LINK)) is None:
        return False
    fields = table.layout.keys
    if {"bandwidth", "protect", "disjoint"} & {*map(normalize_key, table.layout.others)}:
        return False
    # A table of SRLGs has the SRLG in its first column. A table of links has it in a later one.
    has_risks = bool(table.layout.risks) and table.columns[0] not in table.layout.risks
    return has_risks or "cost" in fields or "length" in fields


def _sheets_for(source: Source, field: str) -> list[str]:
    """The sheets whose name means this field, such as "Links" or "Edges" for `links`."""
    meanings = {name: DOCUMENT.meaning(name) for name in source.sheets}
    return [name for name, meaning in meanings.items() if meaning and meaning.field == field]


def _read_sheets(source: Source, vocabulary: Vocabulary, sheets: Sequence[str]) -> list[Record]:
    not_empty = [name for name in sheets if _has_content(source, name)]
    return [row for name in not_empty for row in _records(read_table(source, vocabulary, name))]


def _has_content(source: Source, sheet: str) -> bool:
    return any(any(row.cells) or row.uncalculated for row in source.sheets[sheet]())


def _report_unread(source: Source, sheet: str, advice: str) -> None:
    """Report a sheet that is not read, as a warning if it may contain links or SRLGs."""
    if not _has_content(source, sheet):
        return
    tables = (find_table(source, vocabulary, [sheet]) for vocabulary in (LINK, MEMBERSHIP))
    may_matter = looks_like_risk_key(sheet) or any(tables)
    source.note(f"the sheet {sheet!r} of {source.name} is not read; {advice}", warning=may_matter)


def _records(table: Table) -> list[Record]:
    if not table.sheet:  # counting the rows of a text file is much faster than reading them
        limits.check_items(table.count(limit=limits.MAX_ITEMS + 1), table.source.name)
    rows = list(islice(table.records(), limits.MAX_ITEMS + 1))
    limits.check_items(len(rows), table.source.name)
    return rows


def _link_records(table: Table) -> list[Record]:
    """Read the links. If there is no id column, a column of unique names is used for the ids."""
    rows, id_key = _records(table), table.layout.keys.get("id")
    name_keys = (key for key in table.layout.others if _LINK_NAME.fullmatch(normalize_key(key)))
    name_key = next(name_keys, None)
    if not id_key and name_key and len({row.fields[name_key].strip() for row in rows}) == len(rows):
        id_key = "id"
        for row in rows:
            row.fields = {"id" if key == name_key else key: row.fields[key] for key in row.fields}
    _check_repeated_ends(table, rows, id_key)
    return rows


def _check_repeated_ends(table: Table, rows: Sequence[Record], id_key: str | None) -> None:
    """Check for rows that have the same ends and no id.

    They may be one link listed once for each of its SRLGs, which would look like diverse links.
    """
    ends = table.layout.keys["source"], table.layout.keys["target"]
    seen, repeats = set(), 0
    for row in rows:
        pair = tuple(normalize_name(as_text(row.fields[end])) for end in ends)
        if not (id_key and row.fields[id_key].strip()):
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

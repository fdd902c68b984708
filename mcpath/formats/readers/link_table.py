"""A table with one link to a row; in a workbook, also its sheets of nodes, SRLGs and demands."""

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
    about = Record({}, source.place())
    if not source.is_zip:
        return Topology(about, _links(read_table(source, LINK)))
    named = {field: _sheets(source, field) for field in ("links", "nodes", "srlgs", "demands")}
    others = [name for name in source.sheets if all(name not in n for n in named.values())]
    if not named["links"]:
        table = find_table(source, LINK, others) if others else None
        if table is None:
            fix = "add a sheet 'links' with the columns 'source' and 'target'"
            raise source.error("no sheet lists links", fix)
        named["links"] = [table.sheet]
        others.remove(table.sheet)
    for name in others:
        _mind_unread(source, name, "only 'links', 'nodes', 'srlgs' and 'demands' are read")
    return Topology(
        about,
        [link for name in named["links"] for link in _links(read_table(source, LINK, name))],
        _on_sheets(source, NODE, named["nodes"]),
        memberships=_on_sheets(source, MEMBERSHIP, named["srlgs"]),
        demands=_on_sheets(source, DEMAND, named["demands"]),
    )


def read_memberships(source: Source) -> list[Record]:
    """The rows of a table of SRLGs; in a workbook, of the sheets named so, or else the first."""
    named = _sheets(source, "srlgs") if source.is_zip else []
    tables = [read_table(source, MEMBERSHIP, sheet) for sheet in named or [""]]
    for sheet in source.sheets if source.is_zip else ():
        if all(table.sheet != sheet for table in tables):
            _mind_unread(source, sheet, "name each sheet of SRLGs 'srlgs 1', 'srlgs 2' and so on")
    rows = [row for table in tables for row in _records(table)]
    if not rows:
        source.warn(f"{source.name} has no rows, so it adds no SRLG")
    return rows


def holds_links(source: Source) -> bool:
    """Whether a table is one of links, and not of demands or SRLGs, which have two ends as well."""
    if source.is_zip and _sheets(source, "links"):
        return True
    if (table := find_table(source, LINK)) is None:
        return False
    fields = table.layout.keys
    if {"bandwidth", "protect", "disjoint"} & {*map(normalize_key, table.layout.others)}:
        return False
    # A table of SRLGs leads with the SRLG; one of links has it further on.
    has_risks = bool(table.layout.risks) and table.columns[0] not in table.layout.risks
    return has_risks or "cost" in fields or "length" in fields


def _sheets(source: Source, field: str) -> list[str]:
    meanings = {name: DOCUMENT.meaning(name) for name in source.sheets}
    return [name for name, meaning in meanings.items() if meaning and meaning.field == field]


def _on_sheets(source: Source, vocabulary: Vocabulary, sheets: Sequence[str]) -> list[Record]:
    filled = [name for name in sheets if _has_content(source, name)]
    return [row for name in filled for row in _records(read_table(source, vocabulary, name))]


def _has_content(source: Source, sheet: str) -> bool:
    return any(any(row.cells) or row.uncalculated for row in source.sheets[sheet]())


def _mind_unread(source: Source, sheet: str, advice: str) -> None:
    if not _has_content(source, sheet):
        return
    tables = (find_table(source, vocabulary, [sheet]) for vocabulary in (LINK, MEMBERSHIP))
    tell = source.warn if looks_like_risk_key(sheet) or any(tables) else source.note
    tell(f"the sheet {sheet!r} of {source.name} is not read; {advice}")


def _records(table: Table) -> list[Record]:
    if not table.sheet:  # text is counted much faster than its rows are made
        limits.check_items(table.count(most=limits.MOST_ITEMS + 1), table.source.name)
    rows = list(islice(table.records(), limits.MOST_ITEMS + 1))
    limits.check_items(len(rows), table.source.name)
    return rows


def _links(table: Table) -> list[Record]:
    """The rows, where a column of names that all differ serves for the ids if none has those."""
    rows, id_key = _records(table), table.layout.keys.get("id")
    key = next(
        (key for key in table.layout.others if _LINK_NAME.fullmatch(normalize_key(key))), None
    )
    if not id_key and key and len({row.fields[key].strip() for row in rows}) == len(rows):
        id_key = "id"
        for row in rows:
            row.fields = {"id" if k == key else k: value for k, value in row.fields.items()}
    _mind_repeated_ends(table, rows, id_key)
    return rows


def _mind_repeated_ends(table: Table, rows: Sequence[Record], id_key: str | None) -> None:
    """Without ids, one link listed once for each of its SRLGs looks like several diverse ones."""
    ends = table.layout.keys["source"], table.layout.keys["target"]
    seen, repeats = set(), 0
    for row in rows:
        pair = tuple(normalize_name(as_text(row.fields[end])) for end in ends)
        if not (id_key and row.fields[id_key].strip()):
            repeats += pair in seen
            if all(end in row.merged for end in ends):
                cause = "both ends are merged with the row above, so this may be the same link"
                fix = "put all of a link in one row, or give each parallel link an id"
                row.fault = row.fault or Fault(cause, fix, row.place)
        seen.add(pair)
    if repeats and table.layout.risks:
        table.source.warn(
            f"rows with the same ends are read as parallel links ({count_noun(repeats, 'repeat')}); "
            "if they are one link, put all its SRLGs in one row, and if not, give each an id"
        )

"""Tables with one link in each row. A workbook may also have nodes, SRLGs and demands."""

from collections.abc import Sequence
from itertools import islice

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.synonyms import DEMAND, LINK, MEMBERSHIP, NODE, UPPER_LINK
from mcpath.formats.fields.values import as_text
from mcpath.formats.fields.vocabulary import Vocabulary, looks_like_risk_key, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.readers.table_headings import without_headings
from mcpath.formats.tables.header_faults import has_path_column, missing_header_fault
from mcpath.formats.tables.joined_srlgs import split_joined_srlgs
from mcpath.formats.tables.length_units import apply_length_units
from mcpath.formats.tables.link_ids import name_links
from mcpath.formats.tables.merged_rows import join_merged_rows
from mcpath.formats.tables.node_ids import name_nodes
from mcpath.formats.tables.sheet_names import exact_sheet_kind, sheet_kind
from mcpath.formats.tables.table import Table, find_table, read_table
from mcpath.formats.tables.unread_sheets import listed_srlgs
from mcpath.formats.tables.unread_underlay import mark_unread_underlays
from mcpath.model.errors import InputError
from mcpath.model.names import normalize_name

_DEMAND_FIELDS = frozenset(("bandwidth", "protect", "disjoint"))
_HEADER_ROWS = 10  # the number of rows in which a header is expected


def read(source: Source) -> Topology:
    """Read a network from a CSV or TSV table, or from a workbook."""
    vocabulary = UPPER_LINK if source.has_underlay else LINK
    sheets = _link_sheets(source, vocabulary) if source.is_workbook else [""]
    links: list[Record] = []
    columns: dict[str, str | None] = {}
    ends: set[str] = set()
    for sheet in sheets:
        table = read_table(source, vocabulary, sheet)
        _warn_if_not_links(table)
        rows = without_headings(table, join_merged_rows(table, table.all_records()))
        mark_unread_underlays(table, rows)
        apply_length_units(table, rows)
        split_joined_srlgs(table, rows)
        columns |= table.column_fields()
        if id_key := name_links(table, rows):
            columns[id_key] = "id"
        for key in (key for key, field in table.chosen.items() if field == "status"):
            columns[key] = "status"
            for row in rows:
                row.fields = {**row.fields, "status": row.fields[key]}
        links += rows
        if source.is_workbook:
            keys = table.layout.keys["source"], table.layout.keys["target"]
            ends.update(normalize_name(as_text(row.fields[key])) for row in rows for key in keys)
    topology = Topology(Record({}, source.place()), links, columns=columns)
    if source.is_workbook:
        _read_other_sheets(source, topology, sheets, ends - {""})
    return topology


def read_memberships(source: Source) -> list[Record]:
    """Read a table of SRLGs. In a workbook, use the sheets named for SRLGs, or else the first."""
    named = _sheets_for(source, "srlgs") if source.is_workbook else []
    tables = [read_table(source, MEMBERSHIP, sheet) for sheet in named or [""]]
    for sheet in source.sheets if source.is_workbook else ():
        if all(table.sheet != sheet for table in tables):
            _report_unread(source, sheet, "name each sheet of SRLGs 'srlgs 1', 'srlgs 2' and so on")
    rows = [row for table in tables for row in table.all_records()]
    if not rows:
        source.warn(f"{source.name} has no rows, so it adds no SRLG")
    return rows


def is_link_table(source: Source) -> bool:
    """Whether a table lists links. Tables of demands and of SRLGs can also have two ends."""
    if source.is_workbook and _sheets_for(source, "links"):
        return True
    table = find_table(source, LINK)
    return table is not None and not _has_demand_columns(table) and _has_link_columns(table)


def _has_demand_columns(table: Table) -> bool:
    return not _DEMAND_FIELDS.isdisjoint(map(normalize_key, table.layout.others))


def _has_link_columns(table: Table) -> bool:
    # A table of SRLGs has the SRLG in its first column. A table of links has it in a later one.
    has_risks = bool(table.layout.risks) and table.columns[0] not in table.layout.risks
    return has_risks or "cost" in table.layout.keys or "length" in table.layout.keys


def _warn_if_not_links(table: Table) -> None:
    """Warn if a table with two ends looks like one of demands or routes."""
    link_fields = {"cost", "length", "capacity", "underlay"}
    if table.layout.risks or not link_fields.isdisjoint(table.layout.keys):
        return
    demand_fields = {meaning.field for key in table.columns if (meaning := DEMAND.meaning(key))}
    if has_path_column(table.unused_columns):
        kind = "routes"
    elif not _DEMAND_FIELDS.isdisjoint(demand_fields) or sheet_kind(table.sheet) == "demands":
        kind = "demands"
    else:
        return
    table.source.warn(
        f"{table.place.file} looks like a table of {kind}, but it is read as the network, with "
        "one link for each row; check that the network is the first file"
    )


def _link_sheets(source: Source, vocabulary: Vocabulary) -> list[str]:
    """The sheets that are named for links, or else the most likely other sheet."""
    if named := _sheets_for(source, "links"):
        return named
    others = [name for name in source.sheets if not exact_sheet_kind(name)]
    if not others:
        fix = "add a sheet 'links' with the columns 'source' and 'target'"
        raise source.error("no sheet lists links", fix)
    if table := find_table(source, vocabulary, others):
        return [table.sheet]
    likely = [name for name in others if sheet_kind(name) == "links"]
    raise InputError(missing_header_fault(source, vocabulary, source.columns, likely or others))


def _read_other_sheets(
    source: Source, topology: Topology, link_sheets: Sequence[str], ends: set[str]
) -> None:
    """Add the nodes, SRLGs and demands of a workbook, and report each sheet that is left."""
    others = [name for name in source.sheets if name not in link_sheets]
    nodes: list[Record] = []
    memberships: list[Record] = []
    for sheet in (name for name in others if _has_content(source, name)):
        kind = exact_sheet_kind(sheet)
        if kind == "nodes" or (not nodes and _lists_all_nodes(source, sheet, ends)):
            table = read_table(source, NODE, sheet)
            rows = table.all_records()
            name_nodes(table, rows, ends)
            nodes += rows
        elif kind == "srlgs" or _lists_srlg_members(source, sheet):
            memberships += read_table(source, MEMBERSHIP, sheet).all_records()
        elif kind == "demands":
            topology.demands += read_table(source, DEMAND, sheet).all_records()
        elif srlgs := listed_srlgs(source, sheet):
            topology.unread_sheets[sheet] = srlgs
            source.warn(
                f"the sheet {sheet!r} of {source.name} is not read, so links that share a risk "
                "only there are unverified; to read it, rename it to 'srlgs' or 'srlgs 2'"
            )
        elif not _lists_routes(source, sheet):
            advice = "to read it, rename it to 'links', 'nodes', 'srlgs' or 'demands'"
            _report_unread(source, sheet, advice)
    topology.nodes, topology.memberships = nodes, memberships


def _lists_all_nodes(source: Source, sheet: str, ends: set[str]) -> bool:
    """Whether a sheet with a name such as "Site list" is the only one that lists the nodes."""
    if sheet_kind(sheet) != "nodes" or _sheets_for(source, "nodes"):
        return False
    table = find_table(source, NODE, [sheet])
    return table is not None and ends <= name_nodes(table, table.all_records(), ends)


def _lists_srlg_members(source: Source, sheet: str) -> bool:
    """Whether a sheet with a name such as "Duct register" lists SRLGs with their links."""
    table = find_table(source, MEMBERSHIP, [sheet]) if sheet_kind(sheet) == "srlgs" else None
    if table is None or "links" not in table.layout.keys:
        return False
    source.note(f"the sheet {sheet!r} of {source.name} is read as SRLGs and their links")
    return True


def _lists_routes(source: Source, sheet: str) -> bool:
    """Whether a sheet has the paths of circuits. It is the other input of an audit."""
    return any(has_path_column(row.cells) for row in islice(source.sheets[sheet](), _HEADER_ROWS))


def _sheets_for(source: Source, kind: str) -> list[str]:
    """The sheets whose name is a synonym of this kind, such as "Edges" for `links`."""
    return [name for name in source.sheets if exact_sheet_kind(name) == kind]


def _has_content(source: Source, sheet: str) -> bool:
    return any(any(row.cells) or row.uncalculated for row in source.sheets[sheet]())


def _report_unread(source: Source, sheet: str, advice: str) -> None:
    """Report a sheet that is not read, as a warning if it may contain links or SRLGs."""
    if not _has_content(source, sheet):
        return
    tables = (find_table(source, vocabulary, [sheet]) for vocabulary in (LINK, MEMBERSHIP))
    may_matter = looks_like_risk_key(sheet) or any(
        table and not has_path_column(table.columns) for table in tables
    )
    text = f"the sheet {sheet!r} of {source.name} is not read"
    source.note(
        f"{text}; {advice}" if may_matter or sheet_kind(sheet) else text, warning=may_matter
    )

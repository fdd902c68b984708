"""Finding the shared risks in a sheet that is not read, because its name is not known."""

from itertools import islice

from mcpath.formats import limits
from mcpath.formats.fields.entry import Entry, SilentLog
from mcpath.formats.fields.risk_keys import is_description, is_srlg_key, is_structure_key
from mcpath.formats.fields.synonyms import MEMBERSHIP
from mcpath.formats.files import Source
from mcpath.formats.tables.header_faults import has_path_column
from mcpath.formats.tables.table import find_table
from mcpath.model.errors import InputError
from mcpath.model.names import normalize_name


def listed_srlgs(source: Source, sheet: str) -> dict[str, list[str]]:
    """The normalized names of the links of each SRLG or structure that a sheet lists."""
    table = find_table(source, MEMBERSHIP, [sheet])
    if table is None or has_path_column(table.columns):
        return {}
    keys = [key for key in table.columns if _names_risks(key)]
    if not keys and _names_risks(sheet):
        keys = [table.layout.keys["id"]]
    try:
        records = list(islice(table.records(), limits.MAX_ITEMS)) if keys else []
    except InputError:  # a fault in a sheet that is not read must not stop the reading
        return {}
    members: dict[str, list[str]] = {}
    for record in records:
        row = Entry(record, MEMBERSHIP, SilentLog())
        links = row.listed_names("links", ())
        if not links and row.text("source") and row.text("target"):
            links = [f"{row.text('source')}-{row.text('target')}"]
        for key in keys if links else ():
            for name in row.names([(key, record.fields[key])]):
                if not is_description(key, name.strip()):
                    members.setdefault(name.strip(), []).extend(map(normalize_name, links))
    return members


def _names_risks(title: str) -> bool:
    return is_srlg_key(title) or is_structure_key(title)

"""Reading where a derived SRLG lies."""

from dataclasses import replace

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError
from mcpath.formats.fields.numbers import LENGTH
from mcpath.formats.fields.values import as_point
from mcpath.model.network import Point

Lines = tuple[tuple[Point, ...], ...]


def split_geometry(srlg: Entry) -> tuple[Entry, Lines, float | None]:
    """The entry without its `geometry` and `length`, and the values of these two.

    They count only if the geometry is a list of lines. Otherwise they stay attributes, as users
    had these keys before mcpath gave them a meaning.
    """
    fields = dict(srlg.record.fields)
    lines = fields.pop("geometry", None)
    if not (isinstance(lines, list) and lines and all(isinstance(line, list) for line in lines)):
        return srlg, (), None
    try:
        geometry = tuple(tuple(map(as_point, line)) for line in lines if line)
    except BadValueError:
        return srlg, (), None
    length = LENGTH.read(fields.pop("length")) if LENGTH.can_read(fields.get("length")) else None
    return Entry(replace(srlg.record, fields=fields), srlg.vocabulary, srlg.log), geometry, length

"""Workbooks, which have either GNPy's sheets or ordinary tables."""

from mcpath.formats.fields.records import Topology
from mcpath.formats.files import Source
from mcpath.formats.readers import gnpy_workbook, link_table


def read(source: Source) -> Topology:
    """Read a network from an XLSX or .xls workbook."""
    if source.is_workbook and gnpy_workbook.is_gnpy_workbook(source):
        return gnpy_workbook.read(source)
    return link_table.read(source)

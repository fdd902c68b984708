"""Small network files, and plain views of a network to compare."""

import io
from pathlib import Path

import openpyxl
import xlwt

FILES = Path(__file__).parent / "files"
NETWORKS = sorted(FILES.glob("ring*"))
FIXTURES = Path(__file__).parent.parent / "fixtures"
SAMPLES = Path(__file__).parent.parent.parent / "sample_networks"


def file_text(name):
    """The text of one of the small network files."""
    return (FILES / name).read_text("utf-8")


def content(network):
    """Everything in a network, in order, without its notes."""
    parts = (network.nodes, network.links, network.colors)
    return (
        network.name,
        [list(part.values()) for part in parts],
        network.demands,
        network.attributes,
    )


def colors(network):
    return [list(link.colors) for link in network.links.values()]


def warnings(network):
    return "\n".join(note.text for note in network.notes if note.warning)


def notes(network):
    return "\n".join(note.text for note in network.notes if not note.warning)


def workbook(sheets, edit=None):
    """The bytes of a workbook with these rows by sheet, changed by `edit` if it is given."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def xls_workbook(sheets, edit=None):
    """Like `workbook`, in the .xls format."""
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if value is not None:
                    sheet.write(row, column, value)
    if edit:
        edit(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def unverified(network):
    """The ids of the links whose risks are not known."""
    return [link for link in network.links if network.unverified_reason(link)]

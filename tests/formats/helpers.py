"""Small network files, and plain views of a network to compare."""

import io
from pathlib import Path

import openpyxl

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

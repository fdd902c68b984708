"""Recognizing what a sheet of a workbook lists from its name, such as "Fibre spans"."""

from mcpath.formats.fields.header_patterns import DUCT_WORDS, FIBRE_WORDS
from mcpath.formats.fields.header_words import FieldPatterns, HeaderPattern, split_words
from mcpath.formats.fields.synonyms import DOCUMENT

_LIST = "list register inventory table data sheet master database schedule all network our"
_PATTERNS: FieldPatterns = {
    "links": [
        HeaderPattern(
            "span spans link links section sections segment segments cable cables fibres fibers",
            optional=f"{_LIST} {FIBRE_WORDS} backbone core",
        )
    ],
    "nodes": [
        HeaderPattern(
            "site sites node nodes location locations pop pops stations exchanges offices cities",
            optional=f"{_LIST} codes details coordinates",
        )
    ],
    "srlgs": [
        HeaderPattern(
            f"srlg srlgs srg srgs risk risks structures {DUCT_WORDS}",
            optional=f"{_LIST} shared link group groups members membership",
        )
    ],
    "demands": [
        HeaderPattern(
            "demand demands circuit circuits service services connections traffic orders",
            optional=f"{_LIST} customer in live active new matrix",
        )
    ],
}


def exact_sheet_kind(name: str) -> str:
    """The kind that the name is a synonym of: "links", "nodes", "srlgs", "demands" or ""."""
    meaning = DOCUMENT.meaning(name)
    return meaning.field if meaning and meaning.field in _PATTERNS else ""


def sheet_kind(name: str) -> str:
    """Like `exact_sheet_kind`, but the name only needs to have the right words.

    >>> sheet_kind("Fibre spans"), sheet_kind("Site list"), sheet_kind("Old spans")
    ('links', 'nodes', '')
    """
    words = split_words(name)
    matching = (
        kind
        for kind, patterns in _PATTERNS.items()
        if any(pattern.matches(words) for pattern in patterns)
    )
    return exact_sheet_kind(name) or next(matching, "")

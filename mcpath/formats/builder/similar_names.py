"""Names that stay apart, as typed, though they may be meant as one.

Two spellings of one duct would make a pair look diverse, so each doubt gets a warning.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable

from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.names import normalize_name
from mcpath.model.network import Color
from mcpath.model.text import join_names

_SPREADSHEET_NUMBER = re.compile(r"\d{1,15}\.0+|\d(\.\d{1,15})?e\+\d\d?", re.ASCII)
_PIECE = re.compile(r"\d+|[^\d\s!-/:-@\[-`{-~\u0300-\u036f\u2010-\u201f]+")
_JOINT = re.compile(r"[,;|/&+]| - | and ")


def warn_of_lookalikes(
    kind: str, names: Collection[str], sure: Collection[str], log: FaultLog
) -> None:
    """Warn of names that differ only in punctuation, accents or zeros, unless both are `sure`."""
    first: dict[str, str] = {}
    pairs = []
    for name in names:
        other = first.setdefault(_outline(name) or name, name)
        if other != name and not (other in sure and name in sure):
            pairs.append(f"{quote_value(other)} versus {quote_value(name)}")
    if pairs:
        log.warn(
            f"{kind} names that look alike are treated as different: {join_names(pairs, most=3)}; "
            "if they mean the same thing, use one spelling"
        )


def warn_of_joined(names: Collection[str], sure: Collection[str], log: FaultLog) -> None:
    """Warn of an SRLG such as `duct/bridge`, where `duct` is an SRLG too."""
    known = set(map(normalize_name, names))
    joined = [quote_value(x) for x in names if x not in sure and _holds(normalize_name(x), known)]
    if joined:
        log.warn(
            "a name that contains the name of another SRLG is read as one SRLG: "
            f"{join_names(joined, most=3)}; if it means several, list them separately"
        )


def warn_of_split(names: Collection[str], declared: Collection[str], log: FaultLog) -> None:
    """Warn of a declared SRLG such as `Main St, north`, whose undeclared parts are in use too."""
    used = set(map(normalize_name, names))
    loose = used - set(map(normalize_name, declared))
    split = []
    for name in declared:
        parts = name.split() if name.replace(" ", "").isdigit() else SEPARATOR.split(name)
        found = set(map(normalize_name, parts)) - {""}
        if len(parts) > 1 and found <= used and found & loose:
            split.append(quote_value(name))
    if split:
        log.warn(
            "a declared name is split into several SRLGs where it is given as text: "
            f"{join_names(split, most=3)}; to keep it as one SRLG, write it as a list item"
        )


def warn_of_namesakes(colors: Iterable[Color], log: FaultLog) -> None:
    """Warn of SRLGs with one `name`, as when a table's `id` only numbers its rows."""
    names = Counter(
        str(value)
        for color in colors
        for key, value in color.attributes.items()
        if key.casefold() == "name"
    )
    if shared := [quote_value(name) for name, count in names.items() if count > 1]:
        log.warn(
            "SRLGs with the same name but different ids are treated as different: "
            f"{join_names(shared, most=3)}; if the name identifies the SRLG, put it under 'srlg'"
        )


def _outline(name: str) -> str:
    """A name without accents, punctuation and leading zeros, its numbers still set apart.

    >>> _outline("Süd-Duct 07"), _outline("100.0"), _outline("1-12") == _outline("11-2")
    ('sudduct7.', '100.', False)
    """
    plain = unicodedata.normalize("NFKD", name).casefold()
    if _SPREADSHEET_NUMBER.fullmatch(plain):
        plain = f"{float(plain):.0f}"
    pieces = _PIECE.findall(plain)
    return "".join(f"{piece.lstrip('0')}." if piece.isdigit() else piece for piece in pieces)


def _holds(name: str, known: Collection[str]) -> bool:
    parts = [part.strip() for part in _JOINT.split(name)]
    if len(parts) == 1:
        parts = name.split()
    # In `R&D` or `duct 7`, one part that is an SRLG too is mere chance.
    is_list = SEPARATOR.search(name) or all(map(str.isdigit, name.split()))
    return len(parts) > 1 and (any if is_list else all)(part in known for part in parts)

"""Warnings about names that are treated as different but may mean the same thing.

Two spellings of one duct would make a pair of paths look diverse when it is not.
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
_SUB_DUCT = re.compile(r"([^\W\d][^/]*\d)/(\d{1,2}|[A-Za-z])")
# A run of digits, or a run of anything except digits, spaces, punctuation and accents.
_NUMBER_OR_WORD = re.compile(r"\d+|[^\d\s!-/:-@\[-`{-~\u0300-\u036f\u2010-\u201f]+")


def similar_pairs(names: Iterable[str], declared: Collection[str] = ()) -> list[tuple[str, str]]:
    """Pairs of names that differ only in punctuation, accents or zeros, unless all are declared."""
    first_names: dict[str, str] = {}
    pairs = []
    for name in names:
        first = first_names.setdefault(simplify_name(name) or name, name)
        if first != name:
            pairs.append((first, name))
    doubtful = {pair[0] for pair in pairs if not all(name in declared for name in pair)}
    return [pair for pair in pairs if pair[0] in doubtful]


def warn_about_similar(
    kind: str, pairs: Collection[tuple[str, str]], log: FaultLog, otherwise: str = ""
) -> None:
    """Warn about pairs of similar names. `otherwise` says what to do if they are different."""
    if pairs:
        listing = [" versus ".join(map(quote_value, pair)) for pair in pairs]
        log.warn(
            f"{kind} names that look alike are treated as different: "
            f"{join_names(listing, most=3)}; if they mean the same thing, use one spelling"
            + (f", and if not, {otherwise}" if otherwise else "")
        )


def warn_about_joined(names: Collection[str], how_to_declare: str, log: FaultLog) -> None:
    """Warn about undeclared SRLGs such as `duct/bridge`, whose parts are SRLGs too."""
    if joined := [quote_value(name) for name in names]:
        log.warn(
            "a name that contains the name of another SRLG is read as one SRLG: "
            f"{join_names(joined, most=3)}; if it means several, list them separately, and if "
            f"not, {how_to_declare}; until then its links are unverified"
        )


def warn_about_sub_ducts(names: Iterable[str], declared: Collection[str], log: FaultLog) -> None:
    """Warn about undeclared names such as `D100/1` and `D100/2`, which may be in one duct."""
    by_duct: dict[str, list[str]] = {}
    for name in names:
        if "/" in name and name not in declared and (match := _SUB_DUCT.fullmatch(name)):
            by_duct.setdefault(normalize_name(match[1]), []).append(quote_value(name))
    if pairs := [" versus ".join(group[:2]) for group in by_duct.values() if len(group) > 1]:
        log.warn(
            f"SRLG names that differ only after a '/' are treated as different: "
            f"{join_names(pairs, most=3)}; if they are parts of one duct, name that duct instead"
        )


def warn_about_split(names: Collection[str], declared: Collection[str], log: FaultLog) -> None:
    """Warn about a declared SRLG such as `Main St, north`, if its undeclared parts are in use."""
    used = set(map(normalize_name, names))
    undeclared = used - set(map(normalize_name, declared))
    split = []
    for name in declared:
        parts = name.split() if name.replace(" ", "").isdigit() else SEPARATOR.split(name)
        part_names = set(map(normalize_name, parts)) - {""}
        if len(parts) > 1 and part_names <= used and part_names & undeclared:
            split.append(quote_value(name))
    if split:
        log.warn(
            "a declared name is split into several SRLGs where it is given as text: "
            f"{join_names(split, most=3)}; to keep it as one SRLG, write it as a list item"
        )


def warn_about_same_name(colors: Iterable[Color], log: FaultLog) -> None:
    """Warn about SRLGs with the same `name`. This happens if a table's `id` is a row number."""
    counts = Counter(
        str(value)
        for color in colors
        for key, value in color.attributes.items()
        if key.casefold() == "name"
    )
    if shared := [quote_value(name) for name, count in counts.items() if count > 1]:
        log.warn(
            "SRLGs with the same name but different ids are treated as different: "
            f"{join_names(shared, most=3)}; if the name identifies the SRLG, put it under 'srlg'"
        )


def simplify_name(name: str) -> str:
    """A name without accents, punctuation and leading zeros. A dot ends each number.

    >>> [simplify_name(name) for name in ("Süd-Duct 07", "100.0", "1-12", "11-2")]
    ['sudduct7.', '100.', '1.12.', '11.2.']
    """
    plain = unicodedata.normalize("NFKD", name).casefold()
    if _SPREADSHEET_NUMBER.fullmatch(plain):
        plain = f"{float(plain):.0f}"
    pieces = _NUMBER_OR_WORD.findall(plain)
    return "".join(f"{piece.lstrip('0')}." if piece.isdigit() else piece for piece in pieces)

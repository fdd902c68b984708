"""A spreadsheet's cell as text: a number in full, and as a name what its format shows."""

import datetime
import re
from functools import lru_cache
from typing import Any

from mcpath.formats.fields.records import formatted_cell

_TOKEN = r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|.'
_AS_TEXT = "format the column as text, and type the names again"


def cell_text(value: Any, style: str) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number(value, style)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        doubt = "a date or time (spreadsheets turn text such as 1-2 or 12:30 into one)"
        return formatted_cell(str(value).removesuffix(" 00:00:00"), doubt=(doubt, _AS_TEXT))
    return str(value).replace("_x000D_", "")


def _number(value: float, style: str) -> str:
    if style.endswith("%"):
        return f"{value * 100:.15g}%"
    full = str(int(value)) if value % 1 == 0 else repr(value)
    if style in ("", "General", "@"):
        return full
    name = _shown(full, style)
    if name is None:
        return formatted_cell(
            full, doubt=(f"which the cell's format {style!r} shows differently", _AS_TEXT)
        )
    return name if name == full or set(style) == {"0"} else formatted_cell(full, name)


def _shown(full: str, style: str) -> str | None:
    """What a format shows, or None if it rounds, groups digits or is too intricate to tell.

    Digits in groups are no safe name: 100200 shown as `100,200` was perhaps typed as two.

    >>> _shown("7", '"SRLG-"000'), _shown("1.1", "0.00"), _shown("100200", "#,##0")
    ('SRLG-007', '1.10', None)
    """
    pieces = _pieces(style)
    if pieces is None or (full.startswith("-") and ";" in style) or "e" in full:
        return None
    whole, _, fraction = full.removeprefix("-").partition(".")
    marks = "".join(mark for mark, _ in pieces)
    before, _, after = marks.partition(".")
    if marks == "@":
        return "".join(full if mark else text for mark, text in pieces).strip()
    whole = whole.lstrip("0").zfill(before.count("0")) or "0"
    if ("," in marks and len(whole) > 3) or before.endswith(",") or len(fraction) > len(after):
        return None
    if fraction:  # 7.00 is the name 7, as in any table
        fraction = "." + fraction.ljust(after.count("0"), "0")
    # Digits fill their places from the right, and the first place takes all that are left.
    places = [index for index, (mark, _) in enumerate(pieces) if mark in ("0", "#")]
    places = places[: len(before.replace(",", ""))]
    if not places or "@" in marks:
        return None
    texts = [text for _, text in pieces]
    for place in reversed(places[1:]):
        whole, texts[place] = whole[:-1], whole[-1:]
    texts[places[0]] = whole
    texts[places[-1]] += fraction
    return "-" * full.startswith("-") + "".join(texts).strip()


@lru_cache(maxsize=256)
def _pieces(style: str) -> list[tuple[str, str]] | None:
    """The format of positive numbers, each piece either a mark for digits or a literal text."""
    pieces = []
    for token in re.findall(_TOKEN, style[:255]):
        if token == ";":
            break
        if token in ("E", "e", "/", "%") or token[:2] in ("[<", "[>", "[="):
            return None
        if token in ("0", "#", "?", ".", ",", "@") or token.lower() == "general":
            pieces.append(("@" if token.isalpha() else token.replace("?", "#"), ""))
        elif token.startswith("[$"):  # a currency, then its locale
            pieces.append(("", token[2:-1].partition("-")[0]))
        elif token[0] not in "[_*":  # colors and padding
            pieces.append(("", token[1:-1] if token[0] == '"' else token[-1]))
    return pieces

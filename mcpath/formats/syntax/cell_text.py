"""The value of a spreadsheet cell as text, with its number format applied."""

import datetime
import re
from functools import lru_cache

from mcpath.formats.fields.records import formatted_cell

_FORMAT_TOKEN = r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|.'
_FORMAT_AS_TEXT = "format the column as text, and type the names again"


def cell_text(value: object, number_format: str) -> str:
    """The value of a cell as text.

    A formatted number keeps both its exact value, used as a quantity, and the text that the
    spreadsheet displays, used as a name.
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number_text(value, number_format)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        problem = "a date or time (spreadsheets turn text such as 1-2 or 12:30 into one)"
        text = str(value).removesuffix(" 00:00:00")
        return formatted_cell(text, problem=(problem, _FORMAT_AS_TEXT))
    return str(value)


def _number_text(value: float, number_format: str) -> str:
    if number_format.endswith("%"):
        return f"{value * 100:.15g}%"
    exact = str(int(value)) if value % 1 == 0 else repr(value)
    if number_format in ("", "General", "@"):
        return exact
    name = _displayed(exact, number_format)
    if name is None:
        problem = f"which the cell's format {number_format!r} shows differently"
        return formatted_cell(exact, problem=(problem, _FORMAT_AS_TEXT))
    return name if name == exact or set(number_format) == {"0"} else formatted_cell(exact, name)


def _displayed(exact: str, number_format: str) -> str | None:
    """The text that a format displays, or None if it rounds, groups digits or is too complex.

    Grouped digits are not a safe name: `100,200` may have been typed as two names.

    >>> _displayed("7", '"SRLG-"000'), _displayed("1.1", "0.00"), _displayed("100200", "#,##0")
    ('SRLG-007', '1.10', None)
    """
    pieces = _parse_format(number_format)
    if pieces is None or (exact.startswith("-") and ";" in number_format) or "e" in exact:
        return None
    whole, _, fraction = exact.removeprefix("-").partition(".")
    placeholders = "".join(symbol for symbol, _ in pieces)
    before, _, after = placeholders.partition(".")
    if placeholders == "@":
        return "".join(exact if symbol else text for symbol, text in pieces).strip()
    whole = whole.lstrip("0").zfill(before.count("0")) or "0"
    is_grouped = "," in placeholders and len(whole) > 3
    if is_grouped or before.endswith(",") or len(fraction) > len(after):
        return None
    if fraction:  # 7.00 is the name 7, as in any table
        fraction = "." + fraction.ljust(after.count("0"), "0")
    # Digits fill the slots from the right, and the first slot takes all remaining digits.
    slots = [index for index, (symbol, _) in enumerate(pieces) if symbol in ("0", "#")]
    slots = slots[: len(before.replace(",", ""))]
    if not slots or "@" in placeholders:
        return None
    texts = [text for _, text in pieces]
    for slot in reversed(slots[1:]):
        whole, texts[slot] = whole[:-1], whole[-1:]
    texts[slots[0]] = whole
    texts[slots[-1]] += fraction
    sign = "-" if exact.startswith("-") else ""
    return sign + "".join(texts).strip()


@lru_cache(maxsize=256)
def _parse_format(number_format: str) -> list[tuple[str, str]] | None:
    """Split the format for positive numbers into (placeholder, "") and ("", literal text) pairs.

    Returns None for a format with an exponent, a fraction, a percentage or a condition.
    """
    pieces = []
    for token in re.findall(_FORMAT_TOKEN, number_format[:255]):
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

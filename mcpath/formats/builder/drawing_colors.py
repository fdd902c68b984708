"""Recognizing a column of drawing colors that are written without `#`, such as `ff9800`."""

import re
from collections.abc import Sequence

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import is_color_key

_HEX_COLOR = re.compile(r"#?[0-9a-f]{6}", re.IGNORECASE)


def bare_drawing_keys(records: Sequence[Record]) -> frozenset[str]:
    """The keys named `color` whose values are all six hexadecimal digits.

    SRLGs are often numbers, such as `100200`, and a word such as `facade` can be an SRLG too. So
    at least one value must mix digits and letters, or be a gray such as `ffffff`.
    """
    keys = {key for names in {tuple(record.fields) for record in records} for key in names}
    drawing_keys = set()
    for key in filter(is_color_key, keys):
        values = [record.fields.get(key) for record in records]
        texts = [str(value).strip() for value in values if not is_blank(value)]
        if all(map(_HEX_COLOR.fullmatch, texts)) and any(map(_can_only_be_hex, texts)):
            drawing_keys.add(key)
    return frozenset(drawing_keys)


def _can_only_be_hex(text: str) -> bool:
    if text.startswith("#") or text.isdigit():
        return False
    return not text.isalpha() or text[:2] == text[2:4] == text[4:]

"""Guessing the code page of text that is not Unicode."""

import re

_NAMES = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS code page 850",
    "cp949": "Windows-949 (Korean)",
    "gbk": "Windows-936 (Simplified Chinese)",
    "cp932": "Windows-932 (Japanese)",
}
# Nearly any bytes fit these pages, so each is judged by the characters in everyday use.
_EVERYDAY = {"cp949": "euc_kr", "gbk": "gb2312", "cp932": "shift_jis"}
_SIGN = "[\x80-\x9f\xa1-\xac\xae-\xb3\xb8-\xbf\u0192\u02c6-\u02dd\u201a\u201e\u2020\u2021]"
_CONSONANT = "(?i:[b-df-hj-np-tv-xz])"
_CYRILLIC = "[\u0400-\u04ff]"
_EAST_ASIAN = "[\u3040-\ud7a3]"
# What a wrong code page makes of words.
_GARBLE = re.compile(
    "|".join(
        (
            f"[a-zA-Z]{_SIGN}[a-zA-Z]",
            "[\xa3\xaf\xb3\xb9][a-z\xf3]",
            "[a-z][\xc0-\xde\u0152\u0160\u017d]|\u0178",  # a capital within a word
            "[\xc0-\u017e]{4}",
            f"{_CONSONANT}[\u0161\u017a]{_CONSONANT}",  # where Mac Roman has its umlauts
            f"[a-zA-Z]{_CYRILLIC}|{_CYRILLIC}[a-zA-Z]|[a-z]{_EAST_ASIAN}|{_EAST_ASIAN}[a-z]",
            "[\u0430-\u045f][\u0400-\u042f]",
            f"{_SIGN}[^\0-\x7f]|[^\0-\x7f]{_SIGN}",
            # Box drawing, half-width kana, and bytes that the page lacks.
            "[\u2500-\u259f\uff61-\uff9f\ufffd]",
        )
    )
)
_HAN = re.compile("[\u4e00-\u9fff\uf900-\ufaff]")


def guess(sample: bytes) -> tuple[str, str]:
    """The codec that garbles the sample least, and the name that people know it by."""
    page = min(_NAMES, key=lambda page: _garble(sample, page))
    return page, _NAMES[page]


def _garble(sample: bytes, page: str) -> int:
    text = sample.decode(_EVERYDAY.get(page, page), "replace")
    rare = _HAN.findall(text) if page == "cp949" else ()
    return len(_GARBLE.findall(text)) + len(rare)

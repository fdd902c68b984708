"""Guessing the code page of text that is not Unicode.

chardet makes the guess. It is made for prose, and a few place names often tell it too little: it
may read `Tromsø` as Baltic text. So a page that garbles words is not chosen, and one of the most
common pages is preferred unless chardet is clearly more confident of another.
"""

import codecs
import re

import chardet

# The most common first.
_COMMON_PAGES = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "mac-roman": "Mac Roman",
    "cp850": "DOS code page 850",
    "cp949": "Windows-949 (Korean)",
    "gb18030": "GB 18030 (Simplified Chinese)",
    "cp932": "Windows-932 (Japanese)",
}
_PAGES = {
    **_COMMON_PAGES,
    "big5hkscs": "Big5 (Traditional Chinese)",
    "euc_jis_2004": "EUC-JP (Japanese)",
    "iso8859-2": "ISO 8859-2 (Central European)",
    "cp852": "DOS code page 852",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp874": "Windows-874 (Thai)",
    "koi8-r": "KOI8-R (Cyrillic)",
}
# chardet is clearly more confident of a page if both of these are exceeded.
_CLEAR_RATIO = 2.2
_CLEAR_MARGIN = 0.015

# Nearly any bytes fit these pages, so each is judged by the characters in everyday use.
_EVERYDAY = {
    "cp949": "euc_kr",
    "gb18030": "gb2312",
    "cp932": "shift_jis",
    "big5hkscs": "big5",
    "euc_jis_2004": "euc_jp",
}
_SIGN = "[\x80-\x9f\xa1-\xac\xae-\xb3\xb8-\xbf\u0192\u02c6-\u02dd\u201a\u201e\u2020\u2021]"
_CONSONANT = "(?i:[b-df-hj-np-tv-xz])"
_OTHER_ALPHABET = "[\u0370-\u0e7f]"
_EAST_ASIAN = "[\u3040-\ud7a3]"
# What a wrong code page makes of words.
_GARBLED = re.compile(
    "|".join(
        (
            f"[a-zA-Z]{_SIGN}[a-zA-Z]",
            "[\xa3\xaf\xb3\xb9][a-z\xf3]",
            "[a-z][\xc0-\xde\u0152\u0160\u017d]|\u0178",  # a capital within a word
            "[A-Z][\xc0-\xde][a-z]",
            "[\u0430-\u045f][\u0400-\u042f]",  # a capital within a Cyrillic word
            "[\xc0-\u017e]{4}",
            f"{_CONSONANT}[\u0161\u017a]{_CONSONANT}",  # where Mac Roman has its umlauts
            "\xfe(?![jrvaeiouy\xe0-\xfd])",  # where Icelandic has no thorn, but Turkish has its ş
            f"[a-zA-Z]{_OTHER_ALPHABET}|{_OTHER_ALPHABET}[a-zA-Z]",
            f"[a-z]{_EAST_ASIAN}|{_EAST_ASIAN}[a-z]",
            f"{_SIGN}[^\0-\x7f]|[^\0-\x7f]{_SIGN}",
            # Box drawing, half-width kana, and bytes that the page lacks.
            "[\u2500-\u259f\uff61-\uff9f\ufffd]",
        )
    )
)
_HAN = re.compile("[\u4e00-\u9fff\uf900-\ufaff]")


def guess(sample: bytes) -> tuple[str, str]:
    """The most likely codec for the sample, and the name that people know it by."""
    confidence = dict.fromkeys(_PAGES, 0.0)
    for result in chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_PAGES, compat_names=False
    ):
        if result["encoding"] and (page := codecs.lookup(result["encoding"]).name) in _PAGES:
            confidence[page] = max(confidence[page], result["confidence"])
    garbled = {page: _count_garbled(sample, page) for page in _PAGES}
    common = min(_COMMON_PAGES, key=garbled.__getitem__)
    detected = min(_PAGES, key=lambda page: (garbled[page], -confidence[page]))
    needed = max(confidence[common] * _CLEAR_RATIO, confidence[common] + _CLEAR_MARGIN)
    is_better = garbled[detected] < garbled[common] or confidence[detected] > needed
    page = detected if is_better else common
    return page, _PAGES[page]


def _count_garbled(sample: bytes, page: str) -> int:
    text = sample.decode(_EVERYDAY.get(page, page), "replace")
    rare = _HAN.findall(text) if page == "cp949" else ()
    return len(_GARBLED.findall(text)) + len(rare)

"""From bytes to text, in whichever encoding and with whichever line ends they were saved."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import BinaryIO

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding=["'](?![Uu][Tt][Ff])([\w.-]+)["']""")
_STRAYS = re.compile("[\udc80-\udcff]+")
_ACCENTED = re.compile("[^\0-\x7f\udc80-\udcff]")
_STRAY_LINE = re.compile("^[^\n\udc80-\udcff]*+[\udc80-\udcff].*", re.MULTILINE)
_BLOCK = 1 << 16


class Text:
    """The text of a file, which can be gone through again and again without being held."""

    def __init__(self, opener: Callable[[], BinaryIO]) -> None:
        """Raises UnicodeError if the bytes are not text."""
        self._opener = opener
        with opener() as file:
            self._encoding = _marked_encoding(file.read(400))
        sample, strays, accented = "", 0, 0
        self.is_blank = True
        for block in self._raw_blocks():
            if "\0" in block:
                raise UnicodeError
            self.is_blank = self.is_blank and not block.strip()
            if len(sample) < _BLOCK and not block.isascii():
                strays += sum(map(len, _STRAYS.findall(block)))
                accented += _ACCENTED.subn("", block)[1]
                sample += "\n".join(_STRAY_LINE.findall(block))
        # UTF-8 with a few stray bytes keeps its other characters. In a code page, what happens to
        # be UTF-8 is chance; yet a whole line of it may come from another file, and is kept.
        self._foreign = _STRAYS if accented >= strays else _STRAY_LINE
        data = _bytes(_ACCENTED.sub("e", sample) if accented >= strays else sample)
        self._page: str | None = None
        self.guess: str | None = None  # the code page's name, if the file did not tell its encoding
        if data:
            from mcpath.formats.syntax import code_pages  # its patterns are slow to compile

            self._page, self.guess = code_pages.guess(data[:_BLOCK])

    def blocks(self) -> Iterator[str]:
        """The text in runs of whole lines, with "\\n" for line ends."""
        for block in self._raw_blocks():
            yield self._foreign.sub(self._mended, block) if self._page else block

    def _mended(self, found: re.Match[str]) -> str:
        return _bytes(found[0]).decode(self._page or "", "replace")

    def _raw_blocks(self) -> Iterator[str]:
        """Bytes that are not UTF-8 stay in these as lone surrogates."""
        errors = "surrogateescape" if self._encoding == "utf-8" else "strict"
        with io.TextIOWrapper(self._opener(), self._encoding, errors) as file:
            while block := file.read(_BLOCK):
                yield (block + file.readline()).lstrip("\ufeff").rstrip("\x1a")


def _marked_encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) * 8 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if declared := _DECLARED.match(head):
        with suppress(LookupError, ValueError):
            if "ascii" not in (name := declared[1].decode().lower()) and "<".encode(name) == b"<":
                return name
    return "utf-8"


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")

"""Decoding a file: detecting its encoding and normalizing its line endings."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import BinaryIO

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}encoding=["'](?![Uu][Tt][Ff])([\w.-]+)["']""")
_INVALID_BYTES = re.compile("[\udc80-\udcff]+")
_ACCENTED = re.compile("[^\0-\x7f\udc80-\udcff]")
_INVALID_LINE = re.compile("^[^\n\udc80-\udcff]*+[\udc80-\udcff].*", re.MULTILINE)
_BLOCK_SIZE = 1 << 16


class DecodedText:
    """The text of a file. It can be read many times, and is never kept in memory."""

    def __init__(self, opener: Callable[[], BinaryIO]) -> None:
        """Detect the encoding. Raise UnicodeError if the bytes are not text."""
        self._opener = opener
        with opener() as file:
            self._encoding = _declared_encoding(file.read(400))
        sample, invalid, accented = "", 0, 0
        self.is_blank = True
        for block in self._raw_blocks():
            if "\0" in block:
                raise UnicodeError
            self.is_blank = self.is_blank and not block.strip()
            if len(sample) < _BLOCK_SIZE and not block.isascii():
                invalid += sum(map(len, _INVALID_BYTES.findall(block)))
                accented += _ACCENTED.subn("", block)[1]
                sample += "\n".join(_INVALID_LINE.findall(block))
        # If the file is mostly UTF-8, only the invalid bytes are decoded with the code page.
        # Otherwise some bytes may be valid UTF-8 by chance, so every line with an invalid byte is
        # decoded whole. Lines of valid UTF-8 are kept: they may come from another file.
        self._to_recode = _INVALID_BYTES if accented >= invalid else _INVALID_LINE
        data = _original_bytes(_ACCENTED.sub("e", sample) if accented >= invalid else sample)
        self._code_page: str | None = None
        self.guessed_encoding: str | None = None  # the name of the code page, for messages
        if data:
            from mcpath.formats.syntax import code_pages  # chardet is slow to import

            self._code_page, self.guessed_encoding = code_pages.guess(data[:_BLOCK_SIZE])

    def blocks(self) -> Iterator[str]:
        """Yield the text in blocks of whole lines, with "\\n" as the line ending."""
        for block in self._raw_blocks():
            yield self._to_recode.sub(self._recode, block) if self._code_page else block

    def _recode(self, match: re.Match[str]) -> str:
        return _original_bytes(match[0]).decode(self._code_page or "", "replace")

    def _raw_blocks(self) -> Iterator[str]:
        """Yield blocks in which each byte that is not valid UTF-8 is a lone surrogate."""
        errors = "surrogateescape" if self._encoding == "utf-8" else "strict"
        with io.TextIOWrapper(self._opener(), self._encoding, errors) as file:
            while block := file.read(_BLOCK_SIZE):
                yield (block + file.readline()).lstrip("\ufeff").rstrip("\x1a")


def _declared_encoding(head: bytes) -> str:
    """The encoding shown by a byte order mark, zero bytes or an XML declaration, or else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) * 8 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if declared := _XML_ENCODING.match(head):
        with suppress(LookupError, ValueError):
            if "ascii" not in (name := declared[1].decode().lower()) and "<".encode(name) == b"<":
                return name
    return "utf-8"


def _original_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")

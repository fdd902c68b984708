"""Reading an input file within the size limit."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from mcpath.formats import limits
from mcpath.formats.syntax.encoding import DecodedText
from mcpath.model.errors import Fault, InputError, Note, Place, did_you_mean

if TYPE_CHECKING:
    from mcpath.formats.fields.column_choices import ColumnChoices
    from mcpath.formats.syntax.workbook import Sheets

FilePath = str | os.PathLike[str]

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_SHP_SIGNATURE = b"\x00\x00\x27\x0a"
_CHUNK_BYTES = 1 << 20
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class Source:
    """An input file, or standard input for "-".

    Readers take the content as bytes, text, lines, JSON or sheets. The notes and warnings that
    they add are collected in `notes`. `columns` has the headers that the user chose for fields,
    and `has_underlay` says whether the user gave a network for the layer below. If `content` is
    given, nothing is opened and `path` is only a name, as for a file inside an archive.
    """

    def __init__(
        self,
        path: FilePath,
        *,
        columns: "ColumnChoices | None" = None,
        has_underlay: bool = False,
        max_bytes: int = limits.MAX_BYTES,
        content: bytes | None = None,
    ) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(Fault(f"{path!r} is not the name of a file", "give a path"))
        self.columns, self.has_underlay = columns, has_underlay
        is_stdin = os.fspath(path) == "-"
        self.name = "standard input" if is_stdin else os.fspath(path)
        self.suffix = Path(path).suffix.lower()
        self.notes: list[Note] = []
        self.snap: float | None = None  # for a map: the user's distance in metres to join lines
        self.price_header: str | None = None  # for a map: the user's property for the price
        self.sites: Source | None = None  # the user's separate file of nodes
        self._path = Path(path).absolute()
        self._piped_bytes: bytes | None = None  # kept because a pipe can be read only once
        try:
            if content is not None:
                self._piped_bytes = content
            elif is_stdin:
                self._piped_bytes = self._read_all(sys.stdin.buffer, max_bytes)
            elif self._path.is_file():
                limits.check_bytes(self._path.stat().st_size, self.name, max_bytes)
            else:
                with self._path.open("rb") as file:
                    self._piped_bytes = self._read_all(file, max_bytes)
            with self.open() as file:
                self._signature = file.read(4)
        except FileNotFoundError:
            raise self.error("there is no such file", _suggest_file(self._path)) from None
        except (OSError, ValueError) as error:
            raise self.error(f"cannot be read: {reason_of(error)}") from None

    def open(self) -> BinaryIO:
        """Open the content as bytes, from the start."""
        return self._path.open("rb") if self._piped_bytes is None else io.BytesIO(self._piped_bytes)

    @property
    def is_zip(self) -> bool:
        """Whether the file is a ZIP archive, as an XLSX workbook is."""
        return self._signature == b"PK\x03\x04"

    @property
    def is_workbook(self) -> bool:
        """Whether the file is an XLSX or .xls workbook, whose content is in `sheets`."""
        return (self.is_zip and not self.is_map_archive) or self._signature == _XLS_SIGNATURE

    @property
    def is_shapefile(self) -> bool:
        """Whether the file is the .shp part of a shapefile."""
        return self._signature == _SHP_SIGNATURE

    @cached_property
    def is_map_archive(self) -> bool:
        """Whether the file is a KMZ, or another ZIP archive of maps."""
        if not self.is_zip:
            return False
        from mcpath.formats.syntax.archive import holds_maps

        with self.open() as file:
            return holds_maps(file, self.suffix)

    @cached_property
    def text(self) -> str:
        """The whole file as text."""
        return "".join(self._decoded.blocks())

    @property
    def line_count(self) -> int:
        """The number of lines, counted without keeping the whole file in memory."""
        blocks = self._decoded.blocks()
        return 1 + sum(text.count("\n") + text.count("\r") - text.count("\r\n") for text in blocks)

    def lines(self) -> Iterator[str]:
        """Yield each line with its line ending, without keeping the whole file in memory."""
        return (line[0] for block in self._decoded.blocks() for line in _LINE.finditer(block))

    @cached_property
    def _decoded(self) -> DecodedText:
        if self._signature == _XLS_SIGNATURE:
            raise self.error(
                "this is an .xls workbook, not text", "check that it is the right file"
            )
        if self.is_map_archive or self.is_shapefile:
            raise self.error("this is a map, not text", "check that it is the right file")
        try:
            text = DecodedText(self.open)
        except UnicodeError:
            fix = "unpack it if it is compressed, or save it as UTF-8"
            raise self.error("the file is not text in any known encoding", fix) from None
        if text.is_blank:
            raise self.error("the file is empty")
        if text.guessed_encoding:
            advice = "if names look wrong, save it as UTF-8"
            self.warn(f"{self.name} is not UTF-8, and is read as {text.guessed_encoding}; {advice}")
        return text

    @cached_property
    def json(self) -> Any:
        """The file parsed as JSON. See `parse_json`."""
        from mcpath.formats.syntax.json_tree import parse_json

        return parse_json(self.text, self.name)

    @cached_property
    def sheets(self) -> "Sheets":
        """The sheets of the workbook, by name."""
        if self._signature == _XLS_SIGNATURE:
            from mcpath.formats.syntax.xls import read_sheets
        else:
            from mcpath.formats.syntax.xlsx import read_sheets

        with self.open() as file:
            return read_sheets(file.read(), self.name)

    def place(self, line: int | None = None, element: str = "") -> Place:
        """A place in this file, for a message."""
        return Place(self.name, line, element)

    def error(self, cause: str, fix: str = "", line: int | None = None) -> InputError:
        """An error at a line of this file, for the caller to raise."""
        return InputError(Fault(cause, fix, self.place(line)))

    def note(self, text: str, *, warning: bool = False) -> None:
        """Record an assumption made about the file. Each is recorded only once."""
        if (note := Note(text, warning)) not in self.notes:
            self.notes.append(note)

    def warn(self, text: str) -> None:
        """Record an assumption that could change whether paths are reported as diverse."""
        self.note(text, warning=True)

    def _read_all(self, file: BinaryIO, max_bytes: int) -> bytes:
        """Read a stream to its end, and stop as soon as it is over the size limit."""
        chunks, size = [], 0
        while chunk := file.read(_CHUNK_BYTES):
            chunks.append(chunk)
            size += len(chunk)
            limits.check_bytes(size, self.name, max_bytes)
        return b"".join(chunks)


def as_source(file: FilePath | Source) -> Source:
    """Open a path as a `Source`. A `Source` is returned unchanged."""
    return file if isinstance(file, Source) else Source(file)


def reason_of(error: Exception) -> str:
    """What the operating system says went wrong, for a message."""
    return (getattr(error, "strerror", None) or str(error)).lower()


def _suggest_file(path: Path) -> str:
    with suppress(OSError):
        return did_you_mean(path.name, sorted(other.name for other in path.parent.iterdir()))
    return ""

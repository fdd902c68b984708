"""Reading a file within the limits, and writing one whole or not at all."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from mcpath.formats import limits
from mcpath.formats.syntax.encoding import Text
from mcpath.model.errors import Fault, InputError, Note, Place, did_you_mean
from mcpath.model.text import join_names

if TYPE_CHECKING:
    from mcpath.formats.syntax.workbook import Sheets

FilePath = str | os.PathLike[str]

_CHUNK = 1 << 20
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class Source:
    """A file, or standard input for "-", in whichever form a reader asks for it."""

    def __init__(self, path: FilePath, *, most_bytes: int = limits.MOST_BYTES) -> None:
        piped = os.fspath(path) == "-"
        self.name = "standard input" if piped else os.fspath(path)
        self.suffix = Path(path).suffix.lower()
        self.notes: list[Note] = []
        self._path = Path(path).absolute()
        self._held: bytes | None = None  # of a pipe, which can be read only once
        try:
            if piped:
                self._held = self._drained(sys.stdin.buffer, most_bytes)
            elif self._path.is_file():
                limits.check_bytes(self._path.stat().st_size, self.name, most_bytes)
            else:
                with self._path.open("rb") as file:
                    self._held = self._drained(file, most_bytes)
            with self.open() as file:
                self._magic = file.read(4)
        except FileNotFoundError:
            raise self.error("there is no such file", _similar_file(self._path)) from None
        except (OSError, ValueError) as error:
            raise self.error(f"cannot be read: {_reason(error)}") from None

    def open(self) -> BinaryIO:
        return self._path.open("rb") if self._held is None else io.BytesIO(self._held)

    @property
    def is_zip(self) -> bool:
        return self._magic == b"PK\x03\x04"

    @cached_property
    def text(self) -> str:
        return "".join(self._decoded.blocks())

    def lines(self) -> Iterator[str]:
        """The lines with their ends, holding only a few at a time."""
        return (line[0] for block in self._decoded.blocks() for line in _LINE.finditer(block))

    @cached_property
    def _decoded(self) -> Text:
        if self._magic == b"\xd0\xcf\x11\xe0":
            raise self.error("this is an .xls workbook or an encrypted workbook", "save it as .xlsx, without a password")
        try:
            text = Text(self.open)
        except UnicodeError:
            fix = "unpack it if it is compressed, or save it as UTF-8"
            raise self.error("the file is not text in any known encoding", fix) from None
        if text.is_blank:
            raise self.error("the file is empty")
        if text.guess:
            advice = "if names look wrong, save it as UTF-8"
            self.warn(f"{self.name} is not UTF-8, and is read as {text.guess}; {advice}")
        return text

    @cached_property
    def json(self) -> Any:
        """The text as JSON, with its numbers as typed and its mappings as `Block`s."""
        from mcpath.formats.syntax.json_tree import parse_json

        return parse_json(self.text, self.name)

    @cached_property
    def sheets(self) -> "Sheets":
        """The file as a workbook."""
        from mcpath.formats.syntax.workbook import read_sheets

        with self.open() as file:
            return read_sheets(file.read(), self.name)

    def place(self, line: int | None = None, element: str = "") -> Place:
        return Place(self.name, line, element)

    def error(self, cause: str, fix: str = "", line: int | None = None) -> InputError:
        return InputError(Fault(cause, fix, self.place(line)))

    def note(self, text: str) -> None:
        self._add(Note(text))

    def warn(self, text: str) -> None:
        self._add(Note(text, warning=True))

    def _add(self, note: Note) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _drained(self, file: BinaryIO, most_bytes: int) -> bytes:
        chunks, size = [], 0
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            size += len(chunk)
            limits.check_bytes(size, self.name, most_bytes)
        return b"".join(chunks)


def as_source(file: FilePath | Source) -> Source:
    return file if isinstance(file, Source) else Source(file)


@contextmanager
def write_atomically(path: FilePath) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` only once it is complete; InputError if it cannot."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".mcpath-{os.urandom(6).hex()}.tmp"
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe has no draft
            with Path(path).open("wb") as file:
                yield file
            return
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        fix = "" if target.parent.is_dir() else "create its folder first"
        place = Place(os.fspath(path))
        raise InputError(Fault(f"cannot be written: {_reason(error)}", fix, place)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def check_output(path: FilePath, suffixes: Iterable[str]) -> None:
    """InputError unless such a file can go there; cheap, so it can precede a long run."""
    place, known = Place(os.fspath(path)), list(suffixes)
    if Path(path).suffix.lower() not in known:
        fix = f"end its name in {join_names(known, 'or')}"
        raise InputError(Fault("mcpath cannot write this kind of file", fix, place))
    if not Path(path).absolute().parent.is_dir():
        raise InputError(Fault("cannot be written", "create its folder first", place))


def make_folder(folder: FilePath) -> Path:
    """The folder, made if need be; InputError if it cannot be written to."""
    path = Path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        cause = "this is a file, not a folder"
    except OSError as error:
        cause = f"the folder cannot be created: {_reason(error)}"
    else:
        if os.access(path, os.W_OK):
            return path
        cause = "the folder cannot be written to"
    raise InputError(Fault(cause, "choose another folder", Place(os.fspath(folder))))


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def _similar_file(path: Path) -> str:
    with suppress(OSError):
        return did_you_mean(path.name, sorted(other.name for other in path.parent.iterdir()))
    return ""

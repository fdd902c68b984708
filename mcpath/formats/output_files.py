"""Writing output files, so that a failed run leaves the old file in place."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from mcpath.formats.files import FilePath, reason_of
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.text import join_names


@contextmanager
def write_atomically(path: FilePath) -> Iterator[BinaryIO]:
    """Open a binary file that replaces `path` only after it has been written completely.

    Raises InputError if the file cannot be written.
    """
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".mcpath-{os.urandom(6).hex()}.tmp"
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or pipe cannot be replaced
            with Path(path).open("wb") as file:
                yield file
            return
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        fix = "" if target.parent.is_dir() else "create its folder first"
        place = Place(os.fspath(path))
        raise InputError(Fault(f"cannot be written: {reason_of(error)}", fix, place)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_output(path: FilePath, suffixes: Iterable[str]) -> None:
    """Raise InputError if the suffix is wrong or the folder is missing.

    Call this before a long run, so that the run does not fail at its end.
    """
    place, known = Place(os.fspath(path)), list(suffixes)
    if Path(path).suffix.lower() not in known:
        fix = f"end its name in {join_names(known, 'or')}"
        raise InputError(Fault("mcpath cannot write this kind of file", fix, place))
    if not Path(path).absolute().parent.is_dir():
        raise InputError(Fault("cannot be written", "create its folder first", place))


def make_folder(folder: FilePath) -> Path:
    """Create the folder if it is missing. Raise InputError if it cannot be written to."""
    path = Path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        cause = "this is a file, not a folder"
    except OSError as error:
        cause = f"the folder cannot be created: {reason_of(error)}"
    else:
        if os.access(path, os.W_OK):
            return path
        cause = "the folder cannot be written to"
    raise InputError(Fault(cause, "choose another folder", Place(os.fspath(folder))))

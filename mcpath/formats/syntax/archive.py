"""Reading the files in a ZIP archive. They stay in memory, and are never written to disk."""

import io
import zipfile
import zlib
from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from typing import BinaryIO

from mcpath.formats import limits
from mcpath.model.errors import Fault, InputError, Place

MAP_SUFFIXES = (".kml", ".kmz", ".shp", ".geojson")

_ARCHIVE_SUFFIXES = (".kmz", ".zip")
_MAX_NESTING = 3
_ENCRYPTED = 0x1  # a bit in the flags of a member
# The other methods can expand without limit in a single step of reading.
_SAFE_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
)


def suffix_of(name: str) -> str:
    """The extension of a file in an archive, in lower case."""
    return PurePosixPath(name).suffix.lower()


def holds_maps(file: BinaryIO, suffix: str) -> bool:
    """Whether a ZIP archive with this extension is one of maps, and not a workbook."""
    try:
        names = zipfile.ZipFile(file).namelist()
    except _ZIP_ERRORS:
        return suffix in _ARCHIVE_SUFFIXES
    if "[Content_Types].xml" in names:
        return False
    return suffix in _ARCHIVE_SUFFIXES or any(suffix_of(name) in MAP_SUFFIXES for name in names)


def unzip(data: bytes, file: str, suffixes: Collection[str]) -> dict[str, bytes]:
    """The content of each file that has one of these extensions, by its path in the archive.

    Archives inside the archive are read too. The size limit applies to all files together.
    """
    total_size = member_count = 0

    def members(archive_bytes: bytes, folder: str, depth: int) -> Iterator[tuple[str, bytes]]:
        nonlocal total_size, member_count
        if depth > _MAX_NESTING:
            raise _error(f"has archives nested more than {_MAX_NESTING} deep", file)
        archive = zipfile.ZipFile(io.BytesIO(archive_bytes))
        member_count += len(archive.infolist())
        limits.check_items(member_count, file)
        wanted = [member for member in archive.infolist() if _is_wanted(member, suffixes)]
        total_size += sum(member.file_size for member in wanted)
        limits.check_bytes(total_size, f"{file} (unzipped)")
        for member in wanted:
            name, content = folder + member.filename, _read(archive, member, file)
            if suffix_of(name) in _ARCHIVE_SUFFIXES:
                yield from members(content, f"{name}/", depth + 1)
            else:
                yield name, content

    files: dict[str, bytes] = {}
    try:
        for name, content in members(data, "", 1):
            if files.setdefault(name, content) != content:
                raise _error(f"has two different files named {name!r}", file)
    except _ZIP_ERRORS:
        cause, fix = "the archive is damaged or incomplete", "get a new copy of the file"
        raise InputError(Fault(cause, fix, Place(file))) from None
    return files


def _is_wanted(member: zipfile.ZipInfo, suffixes: Collection[str]) -> bool:
    is_macos_metadata = PurePosixPath(member.filename).name.startswith("._")
    has_suffix = suffix_of(member.filename) in (*suffixes, *_ARCHIVE_SUFFIXES)
    return has_suffix and not (is_macos_metadata or member.is_dir())


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise _error("is protected by a password", file)
    if member.compress_type not in _SAFE_METHODS:
        raise _error("uses an unusual compression method", file)
    with archive.open(member) as content:
        # With a size, no more is unzipped than the member declares, even if it holds more.
        return content.read(member.file_size + 1)


def _error(problem: str, file: str) -> InputError:
    fix = "unzip it, and give the files in it"
    return InputError(Fault(f"the archive {problem}", fix, Place(file)))

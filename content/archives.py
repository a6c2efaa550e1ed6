"""Packs as zip files, whichever program made them. Nothing is written until all is checked."""

import contextlib
import io
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import BinaryIO

from content.bundles import Bundle, check_totals
from content.files import MANIFEST, PackError, folded_name, no_manifest, read_bytes
from content.listing import (
    LARGEST_PACK_BYTES,
    TEXT_SUFFIXES,
    canonical,
    is_idle_stream,
    is_read,
    largest_bytes,
)

LARGEST_ARCHIVE_BYTES = 2 * LARGEST_PACK_BYTES  # This allows for files that the game does not read.
LARGEST_INDEX_BYTES = 2 << 20
_CHUNK_BYTES = 1 << 20
_IS_ENCRYPTED, _HAS_UTF8_NAME = 0x1, 0x800
# Names with no stated encoding are tried in Unix's, then in those of Windows' regions.
_NAME_ENCODINGS = ("utf-8", "cp850", "cp437", "cp1252", "cp852", "cp866", "cp932", "gbk", "cp949")
_NAMES_TRIED, _TEXT_SEARCHED = 16, 1 << 20


class _BoundedReader(io.BytesIO):
    """Refuse a huge index, which zipfile reads at once and takes seconds to parse."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size and size > LARGEST_INDEX_BYTES:
            raise zipfile.BadZipFile("it lists too many files")
        return super().read(size)


def _name_of(entry: zipfile.ZipInfo, encoding: str) -> str:
    name = entry.orig_filename
    if not entry.flag_bits & _HAS_UTF8_NAME:
        name = name.encode("cp437").decode(encoding)
    return _tidy(name)


def _tidy(name: str) -> str:
    return "/".join(part for part in re.split(r"[/\\]", name) if part not in ("", "."))


def path_of_entry(archive: Path, written: str) -> str:
    """Return the path of an archive's entry with / only, or refuse one that leaves the archive."""
    if ".." in (path := _tidy(written)).split("/") or re.match(r"[/\\].|[A-Za-z]:", written):
        raise PackError(f"{archive}: {written}: this path leaves the pack")
    return path


def check_size(archive: Path, name: str, size: int) -> None:
    if size > (largest := largest_bytes(name.lower())):
        raise PackError(f"{archive}: {name}: unpacks past the limit of {largest // 1024} KiB")


def is_junk(name: str) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in name.split("/"))


def _wanted(path: Path, entries: Sequence[zipfile.ZipInfo]) -> Iterator[zipfile.ZipInfo]:
    for entry in entries:
        name = path_of_entry(path, raw := entry.orig_filename)
        if is_junk(name):
            continue
        if stat.S_ISLNK(entry.external_attr >> 16):
            raise PackError(f"{path}: {raw}: is a link, which could leave the pack")
        if entry.file_size > LARGEST_PACK_BYTES:
            raise PackError(
                f"{path}: {raw}: unpacks past the limit of {LARGEST_PACK_BYTES >> 20} MiB"
            )
        if is_read(name.lower()) and not raw.endswith(("/", "\\")):
            yield entry


def _check_entry(path: Path, entry: zipfile.ZipInfo) -> None:
    check_size(path, entry.orig_filename, entry.file_size)
    if entry.flag_bits & _IS_ENCRYPTED:
        cause = "has a password; zip it without one"
    elif entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        cause = "is not compressed with Deflate, the usual method; zip it again with that"
    else:
        return
    raise PackError(f"{path}: {entry.orig_filename}: {cause}")


def _contents(path: Path, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Read an entry in chunks, since the size that it states may be false."""
    with archive.open(entry) as file:
        data = b"".join(iter(lambda: file.read(_CHUNK_BYTES), b""))
    return canonical(path / _name_of(entry, "cp437"), data)


def _likeliest_names(files: Mapping[zipfile.ZipInfo, bytes]) -> list[str]:
    """Decode the names in the encoding that gives the most that the pack's own text mentions."""
    texts = (
        data
        for entry, data in files.items()
        if entry.orig_filename.lower().endswith((*TEXT_SUFFIXES, ".mtl"))
    )
    text = folded_name(b"\n".join(texts)[:_TEXT_SEARCHED].decode(errors="replace"))
    readings = []
    for encoding in _NAME_ENCODINGS:
        with contextlib.suppress(UnicodeError):
            readings.append([folded_name(_name_of(entry, encoding)) for entry in files])

    def mentions(names: list[str]) -> int:
        parts = {part for name in names for part in name.split("/") if not part.isascii()}
        return sum(part in text for part in sorted(parts)[:_NAMES_TRIED])

    return max(readings, key=mentions)


def _top_folder(path: Path, names: Sequence[str]) -> str:
    tops = [name.removesuffix(MANIFEST) for name in names if name.split("/")[-1] == MANIFEST]
    if not tops:
        raise no_manifest(path, unread_in(path))
    top = min(tops, key=len)
    if other := next((one for one in tops if not one.startswith(top)), None):
        raise PackError(f"{path}: holds several packs, in {top} and {other}; zip each alone")
    return top


def is_zip(path: Path) -> bool:
    return zipfile.is_zipfile(path)


def unread_in(path: Path) -> list[str]:
    """List the files that `read_zip` leaves out for their kind, in a zip that it could open."""
    with zipfile.ZipFile(path) as archive:
        entries = (one for one in archive.infolist() if not one.orig_filename.endswith(("/", "\\")))
        names = [_name_of(entry, "cp437") for entry in entries]
    return [name for name in names if not (is_junk(name) or is_read(name.lower()))]


def read_zip(path: Path) -> Bundle:
    try:
        with zipfile.ZipFile(_BoundedReader(read_bytes(path, LARGEST_ARCHIVE_BYTES))) as archive:
            entries = list(_wanted(path, archive.infolist()))
            for entry in entries:
                _check_entry(path, entry)
            check_totals(path, len(entries), sum(entry.file_size for entry in entries))
            contents = {entry: _contents(path, archive, entry) for entry in entries}
    except PackError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise PackError(f"{path}: not a zip file that can be read: {error}") from None
    names = _likeliest_names(contents)
    top, files = _top_folder(path, names), dict[str, bytes]()
    for name, data in zip(names, contents.values(), strict=True):
        if name.startswith(top) and files.setdefault(name.removeprefix(top), data) != data:
            raise PackError(f"{path}: {name}: is there twice, in one letter case or another")
    return Bundle(
        str(path), {name: one for name, one in files.items() if not is_idle_stream(name, files)}
    )


def write_zip(file: BinaryIO, files: Mapping[str, bytes]) -> None:
    """Write a zip with no dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(file, "w") as archive:
        for name in sorted(files):
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED)

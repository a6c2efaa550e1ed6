"""A pack as data that can be kept and compared: the same bytes, however its files were saved."""

import contextlib
import functools
import hashlib
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from content.files import MANIFEST, PackError, folded_name, no_manifest
from content.listing import (
    LARGEST_PACK_BYTES,
    STREAM_SUFFIX,
    SUFFIXES,
    files_in,
    is_idle_stream,
    is_read,
    largest_bytes,
    read_file,
)

MOST_FILES = 1000
LONGEST_PATH = 120  # leaves room for the folder within Windows' 260
# These parts of a path have a special meaning on some system, or are forbidden there.
_UNSAFE_PART = re.compile(
    r'[\x00-\x1f\x7f<>:"\\|?*\ud800-\udfff]|\A\.|[. ]\Z|\A\Z'
    r"|\A(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|\Z)"
)


def is_safe_name(name: str) -> bool:
    """Return whether every system can give a file this name, which is in lower case."""
    return not _UNSAFE_PART.search(name)


def _objection(path: str, size: int) -> str:
    if len(path) > LONGEST_PATH:
        return f"its path is longer than the limit of {LONGEST_PATH} characters"
    if path != folded_name(path) or not all(map(is_safe_name, path.split("/"))):
        return "not a name that every system can give a file in a pack"
    if not is_read(path):
        return f"a pack holds only {', '.join(SUFFIXES)} files, and emotes"
    largest = largest_bytes(path)
    return f"larger than the limit of {largest // 1024} KiB" if size > largest else ""


def check_totals(source: object, count: int, size: int) -> None:
    if count > MOST_FILES:
        raise PackError(f"{source}: has more than the limit of {MOST_FILES} files")
    if size > LARGEST_PACK_BYTES:
        raise PackError(f"{source}: larger than the limit of {LARGEST_PACK_BYTES >> 20} MiB")


def check_listing(source: str, sizes: Mapping[str, int]) -> None:
    """Check all that can be told from the paths and sizes of a pack's files."""
    check_totals(source, len(sizes), sum(sizes.values()))
    for path, size in sizes.items():
        if objection := _objection(path, size):
            raise PackError(f"{source}: {path[: 2 * LONGEST_PATH]}: {objection}")
        if any(str(parent) in sizes for parent in PurePosixPath(path).parents):
            raise PackError(f"{source}: {path}: its folder has the name of a file")
    if MANIFEST not in sizes:
        raise no_manifest(source)


def name_in(manifest: bytes) -> str:
    """Return the pack's name. A missing one is reported later, when the pack is loaded."""
    with contextlib.suppress(ValueError, KeyError, RecursionError):
        return str(tomllib.loads(manifest.decode())["name"])
    return "unnamed"


@dataclass(frozen=True)
class Bundle:
    """A bundle holds only safe files, with paths in lower case and text as UTF-8 with LF."""

    source: str  # for messages
    files: Mapping[str, bytes]

    def __post_init__(self) -> None:
        check_listing(self.source, {path: len(data) for path, data in self.files.items()})

    @classmethod
    def read(cls, folder: Path, source: Path | None = None) -> "Bundle":
        """Read a folder, without its hidden files and the kinds that the game does not read."""
        files: dict[str, bytes] = {}
        size = 0
        # Streams come last, since the other files say which of them belong.
        for path in sorted(files_in(folder), key=lambda one: one.suffix.lower() == STREAM_SUFFIX):
            name = folded_name(path.relative_to(folder).as_posix())
            if is_idle_stream(name, files):
                continue
            if name in files:
                raise PackError(f"{path}: another file's name differs only in letter case")
            files[name] = read_file(path)
            size += len(files[name])
            check_totals(folder, len(files), size)
        return cls(str(source or folder), files)

    @property
    def size(self) -> int:
        return sum(map(len, self.files.values()))

    @functools.cached_property
    def digest(self) -> bytes:
        """Saved worlds and peers compare this digest, so it never changes. See docs/worlds.md."""
        digest = hashlib.sha256()
        for path in sorted(self.files):
            for part in (path.encode(), self.files[path]):
                digest.update(len(part).to_bytes(8))
                digest.update(part)
        return digest.digest()

    @property
    def name(self) -> str:
        return name_in(self.files[MANIFEST])


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)

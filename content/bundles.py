"""A pack as data that can be kept and compared: the same bytes, however its files were saved."""

import contextlib
import functools
import hashlib
import itertools
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from content.files import MAX_FILE_BYTES, PackError, folded_name, read_bytes, read_text
from content.finding import MANIFEST

TEXT_SUFFIXES = (".toml", ".cga", ".smil")
SOUND_SUFFIXES = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".aif", ".aiff")
SUFFIXES = TEXT_SUFFIXES + SOUND_SUFFIXES
MOST_FILES = 1000
LARGEST_SOUND_BYTES = 24 << 20  # the longest recording, at 48 kHz in 16-bit stereo
LARGEST_PACK_BYTES = 64 << 20
LONGEST_PATH = 120  # leaves room for the folder within Windows' 260
_MOST_ENTRIES = 20_000  # that are looked at, kept or not
# What some system takes for more than a name, or will not have in one.
_UNSAFE_PART = re.compile(
    r'[\x00-\x1f\x7f<>:"\\|?*\ud800-\udfff]|\A\.|[. ]\Z|\A\Z'
    r"|\A(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|\Z)"
)


def _objection(path: str, size: int) -> str:
    if len(path) > LONGEST_PATH:
        return f"its path is longer than the limit of {LONGEST_PATH} characters"
    if path != folded_name(path) or any(map(_UNSAFE_PART.search, path.split("/"))):
        return "not a name that every system can give a file in a pack"
    if not path.endswith(SUFFIXES):
        return f"a pack holds only {', '.join(SUFFIXES)} files"
    largest = MAX_FILE_BYTES if path.endswith(TEXT_SUFFIXES) else LARGEST_SOUND_BYTES
    return f"larger than the limit of {largest // 1024} KiB" if size > largest else ""


def check_totals(source: object, count: int, size: int) -> None:
    if count > MOST_FILES:
        raise PackError(f"{source}: has more than the limit of {MOST_FILES} files")
    if size > LARGEST_PACK_BYTES:
        raise PackError(f"{source}: larger than the limit of {LARGEST_PACK_BYTES >> 20} MiB")


@dataclass(frozen=True)
class Bundle:
    """Paths are in lower case, and text is UTF-8 with LF. It cannot be made of unsafe files."""

    source: str  # for messages
    files: Mapping[str, bytes]

    def __post_init__(self) -> None:
        check_totals(self.source, len(self.files), self.size)
        for path, data in self.files.items():
            if objection := _objection(path, len(data)):
                raise PackError(f"{self.source}: {path[: 2 * LONGEST_PATH]}: {objection}")
            if any(str(parent) in self.files for parent in PurePosixPath(path).parents):
                raise PackError(f"{self.source}: {path}: its folder has the name of a file")
        if MANIFEST not in self.files:
            raise PackError(f"{self.source}: not a pack, since it has no {MANIFEST}")

    @classmethod
    def read(cls, folder: Path) -> "Bundle":
        """Leaves out hidden files, and the kinds that the game does not read."""
        files: dict[str, bytes] = {}
        size = 0
        for path in _files_in(folder):
            name = folded_name(path.relative_to(folder).as_posix())
            if name in files:
                raise PackError(f"{path}: another file's name differs only in letter case")
            files[name] = _contents(path, name)
            size += len(files[name])
            check_totals(folder, len(files), size)
        return cls(str(folder), files)

    @property
    def size(self) -> int:
        return sum(map(len, self.files.values()))

    @functools.cached_property
    def digest(self) -> bytes:
        """Saved worlds and peers compare it, so it never changes. docs/worlds.md defines it."""
        digest = hashlib.sha256()
        for path in sorted(self.files):
            for part in (path.encode(), self.files[path]):
                digest.update(len(part).to_bytes(8))
                digest.update(part)
        return digest.digest()

    @property
    def name(self) -> str:
        """A manifest that has none is reported when the pack is loaded."""
        with contextlib.suppress(ValueError, KeyError, RecursionError):
            return str(tomllib.loads(self.files[MANIFEST].decode())["name"])
        return "unnamed"

    def write(self, folder: Path) -> None:
        for path, data in self.files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(data)


def _contents(path: Path, name: str) -> bytes:
    if not name.endswith(TEXT_SUFFIXES):
        return read_bytes(path, LARGEST_SOUND_BYTES)
    try:
        return read_text(path).lstrip("\N{BYTE ORDER MARK}").encode()
    except PackError:  # whatever uses the file reports it, and a broken script stops nothing
        return read_bytes(path, MAX_FILE_BYTES)


def _files_in(root: Path) -> Iterator[Path]:
    """Links are followed as `find_file` follows them: while they stay inside."""
    inside, folders, room = root.resolve(), [root], _MOST_ENTRIES
    while folders:
        folder = folders.pop()
        try:
            entries = sorted(itertools.islice(folder.iterdir(), room + 1))
        except OSError as error:
            raise PackError(f"{folder}: cannot be read: {error.strerror}") from error
        room -= len(entries)
        if room < 0:
            raise PackError(f"{root}: has more than the limit of {_MOST_ENTRIES} files of any kind")
        for entry in entries:
            if entry.name.startswith(".") or (entry.is_symlink() and _strays(entry, inside)):
                continue
            if entry.is_dir():
                folders.append(entry)
            elif folded_name(entry.name).endswith(SUFFIXES) and entry.is_file():
                yield entry


def _strays(link: Path, inside: Path) -> bool:
    """To nowhere, out of the pack, or round in a circle."""
    if not link.exists():
        return True
    target = link.resolve()
    return not target.is_relative_to(inside) or link.parent.resolve().is_relative_to(target)

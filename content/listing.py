"""Which files of a folder belong to a pack, and how large each kind may be."""

import itertools
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from content.files import MAX_FILE_BYTES, PackError, clean_text, folded_name, read_bytes

TEXT_SUFFIXES = (".toml", ".cga", ".smil", ".po", ".lua")
SOUND_SUFFIXES = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".m4a", ".aif", ".aiff")
IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".tga", ".bmp", ".webp")
MODEL_SUFFIXES = (".obj", ".gltf", ".glb")
MODEL_PART_SUFFIXES = (".mtl", ".bin")
PACKAGE_SUFFIX = ".rpk"
STREAM_SUFFIX = ".fap"
TOWN_SUFFIX = ".town"
BORDER_FILE = f"border{TOWN_SUFFIX}"
SUFFIXES = (
    *TEXT_SUFFIXES,
    *SOUND_SUFFIXES,
    *IMAGE_SUFFIXES,
    *MODEL_SUFFIXES,
    *MODEL_PART_SUFFIXES,
    PACKAGE_SUFFIX,
    TOWN_SUFFIX,
    STREAM_SUFFIX,
)
# Motion files count only in this folder, since other programs use the same suffixes.
EMOTES_FOLDER, MOTION_SUFFIXES = "emotes", (".clip", ".bvh", ".amc", ".asf")
LARGEST_SOUND_BYTES = 24 << 20  # the longest recording, at 48 kHz in 16-bit stereo
LARGEST_ASSET_BYTES = 16 << 20
LARGEST_PACK_BYTES = 64 << 20
_SAVED_AS_TEXT = (
    *TEXT_SUFFIXES,
    TOWN_SUFFIX,
    STREAM_SUFFIX,
    ".obj",
    ".mtl",
    ".gltf",
    *MOTION_SUFFIXES[1:],
)
_MOST_ENTRIES = 20_000  # This counts all that are looked at, kept or not.


def is_read(path: str) -> bool:
    """Return whether the game reads a file. The path must be in lower case, with / only."""
    is_emote = path.endswith(MOTION_SUFFIXES) and path.split("/")[-2:-1] == [EMOTES_FOLDER]
    return is_emote or path.endswith(SUFFIXES)


def is_idle_stream(path: str, files: Mapping[str, bytes]) -> bool:
    """Return whether this is a .fap file that none of a pack's dialogue or scripts name.

    It is then no part of the pack, whose digest is as it was before the game read such files.
    """
    if not path.endswith(STREAM_SUFFIX):
        return False
    name = path.rpartition("/")[2]
    texts = (data for file, data in files.items() if file.endswith((".toml", ".smil")))
    quoted = re.compile(rf"""["'/\\]\s*{re.escape(name)}\s*["']""")
    return not any(quoted.search(folded_name(one.decode(errors="ignore"))) for one in texts)


def largest_bytes(name: str) -> int:
    if name.endswith(TEXT_SUFFIXES):
        return MAX_FILE_BYTES
    if name.endswith(PACKAGE_SUFFIX):
        return LARGEST_PACK_BYTES
    return LARGEST_SOUND_BYTES if name.endswith(SOUND_SUFFIXES) else LARGEST_ASSET_BYTES


def canonical(path: Path, data: bytes) -> bytes:
    """Return the same bytes for a text file, however it was saved."""
    if not folded_name(path.name).endswith(_SAVED_AS_TEXT):
        return data
    try:
        return clean_text(path, data).encode()
    except PackError:  # whatever uses the file reports it, and a broken script stops nothing
        return data


def read_file(path: Path) -> bytes:
    return canonical(path, read_bytes(path, largest_bytes(folded_name(path.name))))


def files_in(root: Path) -> Iterator[Path]:
    """Yield the files that the game reads, following links that stay inside `root`."""
    for entry in entries_in(root):
        name = folded_name(f"{entry.parent.name}/{entry.name}")
        if is_read(name) and not strays(entry, root) and entry.is_file():
            yield entry


def paths_in(root: Path) -> dict[str, Path]:
    """Return the files that the game reads, by their paths in lower case and with / only."""
    return {folded_name(one.relative_to(root).as_posix()): one for one in files_in(root)}


def entries_in(root: Path) -> Iterator[Path]:
    """Yield every entry that is not hidden, except the folders that are descended into."""
    folders, room = [root], _MOST_ENTRIES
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
            if entry.name.startswith(".") or entry.name == "__MACOSX":
                continue
            if not strays(entry, root) and entry.is_dir():
                folders.append(entry)
            else:
                yield entry


def strays(entry: Path, root: Path) -> bool:
    """Return whether an entry is a link to nowhere, out of the pack, or round in a circle."""
    if not entry.is_symlink():
        return False
    if not entry.exists():
        return True
    target = entry.resolve()
    is_circular = entry.parent.resolve().is_relative_to(target)
    return is_circular or not target.is_relative_to(root.resolve())

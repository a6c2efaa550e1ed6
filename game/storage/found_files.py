"""Finding the maps or the pictures on a player's disk."""

import contextlib
import itertools
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import platformdirs

from engine.core.folders import data_folder

_PLAIN_ENDINGS = (".osm", ".pbf", ".osm.bz2", ".osm.gz", ".osm.xz", ".osm.zip")
_SHARED_ENDINGS = (".json", ".xml")  # which most often hold something else
_OVERPASS_NAMES = ("map", "interpreter")  # as a browser saves its answers
_MARKS = (b"<osm", b'"elements"', b"Overpass")
_PICTURE_ENDINGS = (".jpg", ".jpeg", ".png", ".webp", ".bmp")
_MOST_ENTRIES, _MOST_LISTED, _START_BYTES = 20_000, 200, 1024


class FoundFile(NamedTuple):
    path: Path
    size_bytes: int
    saved_at: float


class Found(NamedTuple):
    files: list[FoundFile]  # the newest first
    folders: list[Path]


def is_map(path: Path) -> bool:
    name = path.name.lower()
    if not path.is_file() or name.endswith(_PLAIN_ENDINGS):
        return path.is_file()
    if not (name.endswith(_SHARED_ENDINGS) or name in _OVERPASS_NAMES):
        return False
    with path.open("rb") as file:
        start = file.read(_START_BYTES)
    return any(mark in start for mark in _MARKS)


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in _PICTURE_ENDINGS and path.is_file()


def _entries(folder: Path) -> Iterator[Path]:
    with contextlib.suppress(OSError):
        entries = itertools.islice(folder.iterdir(), _MOST_ENTRIES)
        yield from (one for one in entries if not one.name.startswith("."))


def found_in(is_wanted: Callable[[Path], bool], *folders: Path) -> Found:
    """List the wanted files and the folders in some folders. What cannot be read is passed over."""
    files, inner = list[FoundFile](), list[Path]()
    for path in (one for folder in folders for one in _entries(folder)):
        with contextlib.suppress(OSError):
            if path.is_dir():
                inner.append(path)
            elif is_wanted(path):
                files.append(FoundFile(path, (status := path.stat()).st_size, status.st_mtime))
    files.sort(key=lambda one: -one.saved_at)
    inner.sort(key=lambda one: one.name.casefold())
    return Found(files[:_MOST_LISTED], inner[:_MOST_LISTED])


def found_in_usual_folders(is_wanted: Callable[[Path], bool]) -> Found:
    usual = [platformdirs.user_downloads_path(), platformdirs.user_desktop_path()]
    usual += [platformdirs.user_documents_path(), Path.home(), Path(), data_folder()]
    usual.append(platformdirs.user_pictures_path())
    return Found(found_in(is_wanted, *{Path(os.path.realpath(one)) for one in usual}).files, [])

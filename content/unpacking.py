"""Folders in the cache for packs with none of their own: zips, a saved world's and a host's."""

import contextlib
import os
import shutil
from pathlib import Path

from content.bundles import Bundle, name_in, write_files
from content.files import MANIFEST, PackError
from engine.core.folders import cache_folder, data_folder
from engine.core.permissions import working_in

_KEPT_FOLDERS = 100  # each of a modder's edits makes one


def place_in_cache(digest: bytes) -> str:
    return f"packs/{digest.hex()[:32]}"


def _cache() -> Path:
    return cache_folder() or data_folder() / "cache"


def spool_folder() -> Path:
    return _cache() / "chunks"


def last_used(name: str) -> Path | None:
    """Return the most recently used version of a pack in the cache."""
    with contextlib.suppress(OSError):
        for folder in sorted((_cache() / "packs").iterdir(), key=os.path.getmtime, reverse=True):
            with contextlib.suppress(OSError):
                if name_in((folder / MANIFEST).read_bytes()) == name:
                    return folder
    return None


def already_unpacked(digest: bytes) -> Path | None:
    folder = _cache() / place_in_cache(digest)
    with contextlib.suppress(PackError):
        if Bundle.read(folder).digest == digest:
            return folder
    return None


def unpacked(bundle: Bundle) -> Path:
    """Return a bundle's folder in the cache, which is checked and made again if it has changed."""
    folder = _cache() / place_in_cache(bundle.digest)
    if already_unpacked(bundle.digest):
        with contextlib.suppress(OSError):
            os.utime(folder)
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        _forget_oldest(folder.parent)
        with working_in(folder.parent) as scratch:
            write_files(new := scratch / "new", bundle.files)
            if folder.exists() and not already_unpacked(bundle.digest):
                folder.rename(scratch / "old")
            new.rename(folder)
    except OSError as error:
        if not already_unpacked(bundle.digest):  # Another process may have got there first.
            raise RuntimeError(f"{folder}: cannot unpack a pack: {error.strerror}") from error
    return folder


def _forget_oldest(parent: Path) -> None:
    with contextlib.suppress(OSError):
        for folder in sorted(parent.iterdir(), key=os.path.getmtime)[:-_KEPT_FOLDERS]:
            shutil.rmtree(folder)

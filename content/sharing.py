"""Passing a mod on, and putting one where the game finds it by name."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from content.bundles import Bundle, is_safe_name, write_files
from content.files import MAX_FILE_BYTES, PackError, is_file_within, read_bytes
from content.finding import Pack, known_packs, mods_folder, pack_at, plain_name
from content.listing import is_read
from content.mistakes import Mistakes
from engine.core.permissions import new_folder_in, working_in

DOCUMENTS = re.compile(r"readme|licen[cs]e|copying|credits", re.IGNORECASE)
_REPLACED = ".replaced"
_LONGEST_STEM_BYTES = 200  # Most systems allow a name 255.


def files_to_share(pack: Pack) -> dict[str, bytes]:
    """Return the files that the game reads, and the documents that go with them."""
    documents = {
        one.name: read_bytes(one, MAX_FILE_BYTES)
        for one in pack.folder.iterdir()
        if DOCUMENTS.match(one.name)
        if is_file_within(one, pack.folder) and not is_read(one.as_posix().lower())
    }
    return documents | dict(Bundle.read(pack.folder, pack.source).files)


def _file_names(stem: str, suffix: str = "") -> Iterator[str]:
    """Yield names that every system allows, to try in turn, since two packs may share a stem."""
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    if is_safe_name(stem + suffix):
        yield stem + suffix
    yield from (f"{stem}_{number}{suffix}" for number in itertools.count(2))


def zip_path(pack: Pack) -> Path:
    """Name a zip in the current folder, which replaces only this version of this pack."""

    def is_free(path: Path) -> bool:
        with contextlib.suppress(PackError):
            there = pack_at(path)
            return path.is_file() and there.is_called(pack.name) and there.version == pack.version
        return not os.path.lexists(path)

    version = ".".join(map(plain_name, pack.version.split(".")))
    return next(
        filter(is_free, map(Path, _file_names(f"{plain_name(pack.name)}-{version}", ".zip")))
    )


def install(pack: Pack) -> tuple[Path, Path | None]:
    """Return the pack's new folder, and where the one it replaces, perhaps edited, is kept."""
    mods, stem, kept = mods_folder(), plain_name(pack.name), None
    namesakes = [one for one in known_packs(Mistakes()) if one.is_called(pack.name)]
    if any(one.is_shipped for one in namesakes):
        raise PackError(f"{pack.source}: '{pack.name}' is the name of a pack that ships; rename it")
    olds = [mods / one.source.relative_to(mods).parts[0] for one in namesakes]
    own = (old for old in olds if re.fullmatch(rf"{re.escape(stem)}(_\d+)?", old.name))
    free = (mods / name for name in _file_names(stem))
    folder = next(own, None) or next(one for one in free if one in olds or not os.path.lexists(one))
    mods.mkdir(parents=True, exist_ok=True)
    with working_in(mods) as scratch:
        write_files(new := scratch / "new", files_to_share(pack))
        for old in olds:
            (mods / _REPLACED).mkdir(exist_ok=True)
            keep = new_folder_in(mods / _REPLACED, f"{folder.name[:40]}-")
            kept = old.rename(keep / old.name)
        new.rename(folder)
    return folder, kept

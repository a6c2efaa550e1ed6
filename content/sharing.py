"""Passing a mod on, putting one where the game finds it by name, and taking it out again."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from content.bundles import Bundle, is_safe_name, write_files
from content.depends import dependencies_of
from content.files import MAX_FILE_BYTES, PackError, folded_name, is_file_within, read_bytes
from content.finding import (
    Pack,
    candidates_in,
    known_packs,
    mods_folder,
    pack_at,
    plain_name,
    shipped_folders,
)
from content.listing import is_read
from content.mistakes import Mistakes, hint
from engine.core.permissions import new_folder_in, working_in

DOCUMENTS = re.compile(r"readme|licen[cs]e|copying|credits", re.IGNORECASE)
_REPLACED, _UNINSTALLED = ".replaced", ".uninstalled"
_LONGEST_STEM_BYTES = 200  # Most systems allow a name 255.


class Removal(NamedTuple):
    title: str
    kept: Path  # where its files are now
    dependants: list[Pack]  # the installed mods that need it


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


def _set_aside(entry: Path, folder_name: str) -> Path:
    """Move an entry of the mods folder into a hidden folder there, and return its new path."""
    try:
        (parent := entry.parent / folder_name).mkdir(exist_ok=True)
        return entry.rename(new_folder_in(parent, f"{entry.name[:40]}-") / entry.name)
    except OSError as error:
        raise RuntimeError(
            f"{entry}: cannot be moved to {folder_name}: {error.strerror}"
        ) from error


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
            kept = _set_aside(old, _REPLACED)
        new.rename(folder)
    return folder, kept


def _installed() -> dict[Path, Pack | None]:
    """Return each entry of the mods folder, with its pack unless that cannot be opened."""
    installed: dict[Path, Pack | None] = dict.fromkeys(candidates_in(mods_folder()))
    for entry in installed:
        with contextlib.suppress(PackError):
            installed[entry] = pack_at(entry)
    return installed


def _entries_for(name: str, installed: Mapping[Path, Pack | None]) -> list[Path]:
    """Take a pack's name, or else the name or path of an entry, or else a copy kept elsewhere."""

    def called(name: str) -> list[Path]:
        return [entry for entry, pack in installed.items() if pack and pack.is_called(name)]

    path = Path(name)
    is_here = name == path.name or os.path.realpath(path.parent) == os.path.realpath(mods_folder())
    filed = [
        one for one in installed if is_here and folded_name(one.name) == folded_name(path.name)
    ]
    if entries := called(name) or filed:
        return entries
    with contextlib.suppress(PackError):
        return called(pack_at(path).name) if name and os.path.lexists(path) else []
    return []


def uninstall(name: str) -> Iterator[Removal]:
    """Set aside every installed copy of a mod. None is deleted, since it may have been edited."""
    installed = _installed()
    if not (entries := _entries_for(name, installed)):
        if any(Pack.at(one).is_called(name) for one in shipped_folders().values()):
            raise PackError(f"{name}: ships with the game, so it cannot be uninstalled")
        names = [pack.name if pack else entry.name for entry, pack in installed.items()]
        advice = hint(name, names) or "; 'everstreet mod list' shows those that are"
        raise PackError(f"{name}: no such mod is installed{advice}")
    others = [pack for entry, pack in installed.items() if pack and entry not in entries]
    for entry in entries:
        title, dependants = entry.name, []
        if pack := installed[entry]:
            title = f"{pack.name} {pack.version}".strip()
            is_last = entry == entries[-1] and not any(one.is_called(pack.name) for one in others)
            dependants = [one for one in others if is_last and list(dependencies_of(one, [pack]))]
        yield Removal(title, _set_aside(entry, _UNINSTALLED), dependants)

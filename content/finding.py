"""Where packs are. Unlike reading them, this loads none of the engine."""

import contextlib
import functools
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from content.documents import Document
from content.files import MANIFEST, PackError, find_file, folded_name, read_text
from content.mistakes import Mistakes, hint
from content.unpacking import unpacked
from engine.core.folders import data_folder

DEFAULT_PACK = "metropolis"
SHIPPED = Path(__file__).parent / "packs"
TEMPLATE = Path(__file__).parent / "template"  # what a new mod is copied from
SCHEMAS = Path(__file__).parent / "schemas"


@dataclass(frozen=True)
class Pack:
    folder: Path
    source: Path  # the path that its user knows: the folder, or a zip that was unpacked there

    @classmethod
    def at(cls, folder: Path) -> "Pack":
        return cls(folder, folder)

    def shown(self, path: Path) -> Path:
        return self.source / path.relative_to(self.folder)

    def text(self, path: Path) -> str:
        return read_text(path, self.shown(path))

    def document(self, path: Path, mistakes: Mistakes) -> Document:
        with mistakes.noting():
            return Document.parse(self.shown(path), self.text(path), mistakes)
        return Document(self.shown(path), "", {}, is_whole=False)

    def read_manifest(self, mistakes: Mistakes) -> Document:
        if (path := find_file(self.folder, MANIFEST)) is None:
            raise PackError(f"{self.source}: not a pack, since it has no {MANIFEST}")
        return self.document(path, mistakes)

    @functools.cached_property
    def manifest(self) -> Document:
        """The manifest is unchecked here: its mistakes are reported when the pack is loaded."""
        return self.read_manifest(Mistakes())

    @property
    def name(self) -> str:
        return str(self.manifest.data.get("name", self.source.stem))

    @property
    def version(self) -> str:
        return str(self.manifest.data.get("version", ""))

    @property
    def description(self) -> str:
        return str(self.manifest.data.get("description", ""))

    @property
    def is_shipped(self) -> bool:
        return self.folder.parent == SHIPPED

    def is_called(self, name: str) -> bool:
        return plain_name(name) == plain_name(self.name)


def plain_name(name: str) -> str:
    """Return a safe file name, which is the same for "Old Town", "old_town" and "old-town"."""
    return re.sub(r"[\W_]+", "-", folded_name(name)).strip("-") or "pack"


def mods_folder() -> Path:
    return data_folder() / "mods"


def shipped_folders() -> dict[str, Path]:
    return {folder.name: folder for folder in sorted(SHIPPED.iterdir()) if folder.is_dir()}


def default_pack() -> Pack:
    return Pack.at(SHIPPED / DEFAULT_PACK)


def candidates_in(folder: Path) -> list[Path]:
    with contextlib.suppress(OSError):
        entries = (entry for entry in sorted(folder.iterdir()) if not entry.name.startswith("."))
        return [entry for entry in entries if entry.is_dir() or entry.suffix.lower() == ".zip"]
    return []


def known_packs(mistakes: Mistakes) -> Iterator[Pack]:
    """Yield the packs that ship, and then those that are installed."""
    for path in (*shipped_folders().values(), *candidates_in(mods_folder())):
        with mistakes.noting():
            yield pack_at(path)


def pack_at(path: Path) -> Pack:
    """Open a pack from its folder, its manifest, or a zip."""
    if path.is_file() and path.name.lower() == MANIFEST:
        return Pack.at(path.parent)
    if path.is_file():
        from content.archives import read_zip  # Few launches need it.

        return Pack(unpacked(read_zip(path)), path)
    # Unzipping often leaves the pack's folder alone in another.
    inner = [one for one in candidates_in(path) if one.name != "__MACOSX"]
    for folder in (path, *(inner if len(inner) == 1 else ())):
        if find_file(folder, MANIFEST):
            return Pack.at(folder)
    raise PackError(f"{path}: not a pack, since it has no {MANIFEST}")


def find_pack(name_or_path: str | Path) -> Pack:
    """A pack at the given path is preferred to one of that name."""
    path, name, names = Path(name_or_path), str(name_or_path), []
    try:
        if os.path.exists(path):  # noqa: PTH110 - which does not raise for a name that is too long
            return pack_at(path)
        failure = None
    except PackError as error:
        failure = error
    for pack in known_packs(Mistakes()) if name == path.name else ():
        if pack.is_called(name) or plain_name(name) == plain_name(pack.source.name):
            return pack
        names.append(pack.name)
    names += (one.name for one in candidates_in(path.parent))
    raise failure or PackError(f"{name}: no such pack or folder{hint(path.name, names)}")

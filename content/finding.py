"""Where packs are. Unlike reading them, this loads none of the engine."""

import contextlib
import fnmatch
import functools
import logging
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from content.documents import Document
from content.files import MANIFEST, PackError, find_file, folded_name, no_manifest, read_text
from content.listing import BORDER_FILE
from content.mistakes import Mistakes, hint
from content.other_files import kind_of
from content.unpacking import unpacked
from engine.core.folders import data_folder

DEFAULT_PACK = "metropolis"
SHIPPED = Path(__file__).parent / "packs"
TEMPLATE = Path(__file__).parent / "template"  # what a new mod is copied from
SCRIPT_TEMPLATES = Path(__file__).parent / "script_templates"
SCHEMAS = Path(__file__).parent / "schemas"
_log = logging.getLogger(__name__)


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
            raise no_manifest(self.source)
        return self.document(path, mistakes)

    @functools.cached_property
    def manifest(self) -> Document:
        """The manifest is unchecked here: its mistakes are reported when the pack is loaded."""
        return self.read_manifest(Mistakes())

    @property
    def name(self) -> str:
        return str(self.manifest.data.get("name", self.source.stem))

    @property
    def title(self) -> str:
        return re.sub("[_-]", " ", self.name).capitalize() if self.is_shipped else self.name

    @property
    def version(self) -> str:
        return str(self.manifest.data.get("version", ""))

    @property
    def description(self) -> str:
        return str(self.manifest.data.get("description", ""))

    @property
    def format(self) -> object:
        return self.manifest.data.get("format")

    @property
    def replaces(self) -> list[str]:
        entries = self.manifest.data.get("replaces")
        return [one for one in entries if isinstance(one, str)] if type(entries) is list else []

    @property
    def is_whole_city(self) -> bool:
        return "districts" in self.replaces

    @functools.cached_property
    def is_town(self) -> bool:
        """Return whether it holds a real town, which any whole city can be laid over."""
        return any(self.folder.glob(f"*/{BORDER_FILE}"))

    @property
    def language(self) -> str:
        return str(self.manifest.data.get("language", ""))

    @property
    def language_name(self) -> str:
        return str(self.manifest.data.get("language_name", ""))

    @property
    def is_translation(self) -> bool:
        """Return whether players choose it as their language, and not as a part of a world."""
        return bool(self.language and self.language_name) and not self.is_whole_city

    @property
    def is_shipped(self) -> bool:
        return self.folder.parent == SHIPPED

    def is_called(self, name: str) -> bool:
        return _name_key(name) == _name_key(self.name)

    def says_it_replaces(self, path: str) -> bool:
        return any(is_matched(path, entry) for entry in self.replaces)


def is_matched(path: str, entry: str) -> bool:
    """Return whether an entry of `replaces`, in which * is any text, stands for a file."""
    pattern = folded_name(entry).replace("\\", "/").removeprefix("./").replace("[", "[[]")
    return fnmatch.fnmatchcase(folded_name(path), pattern)


def _name_key(name: str) -> str:
    """Return the same for "Old Town", "old_town" and "old-town", but not for "Old Town+"."""
    return re.sub(r"[\s_-]+", "-", folded_name(name)).strip("-") or name


def plain_name(name: str) -> str:
    """Return a name's letters and digits, for a file's name. Different names may share them."""
    return re.sub(r"[\W_]+", "-", folded_name(name)).strip("-") or "pack"


def mods_folder() -> Path:
    return data_folder() / "mods"


def shipped_folders() -> dict[str, Path]:
    return {folder.name: folder for folder in sorted(SHIPPED.iterdir()) if folder.is_dir()}


def shipped_cities() -> dict[str, Path]:
    return {name: one for name, one in shipped_folders().items() if Pack.at(one).is_whole_city}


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
        from content.archives import is_zip, read_zip  # Few launches need it.

        kind, use = kind_of(path)
        if kind and not is_zip(path):
            raise PackError(f"{path}: is {kind}, not a pack; {use}")
        return Pack(unpacked(read_zip(path)), path)
    # Unzipping often leaves the pack's folder alone in another.
    inner = [one for one in candidates_in(path) if one.name != "__MACOSX"]
    for folder in (path, *(inner if len(inner) == 1 else ())):
        if find_file(folder, MANIFEST):
            return Pack.at(folder)
    with contextlib.suppress(OSError):
        raise no_manifest(path, [one.name for one in path.iterdir()])
    raise no_manifest(path)


def _filed_as(name: str, known: Sequence[Pack]) -> Pack | None:
    """Find a pack by its name without the punctuation, or by the name of its file."""
    for pack in known:
        if _name_key(name) == plain_name(pack.name):
            _log.warning("warning: no pack is called '%s', so '%s' is used", name, pack.name)
            return pack
        if _name_key(name) in (_name_key(pack.source.name), plain_name(pack.source.name)):
            return pack
    return None


def find_pack(name_or_path: str | Path) -> Pack:
    """A pack at the given path is preferred to one of that name."""
    path, name, known = Path(name_or_path), str(name_or_path), []
    try:
        if os.path.exists(path):  # noqa: PTH110 - which does not raise for a name that is too long
            return pack_at(path)
        failure = None
    except PackError as error:
        failure = error
    for pack in known_packs(Mistakes()) if name == path.name else ():
        if pack.is_called(name):
            return pack
        known.append(pack)
    if filed := _filed_as(name, known):
        return filed
    names = [one.name for one in known] + [one.name for one in candidates_in(path.parent)]
    raise failure or PackError(f"{name}: no such pack or folder{hint(path.name, names)}")

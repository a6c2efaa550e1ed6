"""Reading packs, and laying one over another."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from content import schema
from content.bundles import check_totals
from content.depends import packs_in_order
from content.documents import Document, Key, locate, source_of
from content.files import (
    MANIFEST,
    MAX_FILE_BYTES,
    PackError,
    find_file,
    folded_name,
    is_file_within,
)
from content.finding import Pack, default_pack
from content.layers import LIKE, Layer, documents_of, settings_of
from content.listing import files_in, read_file
from content.mistakes import Mistakes, hint
from content.validation import settings_despite_mistakes, validated

LARGEST_SETTINGS_BYTES = 1 << 20  # the limit for one pack


def _replaced_by(pack: Pack, mistakes: Mistakes) -> Sequence[str]:
    """Check a pack's manifest, and return the collections that it replaces."""
    manifest = pack.read_manifest(mistakes)
    version = manifest.data.get("format")
    if isinstance(version, int) and version > schema.PACK_FORMAT:
        cause = f"is {version}, and this game reads up to {schema.PACK_FORMAT}; update the game"
        raise PackError(f"{locate([manifest], ('format',))}: {cause}")
    with mistakes.noting():
        return validated(schema.Manifest, [manifest], mistakes).replaces
    return ()


def _read_layer(pack: Pack, mistakes: Mistakes) -> Layer:
    replaces = _replaced_by(pack, mistakes)
    names = sorted((entry.name for entry in pack.folder.iterdir()), key=folded_name)
    wanted = [name for name in names if name.lower().endswith(".toml") and name[0] != "."]
    check_totals(pack.source, len(wanted), 0)
    paths = [pack.folder / name for name in wanted if name.lower() != MANIFEST]
    paths = [path for path in paths if is_file_within(path, pack.folder)]
    if sum(min(path.stat().st_size, MAX_FILE_BYTES) for path in paths) > LARGEST_SETTINGS_BYTES:
        limit = f"{LARGEST_SETTINGS_BYTES // 1024} KiB"
        raise PackError(f"{pack.source}: its .toml files come to more than the limit of {limit}")
    return Layer([pack.document(path, mistakes) for path in paths], replaces)


def _note_lack_of_districts(
    packs: Sequence[Pack], layers: Sequence[Layer], mistakes: Mistakes
) -> None:
    """Report that no district is left, unless some may be in a file that could not be read."""
    if all(one.is_whole for layer in layers for one in layer.documents):
        pairs = zip(packs, layers, strict=True)
        *_, last = (pack for pack, layer in pairs if "districts" in layer.replaces)
        cause = "drops every district, and no [districts.NAME] takes their place"
        mistakes.add(f"{locate([last.manifest], ('replaces',))}: {cause}")


class PackStack:
    """A stack is the default pack with others laid over it: later keys and files win."""

    def __init__(self, packs: Sequence[str | Path] = (), mistakes: Mistakes | None = None) -> None:
        """Given `mistakes`, add to them, and raise `PackError` only if reading cannot go on."""
        found = Mistakes() if mistakes is None else mistakes
        self._lay(packs_in_order(packs, found), (), found)
        if mistakes is None:
            found.raise_any()

    @classmethod
    def of(cls, packs: Sequence[Path | Pack], mistakes: Mistakes | None = None) -> Self:
        """Stack a saved world's packs, with its own default pack. They alone decide its settings.

        This release's default pack supplies only the files and the guide's words that they lack,
        which a later release may need. A file that the city uses is never lacking.
        """
        stack, found = cls.__new__(cls), Mistakes() if mistakes is None else mistakes
        own = [Pack.at(one) if isinstance(one, Path) else one for one in packs]
        stack._lay(own, [default_pack()], found)
        if mistakes is None:
            found.raise_any()
        return stack

    def _lay(self, packs: Sequence[Pack], spares: Sequence[Pack], mistakes: Mistakes) -> None:
        self.packs, self._searched = packs, [*spares, *packs]
        self.used: set[str] = set()  # the paths that have been read, in lower case
        layers = [_read_layer(pack, mistakes) for pack in packs]
        self.documents = documents_of(layers)
        self._layers = layers
        data, sound = settings_of(layers, mistakes), settings_of(layers[:1], Mistakes())
        if data.get("districts") == {} and sound.get("districts"):
            data["districts"] = sound["districts"]  # This lets the check go on.
            _note_lack_of_districts(packs, layers, mistakes)
        self.settings = settings_despite_mistakes(data, sound, self.documents, mistakes)

    @functools.cached_property
    def _paths(self) -> list[str]:
        paths = (
            one.relative_to(pack.folder) for pack in self.packs for one in files_in(pack.folder)
        )
        return sorted({folded_name(path.as_posix()) for path in paths})

    def files(self, suffixes: tuple[str, ...]) -> list[str]:
        """Return the paths of all files of these kinds, sorted, in lower case and with / only."""
        return [path for path in self._paths if path.endswith(suffixes)]

    def versions_of(self, relative: str) -> list[tuple[Pack, Path]]:
        """Return each pack's file of this path, earliest first."""
        found = ((pack, find_file(pack.folder, relative)) for pack in self._searched)
        return [(pack, path) for pack, path in found if path]

    def _latest(self, relative: str) -> tuple[Pack, Path]:
        for pack in reversed(self._searched):
            if path := find_file(pack.folder, relative):
                self.used.add(folded_name(path.relative_to(pack.folder).as_posix()))
                return pack, path
        raise FileNotFoundError(relative)

    def path_of(self, relative: str) -> Path:
        return self._latest(relative)[1]

    def shown(self, relative: str) -> str:
        pack, path = self._latest(relative)
        return str(pack.shown(path))

    def read(self, relative: str) -> tuple[str, str]:
        """Return a file's name for messages, and its text."""
        pack, path = self._latest(relative)
        return str(pack.shown(path)), pack.text(path)

    def read_bytes(self, relative: str) -> tuple[str, bytes]:
        """Return a file's name for messages, and its contents, with any text as UTF-8 with LF.

        Raise `FileNotFoundError`, or `PackError` for a file past the limit of its kind.
        """
        pack, path = self._latest(relative)
        return str(pack.shown(path)), read_file(path)

    def lack_of(self, relative: str) -> str:
        """Word the cause of a `FileNotFoundError` for a message."""
        suffix = Path(relative).suffix.lower()
        return f"there is no file {relative} in the pack{hint(relative, self.files((suffix,)))}"

    def documents_in(self, pack: Pack) -> Sequence[Document]:
        """Return a pack's own settings, as they are written."""
        pairs = zip(self.packs, self._layers, strict=True)
        return next((layer.documents for one, layer in pairs if one.folder == pack.folder), ())

    def last_set(self, *keys: Key) -> Key:
        """Return the key that was set last, which is to blame if their values do not agree."""
        order = [id(one) for one in self.documents]

        def turn(key: Key) -> int:
            source = source_of(self.documents, key)
            is_set = source.depth_of(key) == len(key) or source.depth_of((*key[:2], LIKE)) == 3
            return order.index(id(source)) if is_set else -1

        return max(keys, key=turn)

    def error(self, key: Key, cause: str) -> PackError:
        return PackError(f"{locate(self.documents, key)}: {cause}")

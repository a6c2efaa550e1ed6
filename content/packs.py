"""Reading packs, and laying one over another."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from content import schema
from content.bundles import check_totals
from content.depends import packs_in_order
from content.documents import Document, Key, locate, source_of
from content.files import MANIFEST, MAX_FILE_BYTES, PackError, folded_name, is_file_within
from content.finding import Pack, default_pack
from content.layers import LIKE, Layer, documents_of, settings_of
from content.listing import PACKAGE_SUFFIX, paths_in, read_file
from content.lookup import FileLookup
from content.mistakes import Mistakes, hint
from content.precedence import Precedence
from content.validation import settings_despite_mistakes, validated
from engine.grammar.keys import key_of, owner_in, path_in

LARGEST_SETTINGS_BYTES = 1 << 20  # the limit for one pack
_PATH_KEYS = {
    "districts": "rules",
    "furniture": "rules",
    "landmarks": "rules",
    "materials": "image",
    "places": "window",
    "vehicles": "model",
}


class GuideFile(NamedTuple):
    key: str
    pack: Pack
    document: Document
    is_default: bool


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


def _paths_in(document: Document) -> Iterator[tuple[dict[str, Any], str]]:
    """Yield each table of the settings that holds the path of a file, and the path's key in it."""
    tables = [(document.data.get("common"), "rules")]
    for collection, name in _PATH_KEYS.items():
        if isinstance(named := document.data.get(collection), dict):
            tables += [(table, name) for table in named.values()]
    for table, name in tables:
        if isinstance(table, dict) and isinstance(table.get(name), str):
            yield table, name


class PackStack:
    """A stack is the default pack with others laid over it. Its files are known by their keys."""

    def __init__(self, packs: Sequence[str | Path] = (), mistakes: Mistakes | None = None) -> None:
        """Given `mistakes`, add to them, and raise `PackError` only if reading cannot go on."""
        found = Mistakes() if mistakes is None else mistakes
        self._lay(packs_in_order(packs, found), None, found)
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
        stack._lay(own, default_pack(), found)
        if mistakes is None:
            found.raise_any()
        return stack

    def _lay(self, packs: Sequence[Pack], spare: Pack | None, mistakes: Mistakes) -> None:
        self.packs, self.precedence = packs, Precedence(packs)
        self.lookup = FileLookup(self.precedence, spare)
        self.used: set[str] = set()  # the keys that have been read, in lower case
        self.layers = layers = [self._layer(index, mistakes) for index in range(len(packs))]
        self.documents = documents_of(layers)
        data, self.warnings = settings_of(layers, mistakes)
        sound = settings_of(layers[:1], Mistakes()).data
        if data.get("districts") == {} and sound.get("districts"):
            data["districts"] = sound["districts"]  # This lets the check go on.
            _note_lack_of_districts(packs, layers, mistakes)
        self.settings = settings_despite_mistakes(data, sound, self.documents, mistakes)

    def _layer(self, index: int, mistakes: Mistakes) -> Layer:
        """Read a pack's settings. Its paths become keys, which keep their meaning when merged."""
        layer = _read_layer(self.packs[index], mistakes)
        for document in layer.documents:
            for table, name in _paths_in(document):
                with mistakes.noting():
                    table[name] = self.lookup.rules_for(table[name], index)
        return layer._replace(is_superseded=index in self.precedence.superseded)

    @functools.cached_property
    def _paths(self) -> list[str]:
        packs = (*self.packs, *self.lookup.packages.values())
        return sorted({path for pack in packs for path in paths_in(pack.folder)})

    def files(self, suffixes: tuple[str, ...]) -> list[str]:
        """Return the paths of all files of these kinds, sorted, in lower case and with / only."""
        return [path for path in self._paths if path.endswith(suffixes)]

    def locate(self, path: str, referrer: str) -> str:
        return self.lookup.locate(path, referrer)

    def own_key(self, pack: Pack, path: str) -> str:
        *_, layer = (index for index, one in enumerate(self.packs) if one.folder == pack.folder)
        return self.lookup.own_key(path, layer)

    def _use(self, key: str) -> tuple[Pack, Path]:
        pack, path = self.lookup.find(key)
        self.used.add(key_of(owner_in(key), folded_name(path.relative_to(pack.folder).as_posix())))
        return pack, path

    def path_of(self, key: str) -> Path:
        return self._use(key)[1]

    def shown(self, key: str) -> str:
        pack, path = self._use(key)
        return str(pack.shown(path))

    def read(self, key: str) -> tuple[str, str]:
        """Return a file's name for messages, and its text."""
        pack, path = self._use(key)
        if path.suffix.lower() == PACKAGE_SUFFIX:
            # A package that settings name comes here only if it is at fault, which this raises.
            self.lookup.rules_for(path_in(key), self.packs.index(pack))
            raise PackError(f"{pack.shown(path)}: cannot be imported; name it in a 'rules' setting")
        return str(pack.shown(path)), pack.text(path)

    def read_bytes(self, key: str) -> tuple[str, bytes]:
        """Return a file's name for messages, and its contents, with any text as UTF-8 with LF.

        Raise `FileNotFoundError`, or `PackError` for a file past the limit of its kind.
        """
        pack, path = self._use(key)
        return str(pack.shown(path)), read_file(path)

    def guide_packs(self) -> list[Pack]:
        """Return the packs in the order in which the guide's words merge."""
        return [self.packs[layer] for layer in self.precedence.guide_order()]

    def guide_files(self, path: str, mistakes: Mistakes) -> list[GuideFile]:
        """Read each pack's version of a TOML file of the guide, in the order in which they merge.

        A pack that says it replaces the file drops the versions before it, but for the default's.
        """
        files: list[GuideFile] = []
        for key in self.lookup.guide_keys(path):
            pack, file = self.lookup.find(key)
            if pack.says_it_replaces(path):
                files = [one for one in files if one.is_default]
            is_default = pack.folder in (self.packs[0].folder, default_pack().folder)
            files.append(GuideFile(key, pack, pack.document(file, mistakes), is_default))
        return files

    def lack_of(self, key: str) -> str:
        """Word the cause of a `FileNotFoundError` for a message."""
        path = path_in(key)
        others = self.files((Path(path).suffix.lower(),))
        return f"there is no file {path} in the pack{hint(path, others)}"

    def documents_in(self, pack: Pack) -> Sequence[Document]:
        """Return a pack's own settings, as they are written."""
        pairs = zip(self.packs, self.layers, strict=True)
        return next((layer.documents for one, layer in pairs if one.folder == pack.folder), ())

    def pack_setting(self, key: Key) -> Pack:
        """Return the pack that gave a key its value, or the last with the table that lacks it."""
        path, pairs = source_of(self.documents, key).path, zip(self.packs, self.layers, strict=True)
        return next(pack for pack, layer in pairs if any(x.path == path for x in layer.documents))

    def was_defined(self, collection: str, name: str) -> bool:
        """Return whether any pack has such a table, even if a later one has dropped it."""
        documents = (one for layer in self.layers for one in layer.documents)
        return any(one.value_at((collection, name)) is not None for one in documents)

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

"""Which pack's file a path means, which depends on the pack that it is written in.

The answer is a key. It is the plain path if the default pack would mean the same file by that, so
that a shared file is read once. Otherwise it is "OWNER|path", with the owner's layer. A file
in a rule package is owned by that: "LAYER/PACKAGE|path".
"""

import functools
from collections.abc import Iterator
from pathlib import Path

from content.files import find_file, folded_name
from content.finding import Pack
from content.listing import PACKAGE_SUFFIX
from content.precedence import FLAT_FORMAT, Precedence
from content.references import References
from engine.grammar.keys import key_of, owner_in, path_in

_SPARE = "spare"


def _folded(path: str) -> str:
    return folded_name(path).replace("\\", "/").removeprefix("./")


class FileLookup:
    def __init__(self, precedence: Precedence, spare: Pack | None = None) -> None:
        """`spare` supplies what every pack lacks."""
        self._precedence, self._packs, self.spare = precedence, precedence.packs, spare
        self._owners = {str(layer): pack for layer, pack in enumerate(self._packs)}
        self._owners |= {_SPARE: spare} if spare else {}
        self.packages: dict[str, Pack] = {}  # those that settings name, by owner
        self._main_files: dict[str, str] = {}
        self._references = [References(pack) for pack in self._packs]
        self._holders = functools.cache(self._find_holders)
        self._replaces = functools.cache(self._find_whether_replaces)

    def locate(self, path: str, referrer: str) -> str:
        """Return the key of `path`, as it is meant in the file whose key is `referrer`."""
        owner = owner_in(referrer) or str(self._meant(path_in(referrer), 0))
        inner = path.lstrip("/")  # A package has a folder for each other project that it uses.
        if (package := self.packages.get(owner)) and find_file(package.folder, inner):
            return key_of(owner, inner)
        layer = owner.partition("/")[0]
        return self.key_for(path, int(layer) if layer.isdecimal() else 0)

    def rules_for(self, path: str, layer: int) -> str:
        """Return the key of a rule file, or of a package's main one. That may raise `PackError`."""
        if not path.lower().endswith(PACKAGE_SUFFIX) or (meant := self._meant(path, layer)) is None:
            return self.key_for(path, layer)
        if (owner := f"{meant}/{_folded(path)}") not in self.packages:
            from content.rule_packages import open_package  # py7zr is slow to import.

            pack, file = self.find(key_of(meant, path))
            self.packages[owner], self._main_files[owner] = open_package(file, pack.shown(file))
        return key_of(owner, self._main_files[owner])

    def key_for(self, path: str, layer: int) -> str:
        """Return the key of `path`, as it is meant in the pack of a layer."""
        meant = self._meant(path, layer)
        return path if meant is None else self.own_key(path, meant)

    def own_key(self, path: str, layer: int) -> str:
        """Return the key of a layer's own file, even if another pack replaces it."""
        plain = self._meant(path, 0)
        is_plain = plain is None or self._packs[plain].folder == self._packs[layer].folder
        return path if is_plain else key_of(layer, path)

    def find(self, key: str) -> tuple[Pack, Path]:
        """Return a key's pack and file, or raise `FileNotFoundError`."""
        owner, path = owner_in(key), path_in(key)
        if not owner:
            owner = _SPARE if (layer := self._meant(path, 0)) is None else str(layer)
        pack = self._owners.get(owner) or self.packages.get(owner)
        if pack and (file := find_file(pack.folder, path)):
            return pack, file
        raise FileNotFoundError(path)

    def guide_keys(self, path: str) -> list[str]:
        """Return the keys of a guide's file in each pack, in the order in which they merge."""
        holders, has_spare = self._holders(_folded(path)), _SPARE in self._owners
        layers = [layer for layer in self._precedence.guide_order() if layer in holders]
        return [key_of(owner, path) for owner in (*[_SPARE] * has_spare, *map(str, layers))]

    def replaced_by(self, layer: int, path: str) -> Iterator[int]:
        """Yield the earlier layers whose file of this path gives way to that of `layer`."""
        path = _folded(path)
        return (one for one in self._holders(path) if self._replaces(layer, path, one))

    def _find_holders(self, path: str) -> list[int]:
        return [layer for layer, pack in enumerate(self._packs) if find_file(pack.folder, path)]

    def _meant(self, path: str, layer: int) -> int | None:
        """Take a pack's own file, or else one that it was made for, or else any."""
        holders = self._holders(path := _folded(path))
        if len(holders) <= 1 or self._precedence.is_flat:
            return holders[-1] if holders else None
        near = [one for one in (*self._precedence.foundations(layer), layer) if one in holders]
        played = [one for one in holders if one not in self._precedence.superseded]
        first = (near or played or holders)[-1]
        return next((one for one in reversed(holders) if self._replaces(one, path, first)), first)

    def _find_whether_replaces(self, layer: int, path: str, other: int) -> bool:
        """docs/combining.md gives these rules, under "Files"."""
        pack, references = self._packs[layer], self._references[layer]
        if other >= layer or layer in self._precedence.superseded:
            return False
        if self._precedence.is_flat or pack.says_it_replaces(path):
            return True
        known = [one for one in self._precedence.foundations(layer) if one in self._holders(path)]
        if pack.format == FLAT_FORMAT:  # Its author could not say so.
            return other in known if known else not references.referrers(path)
        return other in known and not references.is_needed(path)

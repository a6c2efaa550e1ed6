"""Putting packs in order, each after those that it depends on."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from content.documents import locate
from content.files import PackError
from content.finding import (
    Pack,
    candidates_in,
    default_pack,
    find_pack,
    known_packs,
    pack_at,
    plain_name,
)
from content.mistakes import Mistakes, hint

_LONGEST_CHAIN = 32
_DEPENDENCY = re.compile(r"(.*?)((?:[<>=]|[!~]=|~\s*\d).*|\Z)", re.DOTALL)


def _objection_to_version(pack: Pack, wanted: str) -> str:
    from packaging.specifiers import InvalidSpecifier, SpecifierSet  # Few packs need it.
    from packaging.version import InvalidVersion, Version

    try:
        if SpecifierSet(wanted).contains(Version(pack.version), prereleases=True):
            return ""
    except InvalidSpecifier:
        return f"'{wanted}' is not a range of versions such as '>= 1.2, < 2'"
    except InvalidVersion:
        return f"{pack.source} has the version '{pack.version}', which is not numbers such as 1.2"
    return f"needs '{pack.name}' {wanted}, but {pack.source} is version {pack.version}"


class _Order:
    def __init__(self, given: Sequence[Pack], mistakes: Mistakes) -> None:
        self.packs = [default_pack()]
        self._given, self._mistakes = given, mistakes
        self._pulled_ahead: list[Pack] = []
        for pack in given:
            if pack not in self._pulled_ahead:
                self._lay((pack,))

    def _lay(self, chain: tuple[Pack, ...]) -> None:
        pack = chain[-1]
        depends = pack.manifest.data.get("depends")
        for index, entry in enumerate(depends[:_LONGEST_CHAIN] if type(depends) is list else ()):
            place = locate([pack.manifest], ("depends", index))
            if isinstance(entry, str) and (cause := self._satisfy(entry, chain, place)):
                self._mistakes.add(f"{place}: {cause}")
        self.packs.append(pack)

    def _satisfy(self, entry: str, chain: tuple[Pack, ...], place: str) -> str:
        """Add a dependency to the order. Return why that is impossible, or ""."""
        name, versions = (part.strip() for part in _DEPENDENCY.findall(entry)[0])
        needed = next((one for one in reversed(self.packs) if one.is_called(name)), None)
        if needed is None:
            if any(one.is_called(name) for one in chain):
                return f"goes round in a circle: {' -> '.join(one.name for one in chain)} -> {name}"
            if len(chain) >= _LONGEST_CHAIN:
                return f"is the end of a chain of more than {_LONGEST_CHAIN} packs"
            needed = next((one for one in self._near(chain[-1], name) if one.is_called(name)), None)
        if needed is None:
            near = self._near(chain[-1], name)
            others = [one for one in near if not any(own.is_called(one.name) for own in chain)]
            alike = (one for one in others if plain_name(one.name) == plain_name(name))
            needed = next(alike, None) if any(map(str.isalnum, name)) else None
            if needed is None:
                close = hint(name, (one.name for one in others))
                close = f"{close} If not," if close else ";"
                return f"there is no pack '{name}'{close} install it, or give it with --pack"
            cause = f"there is no pack '{name}', so '{needed.name}' is used"
            self._mistakes.warnings.append(f"{place}: {cause}")
        if needed not in self.packs:
            self._pulled_ahead.append(needed)
            self._lay((*chain, needed))
        return versions and _objection_to_version(needed, versions)

    def _near(self, pack: Pack, name: str) -> Iterator[Pack]:
        """Yield the packs given, those beside `pack` with that file name, and the known packs."""
        yield from self._given
        for path in candidates_in(pack.source.absolute().parent):
            if plain_name(path.name).startswith(plain_name(name)):
                with contextlib.suppress(PackError):
                    yield pack_at(path)
        yield from known_packs(Mistakes())


def dependencies_of(pack: Pack, below: Sequence[Pack]) -> Iterator[int]:
    """Yield the index of each pack of `below` that `pack` names in its `depends`."""
    depends = pack.manifest.data.get("depends")
    for entry in depends[:_LONGEST_CHAIN] if type(depends) is list else ():
        name = _DEPENDENCY.findall(str(entry))[0][0].strip()
        called = [index for index, one in enumerate(below) if one.is_called(name)]
        alike = [
            index for index, one in enumerate(below) if plain_name(one.name) == plain_name(name)
        ]
        yield from (called or alike)[-1:]


def packs_in_order(packs: Sequence[str | Path], mistakes: Mistakes) -> list[Pack]:
    return _Order([find_pack(one) for one in packs], mistakes).packs

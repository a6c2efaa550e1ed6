"""The languages that a player can choose, and where the texts of each are.

A language is personal. Its packs are never part of a world: they give one player the menus and
the guide's words, and nothing of the city.
"""

import contextlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from content.catalogues import CATALOGUE_FILE, Catalogue, read_catalogue
from content.files import PackError, find_file, folded_name, read_text
from content.finding import Pack, known_packs
from content.mistakes import Mistakes, hint
from engine.core.folders import data_folder
from engine.core.spoken_language import ENGLISH_CODE, TAG, code_of


class Language(NamedTuple):
    tag: str  # such as "de" or "pt-BR"
    name: str  # as its speakers write it
    packs: tuple[Pack, ...] = ()  # the shipped one first
    own_catalogues: tuple[Path, ...] = ()  # from the player's folder

    def is_called(self, name: str) -> bool:
        is_own = folded_name(name) in (folded_name(self.name), self.tag.lower())
        return is_own or any(pack.is_called(name) for pack in self.packs)

    def read_catalogue(self, mistakes: Mistakes) -> Catalogue:
        """Merge the catalogues, of which later ones win."""
        catalogue: Catalogue = {}
        for pack in self.packs:
            catalogue |= catalogue_of(pack, mistakes)
        for path in self.own_catalogues:
            with mistakes.noting():
                catalogue |= read_catalogue(path, read_text(path), mistakes)
        return catalogue


ENGLISH = Language(ENGLISH_CODE, "English")


def catalogue_of(pack: Pack, mistakes: Mistakes) -> Catalogue:
    with mistakes.noting():
        if path := find_file(pack.folder, CATALOGUE_FILE):
            return read_catalogue(pack.shown(path), pack.text(path), mistakes)
    return {}


def languages_folder() -> Path:
    return data_folder() / "languages"


def normal_tag(text: str) -> str:
    """Write "DE_at" or a locale's "de_AT.UTF-8" as "de-AT". Return "" for what is no tag."""
    tag = re.split("[.@]", text.strip())[0]
    if not re.fullmatch(TAG, tag):
        return ""
    code, *others = re.split("[-_]", tag)
    return "-".join([code.lower(), *(one.title() if one[2:] else one.upper() for one in others)])


def _own_catalogues() -> Iterator[tuple[str, Path]]:
    with contextlib.suppress(OSError):
        for path in sorted(languages_folder().iterdir()):
            if path.suffix.lower() == ".po" and (tag := normal_tag(path.stem)):
                yield tag, path


def known_languages() -> list[Language]:
    """List English, the languages of shipped and installed packs, and the player's own."""
    found = {ENGLISH.tag: ENGLISH}
    for pack in known_packs(Mistakes()):
        if pack.is_translation and (tag := normal_tag(pack.language)):
            before = found.get(tag, Language(tag, pack.language_name))
            found[tag] = before._replace(packs=(*before.packs, pack))
    for tag, path in _own_catalogues():
        before = found.get(tag, Language(tag, tag))
        found[tag] = before._replace(own_catalogues=(*before.own_catalogues, path))
    return list(found.values())


def nearest_language(name: str, known: Sequence[Language]) -> Language | None:
    """Find a language by any of its names. One region's speakers make do with another's."""
    tag = normal_tag(name)
    ranked = (
        *(one for one in known if one.tag == tag or one.is_called(name.strip())),
        *(one for one in known if one.tag == code_of(tag)),
        *(one for one in known if code_of(one.tag) == code_of(tag)),
    )
    return ranked[0] if ranked else None


def find_language(name: str) -> Language:
    """Raise `PackError` if the language is neither shipped nor installed."""
    known = known_languages()
    if language := nearest_language(name, known):
        return language
    names = [one.name for one in known] + [pack.name for one in known for pack in one.packs]
    listed = ", ".join(f"{one.tag} ({one.name})" for one in known)
    raise PackError(f"there is no language {name[:40]!r}, only {listed}{hint(name[:40], names)}")
